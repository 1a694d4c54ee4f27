package tauflow.service;

import jakarta.inject.Singleton;
import reactor.core.publisher.Mono;
import tauflow.causal.Plan;
import tauflow.messaging.Records;
import tauflow.messaging.Shelf;
import tauflow.messaging.Topic;
import tauflow.service.board.Version;

/** @deprecated make a {@link tauflow.estimator.GComputation} */
@Deprecated(since = "0.3")
@Singleton
public final class Plans {
    private final Shelf shelf;

    Plans(Shelf shelf) {
        this.shelf = shelf;
    }

    public Mono<Plan> of(Version version) {
        return shelf.require(
                        Topic.COHORTS,
                        version.id().analysis(),
                        version.submission().getCohort())
                .map(bytes -> new Plan(Records.cohort(bytes), version.analysis().specification()));
    }
}
