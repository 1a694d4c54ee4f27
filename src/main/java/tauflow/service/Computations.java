package tauflow.service;

import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import tauflow.api.Internal;
import tauflow.causal.Preset;
import tauflow.causal.Specification;
import tauflow.estimator.GComputation;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Records;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;
import tauflow.service.board.Version;

/** The computation of each version that is running, made once a process from the cohort on its topic. */
@Internal
@Singleton
public final class Computations {
    private final BlobStore blobs;
    private final Workers workers;
    private final Map<VersionId, Mono<GComputation>> running = new ConcurrentHashMap<>();
    private final Map<VersionId, Mono<GComputation>> ready = new ConcurrentHashMap<>();

    Computations(BlobStore blobs, Workers workers) {
        this.blobs = blobs;
        this.workers = workers;
    }

    public Mono<GComputation> of(Version version) {
        AnalysisId analysis = version.id().analysis();
        return once(
                running,
                version,
                () -> blobs.require(
                                Topic.COHORTS, analysis, version.submission().getCohort())
                        .retryWhen(Stage.UNTIL_REACHABLE)
                        .flatMap(bytes -> workers.run(
                                analysis, () -> new GComputation(Records.cohort(bytes), asStored(version)))));
    }

    /** The same, once it knows how many pseudo-people to simulate, so that no worker sits waiting for that. */
    public Mono<GComputation> readyToSimulate(Version version) {
        return once(
                ready,
                version,
                () -> of(version)
                        .delayUntil(computation -> workers.run(version.id().analysis(), computation::pseudoPeople)));
    }

    /** A version's preset gave its settings when it was submitted. It gives none of those that a later release added. */
    private static Specification asStored(Version version) {
        Specification stored = version.analysis().specification();
        Preset closed = new Preset(stored.model().preset().name(), Set.of());
        return stored.with(stored.model().with(closed), stored.sampling());
    }

    private static Mono<GComputation> once(
            Map<VersionId, Mono<GComputation>> known, Version version, Supplier<Mono<GComputation>> maker) {
        Mono<GComputation> found = known.get(version.id());
        if (found != null) {
            return found;
        }
        Mono<GComputation> made =
                known.computeIfAbsent(version.id(), absent -> Mono.defer(maker).cache());
        version.ended().subscribe(null, null, () -> known.remove(version.id()));
        return made;
    }
}
