package tauflow.service.ingest;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.avro.RevisionKind;
import tauflow.messaging.BlobStore;
import tauflow.messaging.ErasureTime;
import tauflow.messaging.Topic;
import tauflow.service.Notices;
import tauflow.service.Options;
import tauflow.service.ServerDuty;
import tauflow.service.board.Registry;

/** Ingest's periodic work. Each job looks at how things stand, and remembers nothing that a restart would lose. */
@Singleton
@Requires(env = "ingest")
final class Maintenance {
    private static final Duration QUEUE_CHECK = Duration.ofMillis(100);

    /** Later than a short {@code run} ends, which has no time to spare for this. */
    private static final Duration FIRST_SWEEP = Duration.ofSeconds(15);

    private static final Duration SWEEP_GAP = Duration.ofSeconds(5);
    private static final Logger LOG = LoggerFactory.getLogger(Maintenance.class);

    private final Registry registry;
    private final BlobStore blobs;
    private final RevisionLog log;
    private final Retention retention;
    private final Purge purge;
    private final List<ServerDuty> duties;
    private final Duration segmentAge;

    Maintenance(
            Registry registry,
            BlobStore blobs,
            RevisionLog log,
            Retention retention,
            Purge purge,
            List<ServerDuty> duties,
            Options options) {
        this.duties = duties;
        this.registry = registry;
        this.blobs = blobs;
        this.log = log;
        this.retention = retention;
        this.purge = purge;
        segmentAge = options.segmentAge();
    }

    /** Never ends. It works only while the test passes, so that of several processes one does. */
    Mono<Void> run(BooleanSupplier inCharge) {
        Duration first = Collections.min(List.of(FIRST_SWEEP, segmentAge));
        Set<String> changed = ConcurrentHashMap.newKeySet();
        return Mono.when(
                Mono.when(duties.stream().map(duty -> duty.run(inCharge)).toList()),
                registry.changes().onBackpressureBuffer().doOnNext(name -> {
                    if (inCharge.getAsBoolean()) {
                        changed.add(name);
                    }
                }),
                every(QUEUE_CHECK, QUEUE_CHECK, inCharge, "start a queued version", this::startDueVersions),
                every(first, SWEEP_GAP, inCharge, "erase old rows and models", () -> sweep(changed)),
                every(
                        first,
                        segmentAge.dividedBy(2),
                        inCharge,
                        "erase old rows and models",
                        () -> retention.sweep(name -> true)),
                every(first, segmentAge.dividedBy(10), inCharge, "roll idle segments", this::rollIdleSegments));
    }

    private Mono<Void> every(
            Duration first, Duration gap, BooleanSupplier inCharge, String what, Supplier<Mono<Void>> job) {
        return Flux.interval(first, gap)
                .onBackpressureDrop()
                .filter(tick -> registry.ready() && inCharge.getAsBoolean())
                .concatMap(
                        tick -> Mono.defer(job).onErrorResume(failure -> {
                            LOG.warn("could not {}, and will try again: {}", what, Notices.explain(failure));
                            return Mono.delay(SWEEP_GAP).then();
                        }),
                        0)
                .then();
    }

    private Mono<Void> startDueVersions() {
        return Flux.fromIterable(registry.unfinished())
                // One on a shared dataset is started with its data.
                .filter(version -> version.queued()
                        && !version.shared()
                        && !version.notBefore().isAfter(Instant.now()))
                .filter(version -> registry.head(version.id().name())
                        .filter(head -> !head.running())
                        .isPresent())
                .flatMap(version -> log.mark(version.id(), RevisionKind.STARTED)
                        .then(purge.ifDeleted(version.id().analysis())))
                .then();
    }

    private Mono<Void> sweep(Set<String> changed) {
        Set<String> names = Set.copyOf(changed);
        changed.removeAll(names);
        return names.isEmpty() ? Mono.empty() : retention.sweep(names::contains);
    }

    private Mono<Void> rollIdleSegments() {
        return Flux.fromIterable(ErasureTime.PERSON_LEVEL)
                .filter(topic -> topic.retention() == Topic.Retention.UNTIL_DELETED)
                .concatMap(topic -> blobs.rollIdleSegments(topic, purge.segmentAge(topic)))
                .then();
    }
}
