package tauflow.service.simulate;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.avro.Draw;
import tauflow.avro.DrawSeries;
import tauflow.avro.DrawShare;
import tauflow.avro.Effect;
import tauflow.causal.DrawResult;
import tauflow.estimator.GComputation;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Cluster;
import tauflow.messaging.Codec;
import tauflow.messaging.Delivery;
import tauflow.messaging.Records;
import tauflow.messaging.Sender;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;
import tauflow.model.ModelDraw;
import tauflow.service.Computations;
import tauflow.service.Counters;
import tauflow.service.ModelShares;
import tauflow.service.Notices;
import tauflow.service.Role;
import tauflow.service.Stage;
import tauflow.service.Workers;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;

/** draws → series and effects: the G-computation, one posterior draw at a time. */
@Singleton
@Requires(env = "simulate")
final class SimulateService extends Stage<DrawShare> {
    /** Room for all that many analyses have in flight, so that the workers can take turns between them. */
    private static final int DRAWS_HELD = 8192;

    private final Registry registry;
    private final Computations computations;
    private final BlobStore blobs;
    private final Workers workers;
    private final Sender sender;
    private final Notices notices;
    private final Counters counters;
    private final IncompleteDraws incomplete = new IncompleteDraws();
    private final Set<String> inProgress = ConcurrentHashMap.newKeySet();

    SimulateService(
            Cluster cluster,
            Notices notices,
            Registry registry,
            Computations computations,
            BlobStore blobs,
            Workers workers,
            Sender sender,
            Counters counters) {
        super(Role.SIMULATE, Topic.DRAW_SHARES, cluster, notices);
        this.registry = registry;
        this.computations = computations;
        this.blobs = blobs;
        this.workers = workers;
        this.sender = sender;
        this.notices = notices;
        this.counters = counters;
    }

    @Override
    protected Publisher<?> chain(Flux<Delivery<DrawShare>> draws) {
        return draws.flatMap(
                delivery -> whole(delivery)
                        .flatMap(shares -> handle(
                                        shares.stream().map(Delivery::value).toList())
                                .doOnSuccess(none -> shares.forEach(Delivery::acknowledge))),
                DRAWS_HELD);
    }

    /** Empty while some of the draw's shares have yet to come. */
    private Mono<List<Delivery<DrawShare>>> whole(Delivery<DrawShare> delivery) {
        DrawShare draw = delivery.value();
        if (draw.getShares() == 1) {
            return Mono.just(List.of(delivery));
        }
        return registry.resolve(versionOf(draw))
                .retryWhen(UNTIL_REACHABLE)
                .filter(version -> needed(version, draw))
                .switchIfEmpty(Mono.fromRunnable(delivery::acknowledge))
                .flatMap(version -> Mono.justOrEmpty(incomplete.add(version, delivery)));
    }

    private static VersionId versionOf(DrawShare draw) {
        return VersionId.of(draw.getName(), draw.getGeneration(), draw.getVersion());
    }

    private Mono<Void> handle(List<DrawShare> shares) {
        DrawShare draw = shares.get(0);
        VersionId id = versionOf(draw);
        String key = id.key(draw.getChain() + "/" + draw.getDraw());
        if (!inProgress.add(key)) {
            return Mono.empty();
        }
        return registry.resolve(id)
                .filter(version -> needed(version, draw))
                .flatMap(version -> simulate(version, shares).flatMap(output -> publish(version, key, output)))
                .retryWhen(UNTIL_REACHABLE)
                .onErrorResume(failure -> notices.failed(id, role(), failure))
                .doFinally(signal -> inProgress.remove(key));
    }

    /** The effect goes last, so that whoever reads it can find its series. */
    private Mono<Void> publish(Version version, String key, Output output) {
        VersionId id = version.id();
        return Flux.fromIterable(output.series())
                .flatMap(part -> send(version.series(), id, key + "/" + part.getPart(), part))
                .then(send(version.effects(), id, key, output.effect()))
                .doOnSuccess(none -> counters.add(Counters.Count.DRAWS_SIMULATED, 1));
    }

    /** Batches records only while more are being computed. */
    private <T extends SpecificRecord> Mono<Void> send(Topic<T> topic, VersionId id, String key, T value) {
        return Mono.defer(() -> workers.idle()
                ? sender.send(topic, id.place(), key, value)
                : sender.stream(topic, id.place(), key, value));
    }

    private static boolean needed(Version version, DrawShare draw) {
        return version.wanted() && draw.getDraw() >= version.status().aggregated(draw.getChain());
    }

    private Mono<Output> simulate(Version version, List<DrawShare> shares) {
        AnalysisId analysis = version.id().analysis();
        Mono<List<byte[]>> models = Flux.fromIterable(shares)
                .concatMap(share -> share.getStored() == null
                        ? Mono.just(Codec.bytes(share.getModels()))
                        : blobs.require(Topic.FORESTS, analysis, share.getStored()))
                .collectList();
        return computations
                .readyToSimulate(version)
                .zipWith(models)
                .flatMap(both -> workers.run(
                        analysis,
                        () -> needed(version, shares.get(0))
                                ? Optional.of(Output.of(both.getT1(), shares, both.getT2()))
                                : Optional.<Output>empty()))
                .flatMap(Mono::justOrEmpty);
    }

    private record Output(Effect effect, List<DrawSeries> series) {
        static Output of(GComputation computation, List<DrawShare> shares, List<byte[]> models) {
            DrawShare first = shares.get(0);
            int fitted = shares.stream().mapToInt(DrawShare::getModelsFitted).sum();
            Draw draw = new Draw(
                    first.getName(),
                    first.getGeneration(),
                    first.getVersion(),
                    first.getChain(),
                    first.getDraw(),
                    fitted,
                    ByteBuffer.allocate(0),
                    null);
            List<ModelDraw> parts = shares.size() == 1
                    ? Records.models(models.get(0))
                    : new ModelShares(computation.fits(), shares.size())
                            .join(models.stream().map(Records::models).toList());
            DrawResult result = computation.simulate(draw.getChain(), draw.getDraw(), parts);
            return new Output(
                    Records.effect(draw, result), computation.hasSeries() ? Records.series(draw, result) : List.of());
        }
    }
}
