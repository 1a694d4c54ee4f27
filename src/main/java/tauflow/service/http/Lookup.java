package tauflow.service.http;

import io.micronaut.context.BeanContext;
import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.service.board.Board;
import tauflow.service.board.DatasetHead;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;
import tauflow.service.ingest.NoSuchAnalysisException;

/** Finds versions for a request. Another process may have taken the upload a moment ago, so a miss looks again. */
@Singleton
@Requires(env = {"ingest", "dashboard"})
public final class Lookup {
    private final Registry registry;
    private final BeanContext beans;

    Lookup(Registry registry, BeanContext beans) {
        this.beans = beans;
        this.registry = registry;
    }

    /** Completes once the registry can be trusted to be whole. */
    @Internal
    public Mono<Registry> registry() {
        return registry.ready() ? Mono.just(registry) : registry.catchUp().thenReturn(registry);
    }

    /** @deprecated use {@link #registry} */
    @Deprecated(since = "0.4")
    public Mono<Board> board() {
        return registry().map(whole -> beans.getBean(Board.class));
    }

    public Mono<Version> latest(String name) {
        return find(() -> registry.latest(name), Text.quote(name));
    }

    @Internal
    public Mono<DatasetHead> head(String name) {
        return find(() -> registry.head(name), Text.quote(name));
    }

    public Mono<Version> version(String name, int version) {
        return find(() -> registry.version(name, version), Text.quote(name) + " with a version " + version);
    }

    private <T> Mono<T> find(Supplier<Optional<T>> finder, String what) {
        Mono<T> attempt = Mono.defer(() -> Mono.justOrEmpty(finder.get()));
        return registry()
                .then(attempt)
                .switchIfEmpty(registry.catchUp().then(attempt))
                .switchIfEmpty(Mono.error(() -> new NoSuchAnalysisException(what)));
    }
}
