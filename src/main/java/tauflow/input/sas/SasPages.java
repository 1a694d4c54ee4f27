package tauflow.input.sas;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tauflow.input.table.Binary;
import tauflow.input.table.Decoder;

/** The pages of a .sas7bdat file, one at a time. A page holds subheaders, rows, or first one and then the other. */
final class SasPages {
    private static final int DATA = 0x100;
    private static final int MIXED = 0x200;
    private static final int INDEX = 0x9000;
    private static final int HAS_DELETED_ROWS = 0x80;
    private static final int HEADER_READ = 288;
    private static final Map<Integer, String> ENCODINGS = Map.of(
            20,
            "UTF-8",
            40,
            "ISO-8859-15",
            118,
            "Big5",
            123,
            "Big5",
            125,
            "GB18030",
            126,
            "GBK",
            134,
            "EUC-JP",
            136,
            "windows-31j",
            138,
            "Shift_JIS",
            140,
            "EUC-KR");

    /**
     * A piece of the file's description, or in a compressed file, a row.
     *
     * @param kind its pointer's type: 0 for plain bytes, or a sum of the flags below
     * @param mayBeRow whether its pointer allows that
     * @param place where its bytes are
     */
    record Subheader(ByteBuffer bytes, int kind, boolean mayBeRow, Position place) {
        /** There is nothing to read here: the row was deleted, or is elsewhere. */
        static final int ABSENT = 1;
        /** The row outgrew its page, and was moved to another. */
        static final int MOVED = 2;

        static final int COMPRESSED = 4;

        boolean compressed() {
            return (kind & COMPRESSED) != 0;
        }

        /** Whether this only keeps a moved row's place in the order. */
        boolean forwards() {
            return kind == ABSENT + MOVED;
        }

        /** Whether this is a moved row itself. */
        boolean moved() {
            return kind == MOVED || kind == MOVED + COMPRESSED;
        }
    }

    /** A page, and a pointer on it. Both count from 1. */
    record Position(long page, long pointer) {}

    /** The size of the file's offsets and counts: 4 or 8. */
    final int word;

    final @Nullable Charset charset;

    private final Binary in;
    private final ByteBuffer page;
    private final boolean fromStatTransfer;
    private long pagesLeft;
    private long pageNumber;

    SasPages(Binary in) throws IOException {
        this.in = in;
        byte[] header = in.bytes(HEADER_READ);
        word = header[32] == '3' ? 8 : 4;
        int at = header[35] == '3' ? 200 : 196;
        in.bigEndian(header[37] == 0);
        charset = Decoder.charset(encoding(header[70] & 0xFF)).orElse(null);
        long pageBytes = in.unsigned(header, at + 4, 4);
        pagesLeft = in.unsigned(header, at + 8, word);
        fromStatTransfer = new String(header, at + 16 + word, 8, StandardCharsets.ISO_8859_1).matches("[89]\\.0000M0");
        in.require(pageBytes >= 512 && pageBytes <= 1 << 24, "its page size is impossible");
        in.skip(in.unsigned(header, at, 4) - HEADER_READ);
        page = ByteBuffer.allocate((int) pageBytes).order(in.order());
    }

    boolean next() throws IOException {
        while (pagesLeft-- > 0) {
            in.fill(page.array());
            pageNumber++;
            if ((type() & INDEX) == 0) {
                return true;
            }
        }
        return false;
    }

    /** Views of the page, valid until the next is read. */
    List<Subheader> subheaders() {
        List<Subheader> subheaders = new ArrayList<>();
        for (int i = 0; i < pointers(); i++) {
            ByteBuffer pointer = slice(page, pointer(i), 3L * word);
            long offset = word(pointer, 0);
            long length = word(pointer, word);
            int kind = pointer.get(2 * word);
            boolean mayBeRow = pointer.get(2 * word + 1) == 1;
            if (kind == Subheader.ABSENT + Subheader.MOVED) {
                subheaders.add(new Subheader(slice(page, 0, 0), kind, mayBeRow, new Position(offset, length)));
            } else if (length != 0 && (kind & Subheader.ABSENT) == 0) {
                subheaders.add(
                        new Subheader(slice(page, offset, length), kind, mayBeRow, new Position(pageNumber, i + 1L)));
            }
        }
        return subheaders;
    }

    boolean hasRows() {
        return (type() & (DATA | MIXED)) != 0;
    }

    /** The page's uncompressed rows, with null for a deleted one. */
    List<@Nullable ByteBuffer> rows(int rowBytes, long onMixedPage, long rowsLeft) {
        boolean mixed = (type() & MIXED) != 0;
        long blocks = field(2);
        long start = pointer(pointers());
        if (mixed
                && start % 8 == 4
                && (!fromStatTransfer
                        || Set.of(0, 0x20202020).contains(slice(page, start, 4).getInt()))) {
            start += 4;
        }
        long deletions = start + (blocks - pointers()) * rowBytes + page.getInt(3 * word);
        List<@Nullable ByteBuffer> rows = new ArrayList<>();
        for (int i = 0; i < Math.min(rowsLeft, mixed ? onMixedPage : blocks); i++) {
            boolean deleted = (type() & HAS_DELETED_ROWS) != 0
                    && (slice(page, deletions + i / 8, 1).get() & (0x80 >> (i % 8))) != 0;
            rows.add(deleted ? null : slice(page, start + (long) i * rowBytes, rowBytes));
        }
        return rows;
    }

    ByteBuffer slice(ByteBuffer whole, long offset, long length) {
        in.require(offset >= 0 && length >= 0 && length <= whole.capacity() - offset, "a record lies outside its page");
        return whole.slice((int) offset, (int) length).order(in.order());
    }

    long word(ByteBuffer record, int offset) {
        return word == 8
                ? slice(record, offset, 8).getLong()
                : slice(record, offset, 4).getInt();
    }

    private int type() {
        return field(0);
    }

    private int pointers() {
        return (type() & DATA) != 0 ? 0 : field(4);
    }

    private long pointer(int i) {
        return 4L * word + 8 + 3L * word * i;
    }

    private int field(int offset) {
        return page.getChar(4 * word + offset);
    }

    private static String encoding(int code) {
        if (code >= 29 && code <= 37) {
            return "ISO-8859-" + (code - 28);
        }
        return code >= 60 && code <= 68 ? "windows-" + (1190 + code) : ENCODINGS.getOrDefault(code, "");
    }
}
