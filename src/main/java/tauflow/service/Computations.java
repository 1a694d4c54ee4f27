package tauflow.service;

import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import reactor.core.publisher.Mono;
import tauflow.api.Internal;
import tauflow.estimator.GComputation;
import tauflow.messaging.Records;
import tauflow.messaging.Shelf;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;
import tauflow.service.board.Version;

/** The computation of each version that is running, made once a process from the cohort on its topic. */
@Internal
@Singleton
public final class Computations {
    private final Shelf shelf;
    private final Workers workers;
    private final Map<VersionId, Mono<GComputation>> running = new ConcurrentHashMap<>();

    Computations(Shelf shelf, Workers workers) {
        this.shelf = shelf;
        this.workers = workers;
    }

    public Mono<GComputation> of(Version version) {
        VersionId id = version.id();
        Mono<GComputation> known = running.get(id);
        if (known != null) {
            return known;
        }
        Mono<GComputation> made = running.computeIfAbsent(
                id,
                absent -> shelf.require(
                                Topic.COHORTS,
                                id.analysis(),
                                version.submission().getCohort())
                        .retryWhen(Stage.UNTIL_REACHABLE)
                        .flatMap(bytes -> workers.run(
                                id.analysis(),
                                () -> new GComputation(
                                        Records.cohort(bytes),
                                        version.analysis().specification())))
                        .cache());
        version.ended().subscribe(null, null, () -> running.remove(id));
        return made;
    }
}
