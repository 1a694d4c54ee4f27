package tauflow.messaging;

import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;
import tauflow.avro.Chunk;

/** @deprecated use {@link BlobStore} */
@Deprecated(since = "0.4")
@Singleton
public final class Shelf implements AutoCloseable {
    public static final int CHUNK_BYTES = BlobStore.CHUNK_BYTES;

    private final BlobStore blobs;

    public Shelf(Cluster cluster, Sender sender) {
        blobs = new BlobStore(cluster, sender);
    }

    public static String labelOf(byte[] value) {
        return BlobStore.labelOf(value);
    }

    public Mono<Void> put(Topic<Chunk> topic, VersionId owner, String label, byte[] value) {
        return blobs.put(topic, owner, label, value);
    }

    public Mono<Map<String, Stored>> getAll(Topic<Chunk> topic, AnalysisId analysis, Collection<String> labels) {
        return blobs.getAll(topic, analysis, labels).map(found -> {
            Map<String, Stored> values = new HashMap<>();
            found.forEach((label, blob) -> values.put(label, new Stored(blob.value(), blob.version())));
            return values;
        });
    }

    public Mono<byte[]> require(Topic<Chunk> topic, AnalysisId analysis, String label) {
        return blobs.require(topic, analysis, label);
    }

    public Mono<Void> purge(Topic<?> topic, AnalysisId analysis, Predicate<String> keys) {
        return blobs.purge(topic, analysis, keys);
    }

    public Mono<Void> nudge(Topic<?> topic, AnalysisId analysis) {
        return blobs.rollSegments(topic, analysis);
    }

    @PreDestroy
    @Override
    public void close() {
        blobs.close();
    }

    public record Stored(byte[] value, int version) {}
}
