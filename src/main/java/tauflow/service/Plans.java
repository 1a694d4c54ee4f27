package tauflow.service;

import jakarta.inject.Singleton;
import reactor.core.publisher.Mono;
import tauflow.causal.Plan;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Records;
import tauflow.messaging.Topic;
import tauflow.service.board.Version;

/** @deprecated make a {@link tauflow.estimator.GComputation} */
@Deprecated(since = "0.3")
@Singleton
public final class Plans {
    private final BlobStore blobs;

    Plans(BlobStore blobs) {
        this.blobs = blobs;
    }

    public Mono<Plan> of(Version version) {
        return blobs.require(
                        Topic.COHORTS,
                        version.id().analysis(),
                        version.submission().getCohort())
                .map(bytes -> new Plan(Records.cohort(bytes), version.analysis().specification()));
    }
}
