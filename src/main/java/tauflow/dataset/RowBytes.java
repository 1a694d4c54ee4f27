package tauflow.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import tauflow.cohort.Cell;
import tauflow.input.table.TableBuilder;

/**
 * A row as one array, in memory and in Kafka alike: its key, and then its cells up to the last that is filled. Each has its length
 * and form in front. A key with no cells marks a deletion. Stored rows outlive releases, so the layout must not change.
 */
final class RowBytes {
    private static final int BLANK = 0;
    private static final int TEXT = 1;
    private static final int WRITTEN_NUMBER = 2;
    /** A kind, a binary number and any text. */
    private static final int GENERAL = 3;

    private static final int GENERAL_HEAD = 1 + Double.BYTES;
    private static final List<Cell.Kind> KINDS =
            List.of(Cell.Kind.MISSING, Cell.Kind.NUMBER, Cell.Kind.TEXT, Cell.Kind.DATE);

    private RowBytes() {}

    static byte[] deletion(String key) {
        return of(key, List.of());
    }

    static byte[] deletionOf(byte[] row) {
        return Arrays.copyOf(row, keyEnd(row));
    }

    static byte[] of(String key, List<Cell> cells) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(64);
        write(out, TEXT, key.getBytes(UTF_8));
        int width = cells.size();
        while (width > 0 && blank(cells.get(width - 1))) {
            width--;
        }
        for (Cell given : cells.subList(0, width)) {
            Cell cell = given.text().length() > TableBuilder.LONGEST_CELL ? Cells.TOO_LONG : given;
            byte[] text = cell.text().getBytes(UTF_8);
            if (blank(cell)) {
                write(out, BLANK, text);
            } else if (cell.kind() == Cell.Kind.TEXT && !Cells.isUnusable(cell)) {
                write(out, TEXT, text);
            } else if (cell.numeric() && text.length > 0) {
                write(out, WRITTEN_NUMBER, text);
            } else {
                write(
                        out,
                        GENERAL,
                        ByteBuffer.allocate(GENERAL_HEAD + text.length)
                                .put((byte) KINDS.indexOf(cell.kind()))
                                .putDouble(cell.number())
                                .put(text)
                                .array());
            }
        }
        return out.toByteArray();
    }

    static boolean blank(Cell cell) {
        return cell.text().isEmpty() && Double.isNaN(cell.number());
    }

    private static void write(ByteArrayOutputStream out, int form, byte[] bytes) {
        int head = (bytes.length << 2) | form;
        for (; head >= 0x80; head >>>= 7) {
            out.write(head | 0x80);
        }
        out.write(head);
        out.writeBytes(bytes);
    }

    private static int head(ByteBuffer row) {
        int head = 0;
        for (int shift = 0; ; shift += 7) {
            int next = row.get();
            head |= (next & 0x7F) << shift;
            if (next >= 0) {
                return head;
            }
        }
    }

    static int keyEnd(byte[] row) {
        ByteBuffer bytes = ByteBuffer.wrap(row);
        int length = head(bytes) >>> 2;
        return bytes.position() + length;
    }

    static boolean deleted(byte[] row) {
        return keyEnd(row) == row.length;
    }

    /** The cells of some columns, in the order asked for. */
    static Cell[] cells(byte[] row, int[] columns) {
        int last = 0;
        for (int column : columns) {
            last = Math.max(last, column);
        }
        int[] starts = new int[last + 1];
        int[] heads = new int[last + 1];
        ByteBuffer bytes = ByteBuffer.wrap(row).position(keyEnd(row));
        for (int column = 0; column <= last && bytes.hasRemaining(); column++) {
            heads[column] = head(bytes);
            starts[column] = bytes.position();
            bytes.position(starts[column] + (heads[column] >>> 2));
        }
        Cell[] cells = new Cell[columns.length];
        Arrays.setAll(cells, i -> cell(row, starts[columns[i]], heads[columns[i]]));
        return cells;
    }

    private static Cell cell(byte[] row, int start, int head) {
        int length = head >>> 2;
        return switch (head & 3) {
            case BLANK -> Cell.MISSING;
            case TEXT -> Cell.text(new String(row, start, length, UTF_8));
            case WRITTEN_NUMBER -> Cell.parse(new String(row, start, length, UTF_8));
            default ->
                new Cell(
                        KINDS.get(row[start]),
                        ByteBuffer.wrap(row).getDouble(start + 1),
                        new String(row, start + GENERAL_HEAD, length - GENERAL_HEAD, UTF_8));
        };
    }
}
