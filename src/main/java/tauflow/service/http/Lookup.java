package tauflow.service.http;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import tauflow.cohort.Text;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;
import tauflow.service.ingest.NoSuchAnalysisException;

/** Finds versions for a request. Another process may have taken the upload a moment ago, so a miss looks again. */
@Singleton
@Requires(env = {"ingest", "dashboard"})
public final class Lookup {
    private final Registry registry;

    Lookup(Registry registry) {
        this.registry = registry;
    }

    /** Completes once the registry can be trusted to be whole. */
    public Mono<Registry> registry() {
        return registry.ready() ? Mono.just(registry) : registry.catchUp().thenReturn(registry);
    }

    public Mono<Version> latest(String name) {
        return find(() -> registry.latest(name), Text.quote(name));
    }

    public Mono<Version> version(String name, int version) {
        return find(() -> registry.version(name, version), Text.quote(name) + " with a version " + version);
    }

    private Mono<Version> find(Supplier<Optional<Version>> finder, String what) {
        Mono<Version> attempt = Mono.defer(() -> Mono.justOrEmpty(finder.get()));
        return registry()
                .then(attempt)
                .switchIfEmpty(registry.catchUp().then(attempt))
                .switchIfEmpty(Mono.error(() -> new NoSuchAnalysisException(what)));
    }
}
