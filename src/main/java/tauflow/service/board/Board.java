package tauflow.service.board;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;

/** @deprecated use {@link Registry} */
@Deprecated(since = "0.4")
@Singleton
public final class Board implements AutoCloseable {
    public static final List<Topic<?>> TOPICS = Registry.TOPICS;

    private final Registry registry;

    Board(Registry registry) {
        this.registry = registry;
    }

    public Mono<Void> loaded() {
        return registry.loaded();
    }

    public boolean ready() {
        return registry.ready();
    }

    public Mono<Void> catchUp() {
        return registry.catchUp();
    }

    public Flux<String> changes() {
        return registry.changes();
    }

    public Mono<Void> when(String name, BooleanSupplier test) {
        return registry.when(name, test);
    }

    public Mono<Version> resolve(VersionId id) {
        return registry.resolve(id);
    }

    public Optional<Version> find(VersionId id) {
        return registry.find(id);
    }

    public Optional<Version> version(String name, int version) {
        return registry.version(name, version);
    }

    public Optional<Version> latest(String name) {
        return registry.latest(name);
    }

    public List<Version> versions(String name) {
        return registry.versions(name);
    }

    public List<String> names() {
        return registry.names();
    }

    public List<Version> unfinished() {
        return registry.unfinished();
    }

    public AnalysisId current(String name) {
        return registry.current(name);
    }

    @Override
    public void close() {
        registry.close();
    }
}
