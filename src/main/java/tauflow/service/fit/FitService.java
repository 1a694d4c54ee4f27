package tauflow.service.fit;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.avro.FitShare;
import tauflow.estimator.GComputation;
import tauflow.messaging.Cluster;
import tauflow.messaging.Delivery;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;
import tauflow.results.State;
import tauflow.service.Computations;
import tauflow.service.Notices;
import tauflow.service.Options;
import tauflow.service.Role;
import tauflow.service.Stage;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;

/** fit-tasks → draws. A task is one chain of all the models or of a share of them, and is done when the aggregator has all of its draws. */
@Singleton
@Requires(env = "fit")
final class FitService extends Stage<FitShare> {
    /** Tasks are tiny, so all are taken in, and a small analysis never queues behind a large one's chains. */
    private static final int TASKS_HELD = 100_000;

    private static final int FEWEST_CHAINS_AT_ONCE = 4;

    private final Registry registry;
    private final Computations computations;
    private final Notices notices;
    private final ChainRunner chains;
    private final Turns turns;

    FitService(
            Cluster cluster,
            Notices notices,
            Registry registry,
            Computations computations,
            ChainRunner chains,
            Options options) {
        super(Role.FIT, Topic.FIT_SHARES, cluster, notices);
        this.registry = registry;
        this.computations = computations;
        this.notices = notices;
        this.chains = chains;
        turns = new Turns(Math.max(FEWEST_CHAINS_AT_ONCE, options.threads()));
    }

    @Override
    protected Publisher<?> chain(Flux<Delivery<FitShare>> tasks) {
        // A chain that waits at a checkpoint gives up its turn, as the checkpoint needs every chain.
        // A share skips the concurrency limit, or it could deadlock with the chain's other shares, which hold their
        // slots.
        return tasks.flatMap(
                task -> (task.value().getShares() > 1
                                ? begin(task)
                                : turns.run(task.value().getName(), begin(task)))
                        .flatMap(rest -> rest),
                TASKS_HELD);
    }

    /** Completes at the first checkpoint, with what is left of the task. */
    private Mono<Mono<Void>> begin(Delivery<FitShare> delivery) {
        Samplers samplers = new Samplers(delivery.value());
        Mono<Void> rest = withVersion(
                        delivery,
                        version -> run(version, computation -> chains.goOn(version, computation, samplers))
                                .then(failureRecorded(version)))
                .doOnSuccess(none -> delivery.acknowledge());
        return withVersion(
                        delivery, version -> run(version, computation -> chains.begin(version, computation, samplers)))
                .thenReturn(rest);
    }

    private Mono<Void> withVersion(Delivery<FitShare> delivery, Function<Version, Mono<Void>> work) {
        FitShare task = delivery.value();
        return Mono.defer(() -> registry.resolve(VersionId.of(task.getName(), task.getGeneration(), task.getVersion())))
                .flatMap(work)
                .takeUntilOther(delivery.revocation());
    }

    private Mono<Void> run(Version version, Function<GComputation, Mono<Void>> work) {
        if (!version.wanted()) {
            return Mono.empty();
        }
        return computations
                .of(version)
                .flatMap(work)
                .retryWhen(UNTIL_REACHABLE)
                .onErrorResume(
                        failure -> notices.failed(version.id(), role(), failure).then(version.ended()));
    }

    /** Notices do not last, so a task that one stopped stays open until the failure is in a summary. */
    private Mono<Void> failureRecorded(Version version) {
        return registry.when(
                version.id().name(),
                () -> version.status().failure().isEmpty() || version.deleted() || version.state() != State.RUNNING);
    }
}
