package tauflow.service.aggregate;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import tauflow.avro.Effect;
import tauflow.avro.Summary;
import tauflow.avro.VersionState;
import tauflow.messaging.Cluster;
import tauflow.messaging.Delivery;
import tauflow.messaging.Sender;
import tauflow.messaging.Topic;
import tauflow.messaging.UnreachableException;
import tauflow.messaging.VersionId;
import tauflow.results.State;
import tauflow.service.Counters;
import tauflow.service.Notices;
import tauflow.service.Options;
import tauflow.service.Role;
import tauflow.service.Stage;
import tauflow.service.board.Board;
import tauflow.service.board.Results;
import tauflow.service.board.Version;

/**
 * effects → summaries. A version's effects are acknowledged only when its final summary is out, so after a crash they
 * are all read again, and the summary is the same.
 */
@Singleton
@Requires(env = "aggregate")
final class AggregateService extends Stage<Effect> {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final int SUMMARIES_IN_FLIGHT = 4096;

    private final Cluster cluster;
    private final Board board;
    private final Results results;
    private final Sender sender;
    private final Counters counters;
    private final Duration giveUpAfter;
    /** Touched by one step of the chain at a time. */
    private final Map<VersionId, RunningSummary> open = new HashMap<>();

    AggregateService(
            Cluster cluster,
            Notices notices,
            Board board,
            Results results,
            Sender sender,
            Counters counters,
            Options options) {
        super(Role.AGGREGATE, Topic.EFFECTS, cluster, notices);
        this.cluster = cluster;
        this.board = board;
        this.results = results;
        this.sender = sender;
        this.counters = counters;
        giveUpAfter = options.giveUpAfter();
    }

    @Override
    protected Publisher<?> chain(Flux<Delivery<Effect>> effects) {
        Flux<Mono<SummaryUpdate>> fromEffects = effects.map(delivery -> Mono.defer(() -> take(delivery)));
        Flux<Flux<SummaryUpdate>> fromClock = Flux.interval(TICK)
                .onBackpressureDrop()
                .filter(tick -> board.ready())
                .map(tick -> Flux.defer(this::review));
        Scheduler thread = Schedulers.newSingle("tauflow-summaries", true);
        return Flux.<Publisher<SummaryUpdate>>merge(1, fromClock, fromEffects.limitRate(SUMMARIES_IN_FLIGHT))
                .publishOn(thread)
                .concatMap(step -> step)
                .flatMap(this::publish, SUMMARIES_IN_FLIGHT)
                .doFinally(signal -> thread.dispose());
    }

    private Mono<SummaryUpdate> take(Delivery<Effect> delivery) {
        Effect effect = delivery.value();
        return board.resolve(VersionId.of(effect.getName(), effect.getGeneration(), effect.getVersion()))
                .filter(version -> version.state() == State.RUNNING && !version.deleted() && !delivery.revoked())
                .flatMap(this::summaryOf)
                .switchIfEmpty(Mono.fromRunnable(delivery::acknowledge))
                .flatMap(summary -> Mono.justOrEmpty(summary.take(delivery)));
    }

    /** Attends to the versions that no effect is arriving for: those starting, stopped or stalled. */
    private Flux<SummaryUpdate> review() {
        open.values().removeIf(RunningSummary::releaseIfOver);
        return Flux.fromIterable(board.unfinished())
                .filter(version -> subscription()
                        .owns(cluster.partition(Topic.EFFECTS, version.id().place())))
                .concatMap(this::summaryOf)
                .flatMap(summary -> Mono.justOrEmpty(summary.review(giveUpAfter)));
    }

    private Mono<RunningSummary> summaryOf(Version version) {
        RunningSummary known = open.get(version.id());
        if (known != null && !known.revoked()) {
            return Mono.just(known);
        }
        return results.description(version)
                .retryWhen(UNTIL_REACHABLE)
                .map(description -> RunningSummary.of(version, description, counters))
                .onErrorResume(unreadable -> Mono.just(RunningSummary.failing(version, unreadable, counters)))
                .doOnNext(summary -> open.put(version.id(), summary));
    }

    private Mono<Void> publish(SummaryUpdate update) {
        Summary summary = update.summary();
        VersionId id = VersionId.of(summary.getName(), summary.getGeneration(), summary.getVersion());
        if (summary.getState() == VersionState.RUNNING) {
            // If it is lost, the next one says more.
            return sender.stream(Topic.SUMMARIES, id.place(), id.key("running"), summary)
                    .onErrorComplete(UnreachableException.class);
        }
        // Under its own key, so that compaction never puts a late running summary in its place.
        return update.draws()
                .map(csv -> results.storeDraws(id, csv))
                .orElse(Mono.empty())
                .then(sender.send(Topic.SUMMARIES, id.place(), id.key("final"), summary))
                .retryWhen(UNTIL_REACHABLE);
    }
}
