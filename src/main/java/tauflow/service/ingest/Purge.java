package tauflow.service.ingest;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.avro.RevisionKind;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Cluster;
import tauflow.messaging.Topic;
import tauflow.service.Notices;
import tauflow.service.Options;
import tauflow.service.board.Registry;

/** Writes tombstones over a deleted analysis's records. Only the record of the deletion itself stays. */
@Singleton
@Requires(env = "ingest")
final class Purge {
    private static final String DELETION = RevisionKind.DELETED.name().toLowerCase(Locale.ROOT);

    private static final Duration LATE_WRITES = Duration.ofSeconds(15);
    private static final Logger LOG = LoggerFactory.getLogger(Purge.class);

    private final Duration segmentAge;
    private final Cluster cluster;
    private final BlobStore blobs;
    private final Registry registry;

    Purge(Cluster cluster, BlobStore blobs, Registry registry, Options options) {
        segmentAge = options.segmentAge();
        this.cluster = cluster;
        this.blobs = blobs;
        this.registry = registry;
    }

    Mono<Void> of(AnalysisId analysis) {
        return under(analysis.prefix()).then();
    }

    /** Of every generation. Emits how many records there were. */
    Mono<Long> named(String name) {
        return under(name + "/");
    }

    private Mono<Long> under(String prefix) {
        return compacted()
                .concatMapDelayError(topic -> blobs.purge(topic, prefix, key -> !key.endsWith("/" + DELETION)))
                .reduce(0L, Long::sum);
    }

    /** Purges what workers wrote before they heard of the deletion, and later lets compaction reach all of it. */
    Mono<Void> finish(AnalysisId analysis) {
        return Mono.delay(Collections.min(List.of(LATE_WRITES, segmentAge)))
                .then(of(analysis))
                .then(compacted()
                        .flatMap(topic -> Mono.delay(
                                        segmentAge(topic).multipliedBy(11).dividedBy(10))
                                .then(blobs.rollSegments(topic, analysis)))
                        .then())
                // A refusal must neither stop ingest nor end the deletion.
                .doOnError(failure -> LOG.warn("{} is not purged yet: {}", analysis.name(), Notices.explain(failure)))
                .retry();
    }

    /** The topic's own, where the cluster or its operator chose another than the default. */
    Duration segmentAge(Topic<?> topic) {
        return cluster.segmentAge(topic)
                .filter(age -> !age.equals(Topic.Retention.SEGMENT_AGE))
                .orElse(segmentAge);
    }

    private static Flux<Topic<?>> compacted() {
        return Flux.fromIterable(Topic.ALL)
                .filter(topic ->
                        topic.retention() == Topic.Retention.UNTIL_DELETED && !Topic.FOR_SERVERS.contains(topic));
    }

    /** For what was written while the analysis was being deleted. */
    Mono<Void> ifDeleted(AnalysisId analysis) {
        return Mono.defer(() -> registry.current(analysis.name()).equals(analysis) ? Mono.empty() : of(analysis));
    }
}
