package tauflow.bart;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;

/**
 * Linero's (2018) prior: the p predictors' shares are Dirichlet(α / p), and α / (α + p) is Beta(1/2, 1), here on a grid of its
 * quantiles. A tree whose rule has no cut point left is ruled out, as one with an empty leaf is, which keeps the shares conjugate.
 */
final class SparseChoice implements PredictorChoice {
    static final int GRID = 20;
    /** Shares that are learnt from the first, arbitrary trees would shut out predictors that have not yet been tried. */
    private static final int WARM_UP = 100;
    /** Trees change slowly, and an update costs about a small cohort's sweep. */
    private static final int SWEEPS_AN_UPDATE = 10;

    private final UniformRandomProvider random;
    /** Those with a cut point. */
    private final int[] candidates;

    private final double[] shares;
    private final double[] cumulative;
    private int sweepsToUpdate = WARM_UP;

    SparseChoice(Bins bins, UniformRandomProvider random) {
        this.random = random;
        candidates = IntStream.range(0, bins.predictors())
                .filter(p -> bins.cuts(p).length > 0)
                .toArray();
        shares = new double[bins.predictors()];
        cumulative = new double[candidates.length];
        share(predictor -> 1);
    }

    /** α / p, at a point of the grid. */
    static double concentration(int point) {
        double quantile = (point + 0.5) / GRID;
        return quantile * quantile / (1 - quantile * quantile);
    }

    @Override
    public int draw(TreeNode node) {
        return candidates[pick(cumulative)];
    }

    @Override
    public double chance(TreeNode node, int predictor) {
        return shares[predictor];
    }

    @Override
    public void update(TreeNode[] roots) {
        if (--sweepsToUpdate == 0) {
            restore(roots);
        }
    }

    /** Draws α with the shares integrated out, and then the shares, so that the trees are all the state there is. */
    @Override
    public void restore(TreeNode[] roots) {
        sweepsToUpdate = SWEEPS_AN_UPDATE;
        int[] splits = new int[shares.length];
        Arrays.stream(roots).forEach(root -> root.countSplits(splits));
        double[] logs = IntStream.range(0, GRID)
                .mapToDouble(point -> logChance(splits, concentration(point)))
                .toArray();
        double highest = Arrays.stream(logs).max().orElseThrow();
        double[] chances =
                Arrays.stream(logs).map(log -> StrictMath.exp(log - highest)).toArray();
        for (int point = 1; point < GRID; point++) {
            chances[point] += chances[point - 1];
        }
        double each = concentration(pick(chances));
        // The floor keeps shares that underflow from all being zero.
        share(predictor -> Math.max(
                1e-200,
                AhrensDieterMarsagliaTsangGammaSampler.of(random, each + splits[predictor], 1)
                        .sample()));
    }

    /** The Dirichlet-multinomial's. */
    private double logChance(int[] splits, double each) {
        double log = 0;
        double product = 1;
        int all = 0;
        for (int count : splits) {
            for (int k = 0; k < count; k++) {
                product *= (each + k) / (each * candidates.length + all++);
                if (product < 1e-200) {
                    log += StrictMath.log(product);
                    product = 1;
                }
            }
        }
        return log + StrictMath.log(product);
    }

    private void share(IntToDoubleFunction size) {
        double total = 0;
        for (int k = 0; k < candidates.length; k++) {
            shares[candidates[k]] = size.applyAsDouble(candidates[k]);
            total += shares[candidates[k]];
            cumulative[k] = total;
        }
        for (int predictor : candidates) {
            shares[predictor] /= total;
        }
    }

    private int pick(double[] runningTotals) {
        int found = Arrays.binarySearch(runningTotals, random.nextDouble() * runningTotals[runningTotals.length - 1]);
        return Math.min(runningTotals.length - 1, found < 0 ? -found - 1 : found);
    }
}
