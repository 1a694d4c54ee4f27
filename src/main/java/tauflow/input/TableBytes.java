package tauflow.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.Table;
import tauflow.error.DataException;

/**
 * A table's stored form: "TFT", a version byte, then a zlib stream of the table's parts. Counts and indices are
 * variable-length integers. Stored tables outlive releases, so a change of layout needs a new version.
 */
public final class TableBytes {
    private static final byte[] MAGIC = {'T', 'F', 'T'};
    private static final int VERSION = 1;
    /** A kind's place in this list is its stored code. */
    private static final List<Cell.Kind> KINDS =
            List.of(Cell.Kind.MISSING, Cell.Kind.NUMBER, Cell.Kind.TEXT, Cell.Kind.DATE);

    private TableBytes() {}

    public static byte[] encode(Table table) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(MAGIC);
        bytes.write(VERSION);
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes)))) {
            for (List<String> texts : List.of(table.sources(), table.nearMisses(), table.warnings())) {
                writeInt(out, texts.size());
                for (String text : texts) {
                    writeText(out, text);
                }
            }
            writeSteps(out, table.sourceOfRow());
            writeSteps(out, table.lineOfRow());
            writeInt(out, table.fields().size());
            for (Field field : table.fields()) {
                writeField(out, field);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public static Table decode(byte[] bytes) {
        int start = MAGIC.length + 1;
        if (bytes.length < start || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new DataException("The stored table is damaged: it does not start as one.");
        }
        if (bytes[MAGIC.length] != VERSION) {
            throw new DataException("The stored table has version " + bytes[MAGIC.length]
                    + ", and this tauflow reads version " + VERSION + ".");
        }
        try {
            // Inflating it once first checks the checksum, so that no damaged count is ever trusted.
            try (InputStream whole = inflate(bytes, start)) {
                whole.transferTo(OutputStream.nullOutputStream());
            }
            try (DataInputStream in = new DataInputStream(new BufferedInputStream(inflate(bytes, start)))) {
                return readTable(in);
            }
        } catch (IOException e) {
            throw new DataException("The stored table is damaged: " + e.getMessage() + ".", e);
        }
    }

    private static InputStream inflate(byte[] bytes, int start) throws IOException {
        // A zlib header that asks for a preset dictionary would read as an empty stream.
        if (bytes.length < start + 2 || (bytes[start + 1] & 0x20) != 0) {
            throw new EOFException("its header is wrong");
        }
        return new InflaterInputStream(new ByteArrayInputStream(bytes, start, bytes.length - start));
    }

    private static Table readTable(DataInputStream in) throws IOException {
        List<String> sources = readTexts(in);
        List<String> nearMisses = readTexts(in);
        List<String> warnings = readTexts(in);
        int[] sourceOfRow = readSteps(in);
        int[] lineOfRow = readSteps(in);
        List<Field> fields = new ArrayList<>();
        for (int left = readInt(in); left > 0; left--) {
            fields.add(readField(in));
        }
        return new Table(fields, sources, sourceOfRow, lineOfRow, nearMisses, warnings);
    }

    private static void writeField(DataOutputStream out, Field field) throws IOException {
        writeText(out, field.name());
        writeInt(out, field.distinct().size());
        for (Cell cell : field.distinct()) {
            out.writeByte(KINDS.indexOf(cell.kind()));
            out.writeDouble(cell.number());
            writeText(out, cell.text());
        }
        writeSteps(out, field.rows());
        writeInt(out, field.labels().size());
        for (Map.Entry<Double, String> label : field.labels().entrySet()) {
            out.writeDouble(label.getKey());
            writeText(out, label.getValue());
        }
    }

    private static Field readField(DataInputStream in) throws IOException {
        String name = readText(in);
        List<Cell> distinct = new ArrayList<>();
        for (int left = readInt(in); left > 0; left--) {
            distinct.add(new Cell(KINDS.get(in.readByte()), in.readDouble(), readText(in)));
        }
        int[] rows = readSteps(in);
        Map<Double, String> labels = new HashMap<>();
        for (int left = readInt(in); left > 0; left--) {
            labels.put(in.readDouble(), readText(in));
        }
        return new Field(name, distinct, rows, labels);
    }

    /** Each value as its step from the one before, since line numbers and new cells' indices mostly rise by one. */
    private static void writeSteps(DataOutputStream out, int[] values) throws IOException {
        writeInt(out, values.length);
        int previous = 0;
        for (int value : values) {
            int step = value - previous;
            writeInt(out, (step << 1) ^ (step >> 31));
            previous = value;
        }
    }

    private static int[] readSteps(DataInputStream in) throws IOException {
        int[] values = new int[readInt(in)];
        int previous = 0;
        for (int i = 0; i < values.length; i++) {
            int folded = readInt(in);
            previous += (folded >>> 1) ^ -(folded & 1);
            values[i] = previous;
        }
        return values;
    }

    private static void writeText(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        writeInt(out, bytes.length);
        out.write(bytes);
    }

    private static String readText(DataInputStream in) throws IOException {
        return new String(in.readNBytes(readInt(in)), UTF_8);
    }

    private static List<String> readTexts(DataInputStream in) throws IOException {
        List<String> texts = new ArrayList<>();
        for (int left = readInt(in); left > 0; left--) {
            texts.add(readText(in));
        }
        return texts;
    }

    private static void writeInt(DataOutputStream out, int value) throws IOException {
        int rest = value;
        for (; (rest & ~0x7F) != 0; rest >>>= 7) {
            out.writeByte((rest & 0x7F) | 0x80);
        }
        out.writeByte(rest);
    }

    private static int readInt(DataInputStream in) throws IOException {
        int value = 0;
        for (int shift = 0; ; shift += 7) {
            int next = in.readUnsignedByte();
            value |= (next & 0x7F) << shift;
            if (next < 0x80) {
                return value;
            }
        }
    }
}
