package tauflow.dataset;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * Changes to one table, as they are stored. Applying a run of blocks a second time changes nothing.
 *
 * @param clears whether the table is emptied first
 * @param columns the table's, from this block on
 */
record Block(String table, boolean clears, Columns columns, List<byte[]> rows) {
    private static final int BYTES = 4 << 20;
    private static final ObjectMapper MAPPER = new ObjectMapper();

    /** Encodes rows in as many blocks as they need, and at least one. */
    static List<Segment> segments(String table, boolean clears, Columns columns, Stream<byte[]> rows) {
        List<Segment> segments = new ArrayList<>();
        Iterator<byte[]> each = rows.iterator();
        do {
            List<byte[]> part = new ArrayList<>();
            for (int bytes = 0; bytes < BYTES && each.hasNext(); bytes += part.get(part.size() - 1).length) {
                part.add(each.next());
            }
            segments.add(new Block(table, clears && segments.isEmpty(), columns, part).encode());
        } while (each.hasNext());
        return segments;
    }

    Segment encode() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new FastGzip(bytes), 1 << 16))) {
            out.writeUTF(table);
            out.writeBoolean(clears);
            write(out, MAPPER.writeValueAsBytes(columns));
            out.writeInt(rows.size());
            for (byte[] row : rows) {
                write(out, row);
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return new Segment(bytes.toByteArray(), rows.size());
    }

    private static void write(DataOutputStream out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    static List<Block> decode(byte[] segment) {
        List<Block> blocks = new ArrayList<>();
        try (InputStream unpacked = new GZIPInputStream(new ByteArrayInputStream(segment), 1 << 16)) {
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(unpacked.readAllBytes()));
            while (in.available() > 0) {
                Block block = new Block(
                        in.readUTF(), in.readBoolean(), MAPPER.readValue(read(in), Columns.class), new ArrayList<>());
                for (int left = in.readInt(); left > 0; left--) {
                    block.rows.add(read(in));
                }
                blocks.add(block);
            }
        } catch (IOException damaged) {
            throw new UncheckedIOException("a dataset's stored rows cannot be read", damaged);
        }
        return blocks;
    }

    private static byte[] read(DataInputStream in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return bytes;
    }

    private static final class FastGzip extends GZIPOutputStream {
        FastGzip(OutputStream out) throws IOException {
            super(out, 1 << 16);
            def.setLevel(Deflater.BEST_SPEED);
        }
    }
}
