package tauflow.input.spss;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import tauflow.input.table.Binary;

/** Zlib streams laid end to end, as in a .zsav file, read as one. */
final class ZlibBlocks extends InputStream {
    private final Binary source;
    private final Inflater inflater = new Inflater();
    private ByteBuffer input = ByteBuffer.allocate(0);
    private long unread;

    /** @param length how many of the source's bytes the blocks take */
    ZlibBlocks(Binary source, long length) {
        this.source = source;
        unread = length;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = 0;
        while (count == 0 && length > 0) {
            if (inflater.finished()) {
                inflater.reset();
            }
            if (!input.hasRemaining() && unread > 0) {
                input = source.buffer(Math.min(unread, 1 << 16));
                unread -= input.remaining();
            }
            if (!input.hasRemaining() && inflater.getBytesRead() == 0) {
                return -1;
            }
            count = inflate(into, offset, length);
            if (count == 0
                    && !inflater.finished()
                    && (inflater.needsDictionary() || (unread == 0 && !input.hasRemaining()))) {
                throw new EOFException();
            }
        }
        return count;
    }

    private int inflate(byte[] into, int offset, int length) throws IOException {
        try {
            inflater.setInput(input);
            return inflater.inflate(into, offset, length);
        } catch (DataFormatException e) {
            throw new IOException("its compressed data are damaged", e);
        }
    }
}
