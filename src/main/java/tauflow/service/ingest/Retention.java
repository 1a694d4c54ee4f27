package tauflow.service.ingest;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.avro.Chunk;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;
import tauflow.service.ModelLists;
import tauflow.service.Options;
import tauflow.service.board.Registry;

/**
 * Erases the person-level records that nothing needs any more, and the uploads that no version came to claim. What it
 * keeps follows from the registry alone, so a sweep that a crash cut short is finished by the next.
 */
@Singleton
@Requires(env = "ingest")
final class Retention {
    private static final List<Topic<Chunk>> UPLOADED = List.of(Topic.SOURCES, Topic.COHORTS, Topic.RESULTS);

    private final BlobStore blobs;
    private final Registry registry;
    private final Duration grace;

    Retention(BlobStore blobs, Registry registry, Options options) {
        this.blobs = blobs;
        this.registry = registry;
        grace = options.segmentAge();
    }

    /** How long an upload has to claim what it stored. */
    Duration grace() {
        return grace;
    }

    /** Sweeps the analyses whose names pass a test. */
    Mono<Void> sweep(Predicate<String> names) {
        return needs(names).flatMap(needs -> {
            Instant abandoned = Instant.now().minus(grace);
            return sweepUploads(
                            needs,
                            chunk -> names.test(chunk.analysis().name()),
                            chunk -> chunk.writtenAt().isBefore(abandoned))
                    .thenMany(Flux.fromIterable(needs.values()).concatMap(this::sweepModels))
                    .then();
        });
    }

    /** At once, for an upload that is known to have failed. If this fails too, the regular sweep finds them. */
    Mono<Void> discard(AnalysisId analysis, List<String> labels) {
        return needs(analysis.name()::equals)
                .flatMap(needs -> sweepUploads(
                        needs,
                        chunk -> chunk.analysis().equals(analysis) && labels.contains(chunk.label()),
                        chunk -> true))
                .onErrorComplete();
    }

    private Mono<Map<AnalysisId, Needs>> needs(Predicate<String> names) {
        return registry.catchUp()
                .then(Mono.fromSupplier(() -> registry.names().stream()
                        .filter(names)
                        .flatMap(name -> Needs.of(name, registry).stream())
                        .collect(Collectors.toMap(Needs::analysis, needs -> needs))));
    }

    private Mono<Void> sweepUploads(
            Map<AnalysisId, Needs> all, Predicate<BlobStore.Listed> among, Predicate<BlobStore.Listed> abandoned) {
        Predicate<BlobStore.Listed> unneeded = chunk -> {
            Needs needs = all.get(chunk.analysis());
            return (needs != null && needs.thinned().contains(chunk.label()))
                    || BlobLabels.position(chunk.label())
                            .filter(position -> needs == null || !needs.labels().contains(chunk.label()))
                            // A later position than the dataset's belongs to an upload that may still be under way.
                            .filter(position ->
                                    (needs != null && position <= needs.position()) || abandoned.test(chunk))
                            .isPresent();
        };
        return Flux.fromIterable(UPLOADED)
                .concatMapDelayError(topic -> blobs.sweep(
                        topic,
                        among.and(unneeded)
                                .and(chunk -> registry.whole(chunk.analysis().name()))))
                .then();
    }

    private Mono<Void> sweepModels(Needs needs) {
        AnalysisId analysis = needs.analysis();
        Mono<Void> deadLetters = needs.forgottenAt() == 0
                ? Mono.empty()
                : blobs.purge(
                        Topic.DEAD_LETTERS,
                        analysis,
                        key -> VersionId.ofKey(key)
                                .filter(id -> id.version() < needs.forgottenAt())
                                .isPresent());
        return ModelLists.usedBy(blobs, analysis, needs.withModels())
                .flatMap(used -> blobs.sweep(
                        Topic.FORESTS,
                        chunk -> chunk.analysis().equals(analysis)
                                && !needs.keepsModelsOf(chunk.version())
                                && !used.contains(chunk.label())))
                .then(deadLetters);
    }
}
