package tauflow.input.spss;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Table;
import tauflow.input.table.Binary;
import tauflow.input.table.Decoder;
import tauflow.input.table.Request;
import tauflow.input.table.TableBuilder;
import tauflow.input.table.Unpacking;

/** Reads SPSS's .sav and .zsav files. */
@Internal
public final class SpssReader {
    private static final long BLANKS = 0x2020202020202020L;

    private final Request request;
    private final SpssDictionary dictionary;
    private final Binary in;
    private final byte[] commands = new byte[8];
    private int command = commands.length;

    public SpssReader(InputStream stream, Request request) throws IOException {
        this.request = request;
        Binary file = new Binary(stream, request);
        dictionary = new SpssDictionary(file);
        in = dictionary.compression == 2 ? inflated(file, request) : file;
    }

    public Table read() throws IOException {
        Decoder decoder = new Decoder(request, dictionary.charset);
        List<String> names = dictionary.variables.stream()
                .map(variable -> decoder.decode(variable.name))
                .toList();
        decoder.forget();
        TableBuilder table = new TableBuilder(request, names, "case");
        List<SpssVariable> kept =
                Arrays.stream(table.kept()).mapToObj(dictionary.variables::get).toList();
        for (int i = 0; i < kept.size(); i++) {
            Map<Double, String> labels = new HashMap<>();
            kept.get(i).labels.forEach((code, label) -> labels.put(code, decoder.decode(label, 0, label.length)));
            table.label(i, labels);
        }
        ByteBuffer row = ByteBuffer.allocate(8 * dictionary.slots).order(in.order());
        long rows = 0;
        while (!table.full() && next(row)) {
            table.add(
                    ++rows,
                    kept.stream().map(variable -> variable.cell(row, decoder)).toArray(Cell[]::new));
        }
        if (rows < dictionary.rows && !table.full()) {
            throw new EOFException();
        }
        in.require(dictionary.rows < 0 || rows <= dictionary.rows, "it has more cases than its header says");
        decoder.report(table);
        return table.build();
    }

    private boolean next(ByteBuffer row) throws IOException {
        if (dictionary.compression == 0) {
            if (in.atEnd()) {
                return false;
            }
            in.fill(row.array(), row.arrayOffset(), row.capacity());
            return true;
        }
        for (int at = 0; at < row.capacity(); at += 8) {
            int code = nextCommand();
            if (code == 252 && at == 0) {
                return false;
            }
            switch (code) {
                case 252 -> throw new EOFException();
                case 253 -> in.fill(row.array(), row.arrayOffset() + at, 8);
                case 254 -> row.putLong(at, BLANKS);
                case 255 -> row.putDouble(at, -Double.MAX_VALUE);
                default -> row.putDouble(at, code - dictionary.bias);
            }
        }
        return true;
    }

    /** Commands come eight at a time, each for one slot. 0 is padding, and 252 ends the data. */
    private int nextCommand() throws IOException {
        int code = 0;
        while (code == 0) {
            if (command == commands.length) {
                if (in.atEnd()) {
                    return 252;
                }
                in.fill(commands);
                command = 0;
            }
            code = commands[command++] & 0xFF;
        }
        return code;
    }

    private static Binary inflated(Binary file, Request request) throws IOException {
        ByteBuffer offsets = file.buffer(24);
        long length = offsets.getLong(8) - offsets.getLong(0) - 24;
        file.require(length >= 0, "its compressed data have an impossible length");
        Binary inflated =
                new Binary(new BufferedInputStream(new Unpacking(new ZlibBlocks(file, length), () -> length)), request);
        inflated.bigEndian(file.order().equals(ByteOrder.BIG_ENDIAN));
        return inflated;
    }
}
