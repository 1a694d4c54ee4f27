package tauflow.compare.weighting;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Status;
import tauflow.compare.Method;
import tauflow.compare.Parallel;
import tauflow.error.DataException;
import tauflow.random.Key;

/**
 * IPTW and TMLE for one cohort. Each wave's contrast is among the people known to be alive at it, with dropout as
 * censoring, and waves are pooled by the share alive. Safe to share between threads.
 */
public final class Weighting {
    private final int people;
    private final boolean targeted;
    private final double[] shareDue;
    private final List<Fitted> waves = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Pooled estimate;

    /**
     * Fits the cohort itself.
     *
     * @param targeted whether to compute TMLE, which costs more than IPTW
     * @throws DataException if the cohort admits no estimate
     */
    public Weighting(Cohort cohort, boolean targeted) {
        this.people = cohort.people();
        this.targeted = targeted;
        Cohort sorted = Canonical.sorted(cohort);
        shareDue = IntStream.rangeClosed(0, cohort.lastWave())
                .mapToDouble(wave -> (double) cohort.where(person -> cohort.due(wave, person)).length / people)
                .toArray();
        Pooled sum = Pooled.NOTHING;
        try {
            for (int wave = 1; wave <= sorted.lastWave(); wave++) {
                Survivors table = Survivors.at(wave, sorted);
                if (table.hasContrast() && !sorted.wave(wave).outcome().measured()) {
                    warnings.add("The outcome was not measured at wave " + wave + ", which is left out.");
                } else if (table.hasContrast()) {
                    WaveRegressions regressions = new WaveRegressions();
                    Fitted fitted = new Fitted(table, regressions, Propensities.fit(table, regressions));
                    sum = sum.plus(alive(table), Iptw.contrast(table, fitted.propensities()), tmle(fitted));
                    waves.add(fitted);
                    warn(fitted, sorted);
                } else {
                    warnings.add(
                            "Wave " + wave + " has no newly exposed person, or no unexposed one, and is left out.");
                }
            }
        } catch (NoEstimate failure) {
            throw new DataException("IPTW and TMLE cannot be computed: " + failure.getMessage(), failure);
        }
        if (waves.isEmpty()) {
            throw new DataException("no wave has both a newly exposed person and an unexposed one");
        }
        estimate = sum;
    }

    /** IPTW's estimate and interval, and TMLE's, which are NaN unless it was asked for. */
    public record Result(Bootstrapped iptw, Bootstrapped tmle) {
        public Bootstrapped of(Method method) {
            return method == Method.TMLE ? tmle : iptw;
        }
    }

    /**
     * Resamples people. The result is the same on any number of threads.
     *
     * @param progress told of each finished resample, from any thread
     */
    public Result bootstrap(int resamples, long seed, int threads, Runnable progress) {
        Key key = Key.of(seed).and("bootstrap");
        double[] iptw = new double[resamples];
        double[] tmle = new double[resamples];
        Parallel.forEach(resamples, threads, resample -> {
            Pooled pooled = resample(drawPeople(key.and(resample)));
            iptw[resample] = pooled.iptw();
            tmle[resample] = pooled.tmle();
            progress.run();
        });
        return new Result(Bootstrapped.of(estimate.iptw(), iptw), Bootstrapped.of(estimate.tmle(), tmle));
    }

    /** The IPTW weights of everyone who enters some wave's contrast. */
    public DoubleSummaryStatistics weights(boolean stabilised) {
        return waves.stream()
                .flatMapToDouble(wave -> Iptw.weights(wave.propensities(), stabilised))
                .summaryStatistics();
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** A resample fails if it lacks a wave that the cohort has, since it would then estimate something else. */
    Pooled resample(int[] times) {
        Pooled sum = Pooled.NOTHING;
        try {
            for (Fitted wave : waves) {
                Survivors table = wave.table().resample(times);
                if (!table.hasContrast()) {
                    return Pooled.NOTHING;
                }
                WaveRegressions regressions = wave.regressions().warm();
                Fitted fitted = new Fitted(table, regressions, Propensities.fit(table, regressions));
                sum = sum.plus(alive(table), Iptw.contrast(table, fitted.propensities()), tmleOrNaN(fitted));
            }
            return sum;
        } catch (NoEstimate failure) {
            return Pooled.NOTHING;
        }
    }

    /** How many would be alive at a table's wave, were everyone due. */
    private double alive(Survivors table) {
        return table.total() / shareDue[table.wave()];
    }

    private int[] drawPeople(Key key) {
        UniformRandomProvider random = key.stream();
        int[] times = new int[people];
        for (int draw = 0; draw < people; draw++) {
            times[random.nextInt(people)]++;
        }
        return times;
    }

    private double tmle(Fitted wave) {
        return targeted ? Tmle.contrast(wave.table(), wave.propensities(), wave.regressions()) : Double.NaN;
    }

    /** TMLE's failure in a resample is not IPTW's. */
    private double tmleOrNaN(Fitted wave) {
        try {
            return tmle(wave);
        } catch (NoEstimate failure) {
            return Double.NaN;
        }
    }

    private void warn(Fitted fitted, Cohort cohort) {
        int wave = fitted.table().wave();
        String where = "At wave " + wave + ", ";
        int unknown = cohort.where(
                        person -> cohort.due(wave, person) && cohort.wave(wave).status()[person] == Status.UNKNOWN)
                .length;
        if (shareDue[wave] < 1) {
            warnings.add(
                    where
                            + "IPTW and TMLE describe only the people who are due, and do not adjust for how late joiners differ.");
        }
        if (unknown > 0) {
            warnings.add(where + "IPTW and TMLE leave out " + unknown
                    + " of unknown vital status, and do not adjust for their dropout.");
        }
        if (fitted.propensities().certain() > 0) {
            warnings.add(
                    where + "the logistic model gives " + fitted.propensities().certain()
                            + " of those at risk a probability of exposure of 0 or 1. IPTW cannot stand for such people, and"
                            + " TMLE extrapolates to them.");
        }
    }

    private record Fitted(Survivors table, WaveRegressions regressions, Propensities propensities) {}

    /** Sums over waves of each contrast times the number alive. With no wave, both estimates are NaN. */
    record Pooled(double alive, double iptwSum, double tmleSum) {
        static final Pooled NOTHING = new Pooled(0, 0, 0);

        Pooled plus(double count, double iptw, double tmle) {
            return new Pooled(alive + count, iptwSum + count * iptw, tmleSum + count * tmle);
        }

        double iptw() {
            return iptwSum / alive;
        }

        double tmle() {
            return tmleSum / alive;
        }
    }
}
