package tauflow.service.ingest;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.Shelf;
import tauflow.messaging.Topic;
import tauflow.service.board.Board;

/** Writes tombstones over a deleted analysis's records. Only the record of the deletion itself stays. */
@Singleton
@Requires(env = "ingest")
final class Purge {
    static final String DELETION = "deleted";

    private final Shelf shelf;
    private final Board board;

    Purge(Shelf shelf, Board board) {
        this.shelf = shelf;
        this.board = board;
    }

    Mono<Void> of(AnalysisId analysis) {
        return Flux.fromIterable(Topic.ALL)
                .filter(topic -> topic.retention() == Topic.Retention.UNTIL_DELETED)
                .concatMap(topic -> shelf.purge(topic, analysis, key -> !key.endsWith("/" + DELETION)))
                .then();
    }

    /** For what was written while the analysis was being deleted. */
    Mono<Void> ifDeleted(AnalysisId analysis) {
        return Mono.defer(() -> board.current(analysis.name()).equals(analysis) ? Mono.empty() : of(analysis));
    }
}
