package tauflow.service.simulate;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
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
import tauflow.service.Computations;
import tauflow.service.Counters;
import tauflow.service.Notices;
import tauflow.service.Role;
import tauflow.service.Stage;
import tauflow.service.Workers;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;

/** draws → series and effects: the G-computation, one posterior draw at a time. */
@Singleton
@Requires(env = "simulate")
final class SimulateService extends Stage<Draw> {
    /** Room for all that many analyses have in flight, so that the workers can take turns between them. */
    private static final int DRAWS_HELD = 8192;

    private final Registry registry;
    private final Computations computations;
    private final BlobStore blobs;
    private final Workers workers;
    private final Sender sender;
    private final Notices notices;
    private final Counters counters;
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
        super(Role.SIMULATE, Topic.DRAWS, cluster, notices);
        this.registry = registry;
        this.computations = computations;
        this.blobs = blobs;
        this.workers = workers;
        this.sender = sender;
        this.notices = notices;
        this.counters = counters;
    }

    @Override
    protected Publisher<?> chain(Flux<Delivery<Draw>> draws) {
        return draws.flatMap(
                delivery -> handle(delivery.value()).doOnSuccess(none -> delivery.acknowledge()), DRAWS_HELD);
    }

    private Mono<Void> handle(Draw draw) {
        VersionId id = VersionId.of(draw.getName(), draw.getGeneration(), draw.getVersion());
        String key = id.key(draw.getChain() + "/" + draw.getDraw());
        if (!inProgress.add(key)) {
            return Mono.empty();
        }
        return registry.resolve(id)
                .filter(version -> needed(version, draw))
                .flatMap(version -> simulate(version, draw).flatMap(output -> publish(version, key, output)))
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

    private static boolean needed(Version version, Draw draw) {
        return version.wanted() && draw.getDraw() >= version.status().aggregated(draw.getChain());
    }

    private Mono<Output> simulate(Version version, Draw draw) {
        AnalysisId analysis = version.id().analysis();
        Mono<byte[]> models = draw.getStored() == null
                ? Mono.just(Codec.bytes(draw.getModels()))
                : blobs.require(Topic.FORESTS, analysis, draw.getStored());
        return computations
                .readyToSimulate(version)
                .zipWith(models)
                .flatMap(both -> workers.run(
                        analysis,
                        () -> needed(version, draw)
                                ? Optional.of(Output.of(both.getT1(), draw, both.getT2()))
                                : Optional.<Output>empty()))
                .flatMap(Mono::justOrEmpty);
    }

    private record Output(Effect effect, List<DrawSeries> series) {
        static Output of(GComputation computation, Draw draw, byte[] models) {
            DrawResult result = computation.simulate(draw.getChain(), draw.getDraw(), Records.models(models));
            return new Output(
                    Records.effect(draw, result), computation.hasSeries() ? Records.series(draw, result) : List.of());
        }
    }
}
