package tauflow.service.board;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import reactor.core.publisher.Mono;
import tauflow.messaging.Shelf;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;
import tauflow.results.Description;

/** Reads what is stored of a version on the public results topic. */
@Singleton
public final class Results {
    private final Shelf shelf;

    Results(Shelf shelf) {
        this.shelf = shelf;
    }

    public Mono<Description> description(Version version) {
        return shelf.require(
                        Topic.RESULTS,
                        version.id().analysis(),
                        version.submission().getDescription())
                .map(Description::fromBytes);
    }

    public Mono<Void> storeDraws(VersionId id, byte[] csv) {
        return shelf.put(Topic.RESULTS, id, drawsLabel(id), csv);
    }

    /** A complete version's {@code draws.csv}. */
    public Mono<byte[]> draws(VersionId id) {
        return shelf.getAll(Topic.RESULTS, id.analysis(), List.of(drawsLabel(id)))
                .flatMapIterable(Map::values)
                .map(Shelf.Stored::value)
                .next()
                .switchIfEmpty(Mono.error(() -> new IllegalStateException("the draws of " + id.name() + " version "
                        + id.version() + " are missing from the results topic")));
    }

    private static String drawsLabel(VersionId id) {
        return "draws-" + id.version() + ".csv";
    }
}
