package tauflow.service;

import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import reactor.core.publisher.Mono;
import tauflow.causal.Plan;
import tauflow.messaging.Records;
import tauflow.messaging.Shelf;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;
import tauflow.service.board.Version;

/** The plan of each version that is running, made once a process from the cohort on its topic. */
@Singleton
public final class Plans {
    private final Shelf shelf;
    private final Workers workers;
    private final Map<VersionId, Mono<Plan>> plans = new ConcurrentHashMap<>();

    Plans(Shelf shelf, Workers workers) {
        this.shelf = shelf;
        this.workers = workers;
    }

    public Mono<Plan> of(Version version) {
        VersionId id = version.id();
        Mono<Plan> known = plans.get(id);
        if (known != null) {
            return known;
        }
        Mono<Plan> plan = plans.computeIfAbsent(
                id,
                absent -> shelf.require(
                                Topic.COHORTS,
                                id.analysis(),
                                version.submission().getCohort())
                        .retryWhen(Stage.UNTIL_REACHABLE)
                        .flatMap(bytes -> workers.run(
                                id.analysis(),
                                () -> new Plan(
                                        Records.cohort(bytes),
                                        version.analysis().specification())))
                        .cache());
        version.ended().subscribe(null, null, () -> plans.remove(id));
        return plan;
    }
}
