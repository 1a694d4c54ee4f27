package tauflow.service.aggregate;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import tauflow.avro.DrawSeries;
import tauflow.avro.Effect;
import tauflow.avro.Summary;
import tauflow.avro.VersionState;
import tauflow.messaging.BlobStore;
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
import tauflow.service.board.Registry;
import tauflow.service.board.Results;
import tauflow.service.board.Version;
import tauflow.service.board.VersionHistory;

/**
 * effects, with their series → summaries. A version's effects are acknowledged only when its final summary is out, so after a crash they
 * are all read again, and the summary is the same.
 */
@Singleton
@Requires(env = "aggregate")
final class AggregateService extends Stage<Effect> {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final int SUMMARIES_IN_FLIGHT = 4096;

    private final Cluster cluster;
    private final Registry registry;
    private final Results results;
    private final VersionHistory history;
    private final BlobStore blobs;
    private final Sender sender;
    private final Counters counters;
    private final Duration giveUpAfter;
    private final Scheduler thread = Schedulers.newSingle("tauflow-summaries", true);
    /** Touched by one step of the chain at a time. */
    private final Map<VersionId, RunningSummary> open = new HashMap<>();

    AggregateService(
            Cluster cluster,
            Notices notices,
            Registry registry,
            Results results,
            VersionHistory history,
            BlobStore blobs,
            Sender sender,
            Counters counters,
            Options options) {
        super(Role.AGGREGATE, List.of(Topic.EFFECTS, Topic.RECENT_EFFECTS), cluster, notices);
        this.cluster = cluster;
        this.registry = registry;
        this.results = results;
        this.history = history;
        this.blobs = blobs;
        this.sender = sender;
        this.counters = counters;
        giveUpAfter = options.giveUpAfter();
    }

    @Override
    protected Publisher<?> chain(Flux<Delivery<Effect>> effects) {
        ignoreFinishedSeries();
        Flux<Mono<SummaryUpdate>> fromEffects = effects.map(delivery -> Mono.defer(() -> take(delivery)));
        Flux<Flux<SummaryUpdate>> fromClock = Flux.interval(TICK)
                .onBackpressureDrop()
                .filter(tick -> registry.ready())
                .map(tick -> Flux.defer(this::review));
        return Flux.<Publisher<SummaryUpdate>>merge(1, fromClock, fromEffects.limitRate(SUMMARIES_IN_FLIGHT))
                .publishOn(thread)
                .concatMap(step -> step)
                .flatMap(this::publish, SUMMARIES_IN_FLIGHT)
                .doFinally(signal -> thread.dispose());
    }

    private Mono<SummaryUpdate> take(Delivery<Effect> delivery) {
        Effect effect = delivery.value();
        return registry.resolve(VersionId.of(effect.getName(), effect.getGeneration(), effect.getVersion()))
                .filter(version -> version.state() == State.RUNNING && !version.deleted() && !delivery.revoked())
                .flatMap(this::summaryOf)
                .switchIfEmpty(Mono.fromRunnable(delivery::acknowledge))
                .flatMap(summary -> Mono.justOrEmpty(summary.take(delivery)));
    }

    /** Attends to the versions that no effect is arriving for: those starting, stopped or stalled. */
    private Flux<SummaryUpdate> review() {
        if (open.values().removeIf(RunningSummary::releaseIfOver)) {
            ignoreFinishedSeries();
        }
        return Flux.fromIterable(registry.unfinished())
                .filter(version -> !version.queued())
                .filter(version -> subscription()
                        .owns(
                                version.effects(),
                                cluster.partition(
                                        version.effects(), version.id().place())))
                .concatMap(this::summaryOf)
                .concatMap(summary -> joinSeries(summary)
                        .concatWith(Mono.defer(() -> Mono.justOrEmpty(summary.review(giveUpAfter)))));
    }

    private void ignoreFinishedSeries() {
        Stream.of(Topic.SERIES, Topic.RECENT_SERIES)
                .filter(cluster::has)
                .forEach(series -> blobs.ignore(
                        series, key -> VersionId.ofKey(key).map(registry::over).orElse(true)));
    }

    /** A draw's series are in Kafka before its effect is. They are fetched a tick's worth at a time. */
    private Flux<SummaryUpdate> joinSeries(RunningSummary summary) {
        List<String> labels = summary.seriesAwaited();
        return labels.isEmpty()
                ? Flux.empty()
                : blobs.parts(summary.series(), summary.id().analysis(), labels, DrawSeries::getParts, parts -> parts)
                        .retryWhen(UNTIL_REACHABLE)
                        .doOnError(summary::failing)
                        .onErrorReturn(Map.of())
                        .publishOn(thread)
                        .flatMapIterable(summary::takeSeries);
    }

    private Mono<RunningSummary> summaryOf(Version version) {
        RunningSummary known = open.get(version.id());
        if (known != null && !known.revoked()) {
            return Mono.just(known);
        }
        RunningSummary summary = new RunningSummary(version, history, counters);
        open.put(version.id(), summary);
        return results.description(version)
                .retryWhen(UNTIL_REACHABLE)
                .map(summary::describedBy)
                .onErrorResume(unreadable -> Mono.just(summary.failing(unreadable)));
    }

    /** If Kafka will not take even the failure, the fault is not this version's, and the role stops. */
    private Mono<Void> publish(SummaryUpdate update) {
        return send(update).onErrorResume(refused -> send(SummaryUpdate.failed(update.id(), refused)));
    }

    private Mono<Void> send(SummaryUpdate update) {
        Summary summary = update.summary();
        VersionId id = update.id();
        if (summary.getState() == VersionState.RUNNING && summary.getDraws() * 2 == summary.getDrawsPlanned()) {
            // At a checkpoint the chains wait for this one, so no next one would make up for it.
            return sender.send(Topic.SUMMARIES, id.place(), id.key("running"), summary)
                    .retryWhen(UNTIL_REACHABLE);
        }
        if (summary.getState() == VersionState.RUNNING) {
            // If it is lost, the next one says more.
            return sender.stream(Topic.SUMMARIES, id.place(), id.key("running"), summary)
                    .onErrorComplete(UnreachableException.class);
        }
        return Mono.when(
                        Mono.justOrEmpty(update.drawsCsv()).flatMap(csv -> results.storeDraws(id, csv)),
                        Mono.justOrEmpty(update.whole()).flatMap(json -> results.storeSummary(id, json)))
                // Under its own key, so that compaction never puts a late running summary in its place.
                .then(sender.send(Topic.SUMMARIES, id.place(), id.key("final"), summary))
                .retryWhen(UNTIL_REACHABLE)
                .doOnSuccess(none -> {
                    counters.add(
                            Counters.Count.VERSIONS_COMPLETED, summary.getState() == VersionState.COMPLETE ? 1 : 0);
                    counters.add(Counters.Count.VERSIONS_FAILED, summary.getState() == VersionState.FAILED ? 1 : 0);
                });
    }
}
