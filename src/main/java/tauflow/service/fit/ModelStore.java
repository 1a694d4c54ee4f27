package tauflow.service.fit;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.law.fit.Fit;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Records;
import tauflow.messaging.Topic;
import tauflow.messaging.UndecodableException;
import tauflow.messaging.VersionId;
import tauflow.service.ModelLists;
import tauflow.service.ModelShares;
import tauflow.service.Options;
import tauflow.service.Workers;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;

/** Keeps each model's chains on the forests topic under the hash of all they depend on, so reuse cannot change a result. */
@Singleton
@Requires(env = "fit")
final class ModelStore {
    private static final int STORED_AT_ONCE = 32;

    private final BlobStore blobs;
    private final Workers workers;
    private final Registry registry;
    private final boolean keepModels;
    private final SharedFits shared = new SharedFits();

    ModelStore(BlobStore blobs, Workers workers, Registry registry, Options options) {
        this.blobs = blobs;
        this.workers = workers;
        this.registry = registry;
        keepModels = options.keepModels();
    }

    /**
     * The draws of each of a share's fits on the way to a checkpoint, in order.
     *
     * @param first the place in the chain of the first of those draws
     * @param stored completes once the caller has kept them, or never will
     */
    Mono<List<ChainDraws>> open(
            Version version, int first, Samplers samplers, ModelShares shares, int checkpoint, Mono<Void> stored) {
        VersionId id = version.id();
        List<Fit> models = shares.fits(samplers.share());
        // Shares that waited for another analysis's models could deadlock across workers.
        Function<List<String>, Mono<Void>> awaitOthers =
                identities -> shares.count() > 1 ? Mono.empty() : shared.awaitOthers(version, identities, stored);
        return Flux.fromIterable(models)
                .flatMapSequential(
                        model -> workers.run(id.analysis(), () -> model.identity(samplers.chain(), checkpoint)))
                .collectList()
                .flatMapMany(identities -> (keepModels
                                ? find(version, identities, awaitOthers)
                                : Mono.just(Map.<String, BlobStore.Stored>of()))
                        .flatMapMany(found -> Flux.range(0, models.size())
                                .flatMapSequential(k -> workers.run(id.analysis(), () -> {
                                    String identity = identities.get(k);
                                    return readBack(id, models.get(k), identity, first, found.get(identity))
                                            .orElseGet(() -> ChainDraws.sampling(
                                                    models.get(k),
                                                    identity,
                                                    first,
                                                    samplers.before(models.get(k), first)));
                                }))))
                .collectList();
    }

    /** On a shared dataset it also takes the models of the other analyses, and waits for those that one of them is fitting here. */
    private Mono<Map<String, BlobStore.Stored>> find(
            Version version, List<String> identities, Function<List<String>, Mono<Void>> awaitOthers) {
        Mono<Map<String, BlobStore.Stored>> own =
                blobs.getAll(Topic.FORESTS, version.id().analysis(), identities);
        if (!version.shared()) {
            return own;
        }
        Flux<AnalysisId> others = Flux.defer(() -> Flux.fromIterable(registry.following(version.dataset())))
                .filter(name -> !name.equals(version.id().name()))
                .map(registry::current);
        return awaitOthers
                .apply(identities)
                .then(own)
                .flatMap(found -> others.concatMap(other -> Mono.defer(() -> blobs.getAll(
                                        Topic.FORESTS,
                                        other,
                                        identities.stream()
                                                .filter(identity -> !found.containsKey(identity))
                                                .toList()))
                                .flatMapIterable(Map::entrySet)
                                // Its own copy survives deletion of the other analysis.
                                .flatMap(model -> blobs.put(
                                                Topic.FORESTS,
                                                version.id(),
                                                model.getKey(),
                                                model.getValue().value())
                                        .thenReturn(model))
                                // No version is numbered 0, so the model counts as reused.
                                .doOnNext(model -> found.put(
                                        model.getKey(),
                                        new BlobStore.Stored(model.getValue().value(), 0))))
                        .then(Mono.just(found)));
    }

    private static Optional<ChainDraws> readBack(
            VersionId id, Fit fit, String identity, int first, BlobStore.@Nullable Stored stored) {
        try {
            return Optional.ofNullable(stored)
                    .map(found -> ChainDraws.stored(
                            fit, identity, first, Records.models(found.value()), found.version() == id.version()));
        } catch (UndecodableException damaged) {
            return Optional.empty();
        }
    }

    Mono<Void> keep(Version version, List<ChainDraws> fits) {
        if (!keepModels) {
            return Mono.empty();
        }
        VersionId id = version.id();
        return Flux.fromIterable(fits)
                .filter(ChainDraws::sampled)
                .flatMap(
                        fit -> workers.run(id.analysis(), () -> Records.encode(fit.all()))
                                .flatMap(bytes -> blobs.put(Topic.FORESTS, id, fit.identity(), bytes))
                                .thenReturn(fit),
                        STORED_AT_ONCE)
                .count()
                .zipWith(
                        ModelLists.put(
                                        blobs,
                                        id,
                                        fits.stream().map(ChainDraws::identity).toList())
                                .thenReturn(true),
                        (stored, listed) -> stored)
                .filter(stored -> stored > 0 || version.shared())
                // The analysis may have been deleted, and its records purged, while these were on their way.
                .flatMap(stored -> registry.catchUp()
                        .then(Mono.defer(() -> version.deleted()
                                ? blobs.purge(Topic.FORESTS, id.analysis(), key -> true)
                                : Mono.empty())));
    }
}
