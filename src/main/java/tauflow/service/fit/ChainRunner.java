package tauflow.service.fit;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.causal.Checkpoints;
import tauflow.causal.Sampling;
import tauflow.estimator.GComputation;
import tauflow.law.fit.Fit;
import tauflow.messaging.VersionId;
import tauflow.service.Counters;
import tauflow.service.ModelShares;
import tauflow.service.Notices;
import tauflow.service.Workers;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;

/** Runs one chain: its models advance together in short jobs, so the first draw leaves as soon as burn-in ends. */
@Singleton
@Requires(env = "fit")
final class ChainRunner {
    /** Rows times sweeps in one job: a few tens of milliseconds. */
    private static final int JOB_SIZE = 500_000;

    private static final int MOST_DRAWS_A_JOB = 16;
    private static final int BURN_IN_REPORTS = 20;

    private final Registry registry;
    private final Workers workers;
    private final ModelStore store;
    private final DrawSender drawSender;
    private final Notices notices;
    private final Counters counters;

    ChainRunner(
            Registry registry,
            Workers workers,
            ModelStore store,
            DrawSender drawSender,
            Notices notices,
            Counters counters) {
        this.registry = registry;
        this.workers = workers;
        this.store = store;
        this.drawSender = drawSender;
        this.notices = notices;
        this.counters = counters;
    }

    /** Takes a chain to the first checkpoint. It completes when the aggregator has those draws. */
    Mono<Void> begin(Version version, GComputation computation, Samplers samplers) {
        Sampling sampling = computation.specification().sampling();
        return samplers.chain() < 0 || samplers.chain() >= sampling.chains()
                ? Mono.empty()
                : advance(version, computation, samplers, 0);
    }

    /** Takes it to each further checkpoint that the aggregator asks for. */
    Mono<Void> goOn(Version version, GComputation computation, Samplers samplers) {
        Checkpoints checkpoints = new Checkpoints(computation.specification().sampling());
        boolean known = samplers.chain() >= 0
                && samplers.chain() < checkpoints.sampling().chains();
        return Flux.range(1, known ? checkpoints.last() : 0)
                .concatMap(checkpoint -> registry.when(
                                version.id().name(),
                                () -> !version.wanted()
                                        || version.status().planned() >= checkpoints.drawsBy(checkpoint))
                        .then(Mono.defer(() -> advance(version, computation, samplers, checkpoint))))
                .then();
    }

    private Mono<Void> advance(Version version, GComputation computation, Samplers samplers, int checkpoint) {
        Sampling sampling = computation.specification().sampling();
        int chain = samplers.chain();
        int first = new Checkpoints(sampling).drawsBy(checkpoint - 1, chain);
        int end = new Checkpoints(sampling).drawsBy(checkpoint, chain);
        ModelShares shares = samplers.divide(computation);
        if (!version.wanted() || version.status().aggregated(chain) >= end || samplers.share() >= shares.count()) {
            return Mono.empty();
        }
        int rows =
                shares.fits(samplers.share()).stream().mapToInt(Fit::rows).max().orElse(1);
        int sweepsAJob = Math.max(1, JOB_SIZE / rows);
        int drawsAJob = Math.max(1, Math.min(MOST_DRAWS_A_JOB, sweepsAJob / sampling.thin()));
        CompletableFuture<Void> stored = new CompletableFuture<>();
        return store.open(version, first, samplers, shares, checkpoint, Mono.fromFuture(stored, true))
                .takeUntilOther(version.ended())
                .flatMap(fits -> {
                    fits.forEach(fit -> counters.add(
                            fit.sampled() ? Counters.Count.MODELS_FITTED : Counters.Count.MODELS_REUSED,
                            checkpoint == 0 ? fit.models() : 0));
                    DrawSender.Outbox outbox = drawSender.open(version, samplers, shares.count(), first, fits);
                    // The last draws wait until the models are stored, so that a complete version can always be reused.
                    Mono<Void> allButLast = burn(version.id(), samplers, fits, sweepsAJob)
                            .thenMany(steps(end - first, drawsAJob).map(made -> first + made.intValue()))
                            .concatMap(upTo -> inParallel(version.id(), fits, fit -> fit.drawUpTo(upTo))
                                    .then(upTo < end ? outbox.sendUpTo(upTo) : Mono.empty()))
                            .then();
                    return allButLast
                            .thenReturn(true)
                            .takeUntilOther(version.ended())
                            .flatMap(drawn -> store.keep(version, fits)
                                    .doFinally(signal -> stored.complete(null))
                                    .then(outbox.sendUpTo(end)
                                            .then(outbox.aggregated(end))
                                            .takeUntilOther(version.ended())));
                })
                .doFinally(signal -> stored.complete(null));
    }

    private Mono<Void> burn(VersionId id, Samplers samplers, List<ChainDraws> fits, int sweepsAJob) {
        long sweeps = fits.stream().mapToLong(ChainDraws::sweepsToBurn).max().orElse(0);
        return steps(sweeps, sweepsAJob)
                .concatMap(done ->
                        inParallel(id, fits, fit -> fit.burn(sweepsAJob)).thenReturn(BURN_IN_REPORTS * done / sweeps))
                .concatWithValues((long) BURN_IN_REPORTS)
                .distinctUntilChanged()
                .filter(reports -> samplers.share() == 0)
                // Progress is only displayed, so the chain does not wait for it and ignores a failure to send it.
                .doOnNext(reports -> notices.burnIn(id, samplers.chain(), (double) reports / BURN_IN_REPORTS)
                        .onErrorComplete()
                        .subscribe())
                .then();
    }

    /** The running totals of steps that add up to {@code total}. */
    private static Flux<Long> steps(long total, int size) {
        return Flux.range(1, Math.toIntExact((total + size - 1) / size))
                .map(step -> Math.min(total, (long) step * size));
    }

    private Mono<Void> inParallel(VersionId id, List<ChainDraws> fits, Consumer<ChainDraws> work) {
        return Flux.fromIterable(fits)
                .filter(ChainDraws::sampled)
                .flatMap(fit -> workers.run(id.analysis(), () -> {
                    work.accept(fit);
                    return fit;
                }))
                .then();
    }
}
