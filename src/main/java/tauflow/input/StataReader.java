package tauflow.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tauflow.cohort.Cell;
import tauflow.cohort.Numbers;
import tauflow.cohort.Table;
import tauflow.input.StataHeader.Storage;
import tauflow.input.StataHeader.Var;

/** Reads Stata's .dta files. All 27 of Stata's missing values are missing. */
final class StataReader {
    private static final int DAYS_FROM_1960 = 3653;
    private static final Pattern DAILY = Pattern.compile("%-?t?d.*");
    private static final Pattern CLOCK = Pattern.compile("%-?t[cC].*");

    private final Binary in;
    private final StataHeader header;
    private final TableBuilder table;
    private final List<Var> kept;
    /** A long string is stored after the data, so a row holds a stand-in for it until then. */
    private final Set<Cell> longStrings = new HashSet<>();

    StataReader(InputStream stream, Request request) throws IOException {
        in = new Binary(stream, request);
        header = StataHeader.read(in, request);
        table = new TableBuilder(
                request, header.variables().stream().map(Var::name).toList(), "observation");
        kept = Arrays.stream(table.kept()).mapToObj(header.variables()::get).toList();
    }

    Table read() throws IOException {
        ByteBuffer row = ByteBuffer.allocate(header.rowBytes()).order(in.order());
        double[] perDay = kept.stream().mapToDouble(StataReader::unitsPerDay).toArray();
        for (long number = 1; number <= header.rows(); number++) {
            in.fill(row.array());
            if (!table.full()) {
                Cell[] cells = new Cell[kept.size()];
                Arrays.setAll(cells, i -> cell(kept.get(i), perDay[i], row));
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
        return table.build(true);
    }

    private Cell cell(Var variable, double perDay, ByteBuffer row) {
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
            case BYTE -> row.get(at) > 100 ? Double.NaN : row.get(at);
            case INT -> row.getShort(at) > 32_740 ? Double.NaN : row.getShort(at);
            case LONG -> row.getInt(at) > 2_147_483_620 ? Double.NaN : row.getInt(at);
            case FLOAT -> row.getFloat(at) >= 0x1p127f ? Double.NaN : Numbers.typed(row.getFloat(at));
            default -> row.getDouble(at) >= 0x1p1023 ? Double.NaN : row.getDouble(at);
        };
        return perDay == 0 ? Cell.of(number) : Cell.date(Math.floor(number / perDay) - DAYS_FROM_1960);
    }

    /** 0 for a variable that is not a date. */
    private static double unitsPerDay(Var variable) {
        return DAILY.matcher(variable.format()).matches()
                ? 1
                : CLOCK.matcher(variable.format()).matches() ? 86_400_000 : 0;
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
