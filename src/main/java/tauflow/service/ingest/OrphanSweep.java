package tauflow.service.ingest;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.avro.Chunk;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Topic;
import tauflow.service.Notices;
import tauflow.service.Options;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;

/**
 * Erases what an upload stored if no version came to claim it: because the claim was refused, lost to another, or its
 * process died. Those rows have ids, and no deletion would find them.
 */
@Singleton
@Requires(env = "ingest")
final class OrphanSweep {
    private static final List<Topic<Chunk>> TOPICS = List.of(Topic.SOURCES, Topic.COHORTS, Topic.RESULTS);
    private static final Pattern UPLOADED = Pattern.compile("([^/]+)/(\\d{1,9})/([0-9a-f]{64})/\\d+");
    private static final Duration FIRST_SWEEP = Duration.ofSeconds(15);
    private static final Logger LOG = LoggerFactory.getLogger(OrphanSweep.class);

    private final BlobStore blobs;
    private final Registry registry;
    private final Duration period;
    /** Those with tombstones that compaction cannot reach until a later record closes their segment. */
    private final Map<AnalysisId, Instant> swept = new ConcurrentHashMap<>();

    OrphanSweep(BlobStore blobs, Registry registry, Options options) {
        this.blobs = blobs;
        this.registry = registry;
        period = options.segmentAge();
    }

    /** How long an upload has to claim what it stored. */
    Duration grace() {
        return period;
    }

    /** Never ends. It sweeps only while the test passes, so that of several processes one does. */
    Mono<Void> repeatedly(BooleanSupplier inCharge) {
        return Flux.interval(Collections.min(List.of(FIRST_SWEEP, period)), period.plus(period.dividedBy(10)))
                .onBackpressureDrop()
                .concatMap(
                        tick -> rollSegments()
                                .then(
                                        inCharge.getAsBoolean()
                                                ? sweep(Instant.now().minus(grace()), key -> true)
                                                : Mono.empty()),
                        0)
                .then();
    }

    /** At once, for an upload that is known to have failed. */
    Mono<Void> of(AnalysisId analysis, List<String> labels) {
        return sweep(
                Instant.now(),
                key -> labels.stream().anyMatch(label -> key.startsWith(analysis.prefix() + label + "/")));
    }

    private Mono<Void> sweep(Instant before, Predicate<String> among) {
        return registry.catchUp()
                .thenMany(Flux.fromIterable(TOPICS))
                .concatMapDelayError(topic -> blobs.sweep(topic, before, among.and(this::unclaimed)))
                .map(key -> key.split("/", -1))
                .doOnNext(parts -> swept.put(new AnalysisId(parts[0], Integer.parseInt(parts[1])), Instant.now()))
                .then()
                .onErrorResume(OrphanSweep::tryLater);
    }

    private Mono<Void> rollSegments() {
        return Flux.fromIterable(Map.copyOf(swept).entrySet())
                .filter(entry -> entry.getValue().plus(period).isBefore(Instant.now()))
                .concatMap(entry -> Flux.fromIterable(TOPICS)
                        .flatMap(topic -> blobs.rollSegments(topic, entry.getKey()))
                        .doOnComplete(() -> swept.remove(entry.getKey(), entry.getValue())))
                .then()
                .onErrorResume(OrphanSweep::tryLater);
    }

    private static Mono<Void> tryLater(Throwable failure) {
        LOG.warn("unclaimed uploads were not swept, and will be tried again: {}", Notices.explain(failure));
        return Mono.empty();
    }

    private boolean unclaimed(String key) {
        Matcher parts = UPLOADED.matcher(key);
        return parts.matches()
                && registry.whole(parts.group(1))
                && registry.versions(parts.group(1)).stream()
                        .filter(version -> version.id().generation() == Integer.parseInt(parts.group(2)))
                        .map(Version::submission)
                        .flatMap(event -> Stream.of(event.getSource(), event.getCohort(), event.getDescription()))
                        .noneMatch(parts.group(3)::equals);
    }
}
