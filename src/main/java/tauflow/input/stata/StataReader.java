package tauflow.input.stata;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Numbers;
import tauflow.cohort.Table;
import tauflow.input.stata.StataHeader.Storage;
import tauflow.input.stata.StataHeader.Var;
import tauflow.input.table.Binary;
import tauflow.input.table.DeclaredMissing;
import tauflow.input.table.Request;
import tauflow.input.table.TableBuilder;

/** Reads Stata's .dta files. */
@Internal
public final class StataReader {
    /** The number that the label of "." is filed under. Those of .a to .z follow it. */
    private static final int DOT = 2_147_483_621;

    private final Binary in;
    private final StataHeader header;
    private final TableBuilder table;
    private final List<Var> kept;
    private final List<DateUnit> units;
    /** A long string is stored after the data, so a row holds a stand-in for it until then. */
    private final Set<Cell> longStrings = new HashSet<>();

    public StataReader(InputStream stream, Request request) throws IOException {
        in = new Binary(stream, request);
        header = StataHeader.read(in, request);
        table = new TableBuilder(
                request, header.variables().stream().map(Var::name).toList(), "observation");
        kept = Arrays.stream(table.kept()).mapToObj(header.variables()::get).toList();
        units = DateUnit.choose(kept.stream().map(Var::format).toList(), table, request);
    }

    public Table read() throws IOException {
        ByteBuffer row = ByteBuffer.allocate(header.rowBytes()).order(in.order());
        for (long number = 1; number <= header.rows(); number++) {
            in.fill(row.array());
            if (!table.full()) {
                Cell[] cells = new Cell[kept.size()];
                Arrays.setAll(cells, i -> cell(kept.get(i), units.get(i), row));
                table.add(number, cells);
            }
        }
        if (header.tagged()) {
            in.expect("</data><strls>");
            readLongStrings();
            in.expect("trls><value_labels>");
            while (in.ascii(5).equals("<lbl>")) {
                readLabels();
                in.expect("</lbl>");
            }
            in.expect("ue_labels></stata_dta>");
        } else {
            while (!in.atEnd()) {
                readLabels();
            }
        }
        header.decoder().report(table);
        return table.build();
    }

    private Cell cell(Var variable, DateUnit unit, ByteBuffer row) {
        int at = variable.offset();
        byte[] bytes = row.array();
        int start = row.arrayOffset() + at;
        if (variable.storage() == Storage.STRING) {
            return Cell.text(header.decoder().terminated(bytes, start, variable.size()));
        }
        if (variable.storage() == Storage.LONG_STRING) {
            int split = header.release() == 117 ? 4 : header.release() == 118 ? 2 : 3;
            long column = in.unsigned(bytes, start, split);
            long observation = in.unsigned(bytes, start + split, 8 - split);
            if (column == 0 && observation == 0) {
                return Cell.MISSING;
            }
            longStrings.add(standIn(column, observation));
            return standIn(column, observation);
        }
        double number = switch (variable.storage()) {
            case BYTE -> row.get(at);
            case INT -> row.getShort(at);
            case LONG -> row.getInt(at);
            case FLOAT -> row.getFloat(at);
            default -> row.getDouble(at);
        };
        // Each type's highest values are ., then .a to .z. Before format 113 there was only the dot, as the very
        // highest.
        int untagged = header.release() < 113 ? 26 : 0;
        double tag = switch (variable.storage()) {
            case BYTE -> number - 101 - untagged;
            case INT -> number - 32_741 - untagged;
            case LONG -> number - DOT - untagged;
            case FLOAT -> (number - 0x1p127) / 0x1p115;
            default -> number / 0x1p1011 - 0x1p12;
        };
        if (tag < 0 && Double.isFinite(number)) {
            return unit.cell(variable.storage() == Storage.FLOAT ? Numbers.typed((float) number) : number);
        }
        return tag >= 1 && tag <= 26 ? DeclaredMissing.of(DOT + tag, "." + (char) ('a' + (int) tag - 1)) : Cell.MISSING;
    }

    private static Cell standIn(long column, long observation) {
        return Cell.text("strL " + column + " " + observation);
    }

    private void readLongStrings() throws IOException {
        Map<Cell, Cell> found = new HashMap<>();
        while (in.ascii(3).equals("GSO")) {
            Cell standIn = standIn(in.unsigned(4), in.unsigned(header.release() == 117 ? 4 : 8));
            in.skip(1);
            long length = in.unsigned(4);
            if (longStrings.contains(standIn)) {
                found.put(standIn, Cell.text(header.decoder().terminated(in.bytes(length), 0, (int) length)));
            } else {
                in.skip(length);
            }
        }
        in.require(found.size() == longStrings.size(), "a long string is absent");
        for (int i = 0; i < kept.size(); i++) {
            if (kept.get(i).storage() == Storage.LONG_STRING) {
                table.replace(i, found);
            }
        }
    }

    private void readLabels() throws IOException {
        long length = in.unsigned(4);
        int nameBytes = StataHeader.nameBytes(header.release());
        String name = header.decoder().terminated(in.bytes(nameBytes + 3), 0, nameBytes);
        int[] users = IntStream.range(0, kept.size())
                .filter(i -> !name.isEmpty() && kept.get(i).labels().equals(name))
                .toArray();
        if (users.length == 0) {
            in.skip(length);
            return;
        }
        in.require(length >= 8, "a table of labels is too short");
        byte[] bytes = in.bytes(length);
        ByteBuffer record = ByteBuffer.wrap(bytes).order(in.order());
        int count = record.getInt(0);
        int textBytes = record.getInt(4);
        in.require(
                count >= 0 && textBytes >= 0 && 8 + 8L * count + textBytes <= length,
                "a table of labels overruns its length");
        Map<Double, String> labels = new HashMap<>();
        for (int i = 0; i < count; i++) {
            int offset = record.getInt(8 + 4 * i);
            in.require(offset >= 0 && offset <= textBytes, "a label lies outside its table");
            labels.put(
                    (double) record.getInt(8 + 4 * count + 4 * i),
                    header.decoder()
                            .terminated(
                                    bytes,
                                    8 + 8 * count + offset,
                                    Math.min(textBytes - offset, TableBuilder.LONGEST_LABEL)));
        }
        Arrays.stream(users).forEach(i -> table.label(i, labels));
    }
}
