package tauflow.service.http;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import tauflow.cohort.Text;
import tauflow.service.board.Board;
import tauflow.service.board.Version;
import tauflow.service.ingest.NoSuchAnalysisException;

/** Finds versions for a request. Another process may have taken the upload a moment ago, so a miss looks again. */
@Singleton
@Requires(env = {"ingest", "dashboard"})
public final class Lookup {
    private final Board board;

    Lookup(Board board) {
        this.board = board;
    }

    /** Completes once the board can be trusted to be whole. */
    public Mono<Board> board() {
        return board.ready() ? Mono.just(board) : board.catchUp().thenReturn(board);
    }

    public Mono<Version> latest(String name) {
        return find(() -> board.latest(name), Text.quote(name));
    }

    public Mono<Version> version(String name, int version) {
        return find(() -> board.version(name, version), Text.quote(name) + " with a version " + version);
    }

    private Mono<Version> find(Supplier<Optional<Version>> finder, String what) {
        Mono<Version> attempt = Mono.defer(() -> Mono.justOrEmpty(finder.get()));
        return board().then(attempt)
                .switchIfEmpty(board.catchUp().then(attempt))
                .switchIfEmpty(Mono.error(() -> new NoSuchAnalysisException(what)));
    }
}
