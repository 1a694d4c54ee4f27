package tauflow.input.table;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import tauflow.api.Internal;

/** Reads a binary file front to back. No length in the file is trusted before the bytes for it have arrived. */
@Internal
public final class Binary {
    /** The most that one record may take: a row, a label table or a list of names. */
    public static final int LARGEST_RECORD = 1 << 26;

    private final InputStream in;
    private final Request request;
    private ByteOrder order = ByteOrder.LITTLE_ENDIAN;

    public Binary(InputStream in, Request request) {
        this.in = in;
        this.request = request;
    }

    public ByteOrder order() {
        return order;
    }

    public void bigEndian(boolean big) {
        order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    public byte[] bytes(long length) throws IOException {
        require(length >= 0 && length <= LARGEST_RECORD, "a record's length is impossible");
        byte[] bytes = in.readNBytes((int) length);
        if (bytes.length < length) {
            throw new EOFException();
        }
        return bytes;
    }

    public void fill(byte[] bytes) throws IOException {
        fill(bytes, 0, bytes.length);
    }

    public void fill(byte[] bytes, int offset, int length) throws IOException {
        if (in.readNBytes(bytes, offset, length) < length) {
            throw new EOFException();
        }
    }

    public ByteBuffer buffer(long length) throws IOException {
        return ByteBuffer.wrap(bytes(length)).order(order);
    }

    public int int32() throws IOException {
        return buffer(4).getInt();
    }

    /** An unsigned integer of 1 to 8 bytes. */
    public long unsigned(int size) throws IOException {
        return unsigned(bytes(size), 0, size);
    }

    public long unsigned(byte[] bytes, int offset, int size) {
        long value = 0;
        for (int i = 0; i < size; i++) {
            value = (value << 8) | (bytes[offset + (order.equals(ByteOrder.BIG_ENDIAN) ? i : size - 1 - i)] & 0xFF);
        }
        return value;
    }

    public String ascii(int length) throws IOException {
        return new String(bytes(length), StandardCharsets.ISO_8859_1);
    }

    public void expect(String tag) throws IOException {
        require(ascii(tag.length()).equals(tag), tag + " is not where it should be");
    }

    // By reading, since a file's own skip passes its end without a word, and fails on a pipe.
    public void skip(long length) throws IOException {
        require(length >= 0, "a record's length is impossible");
        byte[] scratch = new byte[(int) Math.min(length, 1 << 16)];
        for (long left = length; left > 0; left -= scratch.length) {
            fill(scratch, 0, (int) Math.min(left, scratch.length));
        }
    }

    public boolean atEnd() throws IOException {
        in.mark(1);
        boolean end = in.read() < 0;
        in.reset();
        return end;
    }

    public void require(boolean sound, String otherwise) {
        if (!sound) {
            throw request.fault("it is damaged: " + otherwise + ".");
        }
    }
}
