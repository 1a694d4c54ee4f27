package tauflow.service.fit;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.causal.Checkpoints;
import tauflow.estimator.GComputation;
import tauflow.law.fit.Fit;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Records;
import tauflow.messaging.Topic;
import tauflow.messaging.UndecodableException;
import tauflow.messaging.VersionId;
import tauflow.service.ModelLists;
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

    ModelStore(BlobStore blobs, Workers workers, Registry registry, Options options) {
        this.blobs = blobs;
        this.workers = workers;
        this.registry = registry;
        keepModels = options.keepModels();
    }

    /** The draws of each of the computation's fits on the way to a checkpoint, in order. */
    Mono<List<ChainDraws>> open(VersionId id, GComputation computation, Samplers samplers, int checkpoint) {
        int first = new Checkpoints(computation.specification().sampling()).drawsBy(checkpoint - 1, samplers.chain());
        List<Fit> models = computation.fits();
        return Flux.fromIterable(models)
                .flatMapSequential(
                        model -> workers.run(id.analysis(), () -> model.identity(samplers.chain(), checkpoint)))
                .collectList()
                .flatMapMany(identities -> (keepModels
                                ? blobs.getAll(Topic.FORESTS, id.analysis(), identities)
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

    Mono<Void> keep(Version version, int chain, int checkpoint, List<ChainDraws> fits) {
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
                                        chain,
                                        checkpoint,
                                        fits.stream().map(ChainDraws::identity).toList())
                                .thenReturn(true),
                        (stored, listed) -> stored)
                .filter(stored -> stored > 0)
                // The analysis may have been deleted, and its records purged, while these were on their way.
                .flatMap(stored -> registry.catchUp()
                        .then(Mono.defer(() -> version.deleted()
                                ? blobs.purge(Topic.FORESTS, id.analysis(), key -> true)
                                : Mono.empty())));
    }
}
