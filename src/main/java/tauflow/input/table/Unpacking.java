package tauflow.input.table;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongSupplier;
import java.util.zip.GZIPInputStream;
import tauflow.api.Internal;

/** Unpacked bytes, refused once they outgrow their source by more than any table does. */
@Internal
public final class Unpacking extends FilterInputStream {
    private static final long ALWAYS_READ = 128L << 20;
    private static final int MOST_GROWTH = 500;

    private final LongSupplier packed;
    private long unpacked;

    /** @param packed how many bytes the source has, or has given so far */
    public Unpacking(InputStream in, LongSupplier packed) {
        super(in);
        this.packed = packed;
    }

    public static InputStream gzip(InputStream gzipped) throws IOException {
        CountingGzip in = new CountingGzip(gzipped);
        return new Unpacking(in, () -> in.packed);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = in.read(into, offset, length);
        unpacked += Math.max(count, 0);
        if (unpacked > ALWAYS_READ && unpacked / MOST_GROWTH > packed.getAsLong()) {
            throw new IOException("it unpacks to over " + MOST_GROWTH
                    + " times its size, so it is nearly all padding. If it is a table, unpack it first");
        }
        return count;
    }

    private static final class CountingGzip extends GZIPInputStream {
        long packed;

        CountingGzip(InputStream gzipped) throws IOException {
            super(gzipped, 1 << 16);
        }

        @Override
        protected void fill() throws IOException {
            super.fill();
            packed += len;
        }
    }
}
