package tauflow.input.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import tauflow.input.table.Request;

/** Decompresses Parquet's pages. The library's own codecs need Hadoop. */
record Codecs(Request request) implements CompressionCodecFactory {
    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return switch (codec) {
            case UNCOMPRESSED -> (Pages) (packed, size) -> packed;
            case GZIP ->
                (Pages) (packed, size) -> {
                    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
                        // Reading past the end tests the checksum.
                        return in.readNBytes(size + 1);
                    }
                };
            case SNAPPY -> blocks(new SnappyDecompressor());
            case ZSTD -> blocks(new ZstdDecompressor());
            case LZ4_RAW -> blocks(new Lz4Decompressor());
            case BROTLI, LZO, LZ4 ->
                throw request.fault("it is a Parquet file compressed with " + codec
                        + ". Write it with snappy, gzip, zstd or lz4_raw.");
        };
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        throw new UnsupportedOperationException("tauflow writes no Parquet");
    }

    @Override
    public void release() {}

    private static Pages blocks(Decompressor decompressor) {
        return (packed, size) -> {
            byte[] page = new byte[size];
            int length = size == 0 ? 0 : decompressor.decompress(packed, 0, packed.length, page, 0, size);
            return length == size ? page : Arrays.copyOf(page, length);
        };
    }

    @FunctionalInterface
    private interface Pages extends BytesInputDecompressor {
        byte[] unpack(byte[] packed, int size) throws IOException;

        @Override
        default BytesInput decompress(BytesInput packed, int size) throws IOException {
            byte[] page = unpack(packed.toInputStream().readAllBytes(), size);
            if (page.length != size) {
                throw new IOException("a page is not of its stated size");
            }
            return BytesInput.from(page);
        }

        @Override
        default void decompress(ByteBuffer packed, int packedSize, ByteBuffer out, int size) throws IOException {
            decompress(BytesInput.from(packed.slice(packed.position(), packedSize)), size)
                    .toInputStream()
                    .read(out);
        }

        @Override
        default void release() {}
    }
}
