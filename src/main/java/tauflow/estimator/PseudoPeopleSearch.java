package tauflow.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Measure;
import tauflow.causal.Sampling;
import tauflow.causal.Series;
import tauflow.estimand.Effects;
import tauflow.law.fit.Chain;
import tauflow.law.fit.Fit;
import tauflow.model.ModelDraw;
import tauflow.model.Surface;
import tauflow.summary.Samples;

/**
 * Finds the fewest pseudo-people whose noise is a small part of the posterior variance. A short chain of its own measures
 * both. Noise falls as one over their number, or faster once they outnumber the cohort, so a long way is measured again.
 */
final class PseudoPeopleSearch {
    /** No real chain has this number, so the pilot has random streams of its own. */
    static final int PILOT = -1;

    private static final int BURN_IN = 200;
    private static final int DRAWS = 64;
    private static final int THIN = 4;
    private static final double EFFECT_NOISE = 0.02;
    /** Of the means on either side, whose noise cancels in an effect. It widens their intervals by 5%. */
    private static final double MEAN_NOISE = 0.1;
    /** The pilot knows a ratio of variances to about a quarter. */
    private static final double MARGIN = 1.5;

    private static final int STRIDE = 8;
    private static final int MOST = 200 * Surface.BLOCK;

    private PseudoPeopleSearch() {}

    /** Each outcome's effects in a draw, on two independent sets of pseudo-people. */
    @FunctionalInterface
    interface Trial {
        List<List<Effects>> twice(int draw, List<ModelDraw> parts, int pseudoPeople);
    }

    static int find(List<Fit> fits, int fewest, Trial trial) {
        List<List<List<ModelDraw>>> byFit = (ForkJoinTask.inForkJoinPool() ? fits.parallelStream() : fits.stream())
                .map(PseudoPeopleSearch::pilot)
                .toList();
        List<List<ModelDraw>> draws = IntStream.range(0, DRAWS)
                .mapToObj(draw -> byFit.stream()
                        .flatMap(ofFit -> ofFit.get(draw).stream())
                        .toList())
                .toList();
        for (int size = fewest; ; size *= STRIDE) {
            int enough = enough(draws, size, trial);
            if (enough <= STRIDE * size) {
                return Math.max(size, enough);
            }
        }
    }

    private static int enough(List<List<ModelDraw>> draws, int size, Trial trial) {
        List<List<List<Effects>>> pairs = IntStream.range(0, DRAWS)
                .mapToObj(draw -> trial.twice(draw, draws.get(draw), size))
                .toList();
        double forEffects = size * noiseShare(pairs, PseudoPeopleSearch::effects) * MARGIN / EFFECT_NOISE;
        double forMeans =
                size * noiseShare(pairs, one -> DoubleStream.of(one.meanExposed(), one.meanUnexposed())) / MEAN_NOISE;
        double enough = Math.max(Math.min(MOST, forEffects), Math.min(Sampling.DEFAULTS.pseudoPeople(), forMeans));
        return (int) Math.ceil(enough / Surface.BLOCK) * Surface.BLOCK;
    }

    private static List<List<ModelDraw>> pilot(Fit fit) {
        Chain chain = fit.start(PILOT);
        chain.run(BURN_IN);
        return Stream.generate(() -> chain.after(THIN)).limit(DRAWS).toList();
    }

    /** τ, each subgroup's, and each contrast of regimes at the last wave. */
    private static DoubleStream effects(Effects draw) {
        DoubleStream contrasts = draw.series().stream()
                .filter(series -> series.reference() != null
                        && List.of(Measure.ALWAYS_SURVIVORS, Measure.RISK, Measure.ALIVE)
                                .contains(series.measure()))
                .mapToDouble(Series::last);
        return Stream.of(DoubleStream.of(draw.tau()), Arrays.stream(draw.subgroups()), contrasts)
                .flatMapToDouble(part -> part);
    }

    /** The noisiest quantity's noise, as a share of its posterior variance. */
    private static double noiseShare(List<List<List<Effects>>> pairs, Function<Effects, DoubleStream> quantities) {
        double[][] first = pairs.stream()
                .map(pair -> pair.get(0).stream().flatMapToDouble(quantities).toArray())
                .toArray(double[][]::new);
        double[][] second = pairs.stream()
                .map(pair -> pair.get(1).stream().flatMapToDouble(quantities).toArray())
                .toArray(double[][]::new);
        double worst = 0;
        for (int quantity = 0; quantity < first[0].length; quantity++) {
            double[] means = new double[DRAWS];
            double noise = 0;
            for (int draw = 0; draw < DRAWS; draw++) {
                double gap = first[draw][quantity] - second[draw][quantity];
                means[draw] = first[draw][quantity] - gap / 2;
                noise += gap * gap / 2 / DRAWS;
            }
            // A quantity that is undefined, or has no noise, asks for nobody.
            if (noise > 0) {
                worst = Math.max(worst, noise / Math.max(0, Samples.variance(means) - noise / 2));
            }
        }
        return worst;
    }
}
