package tauflow.dataset;

import java.nio.ByteBuffer;
import tauflow.api.Internal;

/**
 * Stored changes to a dataset: blocks in gzip, end to end.
 *
 * @param rows how many rows and deletions it holds
 */
@Internal
public record Segment(byte[] bytes, int rows) {
    public Segment followedBy(Segment later) {
        return new Segment(
                ByteBuffer.allocate(bytes.length + later.bytes.length)
                        .put(bytes)
                        .put(later.bytes)
                        .array(),
                rows + later.rows);
    }
}
