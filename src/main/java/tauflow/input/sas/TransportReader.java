package tauflow.input.sas;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.input.table.Binary;
import tauflow.input.table.Decoder;
import tauflow.input.table.Request;
import tauflow.input.table.TableBuilder;

/** Reads SAS transport files (.xpt) of versions 5 and 8, which are made of 80-byte records. */
@Internal
public final class TransportReader {
    private static final int RECORD = 80;
    private static final String HEADER = "HEADER RECORD*******";
    private static final byte[] NEXT_DATA_SET = (HEADER + "MEMB").getBytes(StandardCharsets.US_ASCII);

    private record Variable(String name, boolean numeric, int offset, int length, String format) {}

    private final Binary in;
    private final Request request;
    private final Decoder decoder;
    private final List<Variable> variables = new ArrayList<>();
    private final byte[] record = new byte[RECORD];
    private int usedOfRecord = RECORD;
    private int rowBytes;

    public TransportReader(InputStream stream, Request request) throws IOException {
        this.request = request;
        in = new Binary(stream, request);
        in.bigEndian(true);
        decoder = new Decoder(request, null);
        boolean longNames = header("LIB").startsWith(HEADER + "LIBV8");
        in.skip(2 * RECORD);
        int descriptionBytes = count(header("MEMB").substring(74, 78));
        header("DSC");
        in.skip(2 * RECORD);
        int count = count(header("NAM").substring(53, 58));
        in.require(count > 0 && descriptionBytes >= 136, "its size is impossible");
        while (variables.size() < count) {
            describe(in.bytes(descriptionBytes), longNames);
        }
        in.skip(Math.floorMod(-count * descriptionBytes, RECORD));
        // Version 8 may have long labels here.
        while (!in.ascii(RECORD).startsWith(HEADER + "OBS")) {
            in.require(longNames, "its observations are not where they should be");
        }
        decoder.forget();
    }

    public Table read() throws IOException {
        TableBuilder table =
                new TableBuilder(request, variables.stream().map(Variable::name).toList(), "observation");
        List<Variable> kept =
                Arrays.stream(table.kept()).mapToObj(variables::get).toList();
        List<SasNumbers> numbers = kept.stream()
                .map(variable -> SasNumbers.of(variable.name(), variable.numeric() ? variable.format() : "", table))
                .toList();
        byte[] row = new byte[rowBytes];
        for (long number = 1; !table.full() && next(row); number++) {
            if (blank(row, row.length)) {
                table.skip();
            } else {
                Cell[] cells = new Cell[kept.size()];
                Arrays.setAll(cells, i -> cell(row, kept.get(i), numbers.get(i)));
                table.add(number, cells);
            }
        }
        decoder.report(table);
        return table.build();
    }

    private String header(String kind) throws IOException {
        String header = in.ascii(RECORD);
        in.require(header.startsWith(HEADER + kind), "a header is not where it should be");
        return header;
    }

    private int count(String digits) {
        in.require(digits.matches(" *\\d+"), "a count in its header is no number");
        return Integer.parseInt(digits.strip());
    }

    private void describe(byte[] description, boolean longNames) {
        boolean numeric = in.unsigned(description, 0, 2) == 1;
        int length = (int) in.unsigned(description, 4, 2);
        in.require(
                (numeric ? length >= 2 && length <= 8 : length > 0) && rowBytes + length <= Binary.LARGEST_RECORD,
                "a column's length is impossible");
        String name = longNames ? text(description, 88, 32) : "";
        variables.add(new Variable(
                name.isEmpty() ? text(description, 8, 8) : name, numeric, rowBytes, length, text(description, 56, 8)));
        rowBytes += length;
    }

    /** The file does not count its rows. They run on across records, and blanks fill the last record. */
    private boolean next(byte[] row) throws IOException {
        for (int filled = 0; filled < row.length; ) {
            if (usedOfRecord == RECORD) {
                if (in.atEnd()) {
                    if (filled >= RECORD || !blank(row, filled)) {
                        throw new EOFException();
                    }
                    return false;
                }
                in.fill(record);
                usedOfRecord = 0;
                if (Arrays.equals(record, 0, NEXT_DATA_SET.length, NEXT_DATA_SET, 0, NEXT_DATA_SET.length)) {
                    throw request.fault("it holds several SAS data sets. Export the cohort's on its own.");
                }
            }
            int length = Math.min(row.length - filled, RECORD - usedOfRecord);
            System.arraycopy(record, usedOfRecord, row, filled, length);
            usedOfRecord += length;
            filled += length;
        }
        return true;
    }

    /** A number is in IBM's form: a sign, a power of 16 and a fraction of up to 56 bits. */
    private Cell cell(byte[] row, Variable variable, SasNumbers numbers) {
        if (!variable.numeric()) {
            return Cell.text(text(row, variable.offset(), variable.length()));
        }
        int first = row[variable.offset()];
        int fractionBytes = variable.length() - 1;
        long fraction = in.unsigned(row, variable.offset() + 1, fractionBytes);
        if (fraction == 0 && (first == '.' || first == '_' || (first >= 'A' && first <= 'Z'))) {
            return SasNumbers.missing(first);
        }
        double size = Math.scalb((double) fraction, 4 * ((first & 0x7F) - 64) - 8 * fractionBytes);
        return numbers.cell(first < 0 ? -size : size);
    }

    private String text(byte[] bytes, int offset, int length) {
        return Text.clean(decoder.terminated(bytes, offset, length));
    }

    private static boolean blank(byte[] bytes, int length) {
        return IntStream.range(0, length).allMatch(i -> bytes[i] == ' ');
    }
}
