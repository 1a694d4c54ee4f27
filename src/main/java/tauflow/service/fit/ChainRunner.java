package tauflow.service.fit;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Consumer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.causal.Sampling;
import tauflow.estimator.GComputation;
import tauflow.law.fit.Fit;
import tauflow.messaging.VersionId;
import tauflow.service.Counters;
import tauflow.service.Notices;
import tauflow.service.Workers;
import tauflow.service.board.Version;

/** Runs one chain: its models advance together in short jobs, so the first draw leaves as soon as burn-in ends. */
@Singleton
@Requires(env = "fit")
final class ChainRunner {
    /** Rows times sweeps in one job: a few tens of milliseconds. */
    private static final int JOB_SIZE = 500_000;

    private static final int MOST_DRAWS_A_JOB = 16;
    private static final int BURN_IN_REPORTS = 20;

    private final Workers workers;
    private final ModelStore store;
    private final DrawSender drawSender;
    private final Notices notices;
    private final Counters counters;

    ChainRunner(Workers workers, ModelStore store, DrawSender drawSender, Notices notices, Counters counters) {
        this.workers = workers;
        this.store = store;
        this.drawSender = drawSender;
        this.notices = notices;
        this.counters = counters;
    }

    Mono<Void> run(Version version, GComputation computation, int chain) {
        Sampling sampling = computation.specification().sampling();
        if (chain < 0 || chain >= sampling.chains() || version.tidings().aggregated(chain) == sampling.drawsIn(chain)) {
            return Mono.empty();
        }
        return store.open(version.id(), computation, chain)
                .takeUntilOther(version.ended())
                .flatMap(fits -> {
                    int rows = computation.fits().stream()
                            .mapToInt(Fit::rows)
                            .max()
                            .orElse(1);
                    int sweepsAJob = Math.max(1, JOB_SIZE / rows);
                    int drawsAJob = Math.max(1, Math.min(MOST_DRAWS_A_JOB, sweepsAJob / sampling.thin()));
                    DrawSender.Outbox outbox = drawSender.open(version, chain, fits);
                    int draws = sampling.drawsIn(chain);
                    // The last draws wait until the models are stored, so that a complete version can always be reused.
                    Mono<Void> allButLast = burn(version.id(), chain, fits, sampling.burnIn(), sweepsAJob)
                            .thenMany(steps(draws, drawsAJob))
                            .concatMap(upTo -> inParallel(version.id(), fits, fit -> fit.drawUpTo(upTo))
                                    .then(upTo < draws ? outbox.sendUpTo(upTo) : Mono.empty()))
                            .then();
                    return allButLast
                            .thenReturn(true)
                            .takeUntilOther(version.ended())
                            .flatMap(drawn -> store.keep(version, fits)
                                    .then(outbox.sendUpTo(draws)
                                            .then(outbox.aggregated(draws))
                                            .takeUntilOther(version.ended())));
                });
    }

    private Mono<Void> burn(VersionId id, int chain, List<ChainDraws> fits, int burnIn, int sweepsAJob) {
        fits.forEach(fit -> counters.add(
                fit.sampled() ? Counters.Count.MODELS_FITTED : Counters.Count.MODELS_REUSED, fit.models()));
        return steps(fits.stream().anyMatch(ChainDraws::sampled) ? burnIn : 0, sweepsAJob)
                .concatMap(done -> inParallel(id, fits, fit -> fit.burn(sweepsAJob))
                        .thenReturn(BURN_IN_REPORTS * (long) done / burnIn))
                .concatWithValues((long) BURN_IN_REPORTS)
                .distinctUntilChanged()
                // Progress is only for show, so the chain neither waits for it nor minds its loss.
                .doOnNext(reports -> notices.burnIn(id, chain, (double) reports / BURN_IN_REPORTS)
                        .onErrorComplete()
                        .subscribe())
                .then();
    }

    /** The running totals of steps that add up to {@code total}. */
    private static Flux<Integer> steps(int total, int size) {
        return Flux.range(1, (int) (((long) total + size - 1) / size))
                .map(step -> (int) Math.min(total, (long) step * size));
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
