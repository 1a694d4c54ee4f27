package tauflow.summary;

import java.util.Arrays;

/**
 * Convergence diagnostics of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). Each is NaN where the draws
 * cannot give it: they are constant, not all finite, or too few.
 *
 * @param rhat the larger of the rank-normalised split R-hats of the draws and of their distances from the median
 * @param essTail the smaller of the effective sample sizes of the 5% and 95% quantiles
 * @param mcse the Monte Carlo standard error of the mean
 */
public record Diagnostics(double rhat, double essBulk, double essTail, double mcse) {
    private static final Diagnostics UNDEFINED = new Diagnostics(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    /** Diagnoses chains of equal length, each in the order drawn. */
    public static Diagnostics of(double[][] chains) {
        if (Arrays.stream(chains).anyMatch(chain -> chain.length != chains[0].length)) {
            throw new IllegalArgumentException("chains must have equal lengths");
        }
        double[] all = Arrays.stream(chains).flatMapToDouble(Arrays::stream).toArray();
        if (all.length == 0 || chains[0].length < 4 || !Arrays.stream(all).allMatch(Double::isFinite)) {
            return UNDEFINED;
        }
        double[] sorted = Samples.sorted(all);
        double median = Samples.quantile(sorted, 0.5);
        SplitChains halves = SplitChains.of(chains);
        SplitChains scores = halves.normalScores();
        SplitChains folded = halves.map(draw -> Math.abs(draw - median)).normalScores();
        return new Diagnostics(
                Math.max(scores.rhat(), folded.rhat()),
                scores.effectiveSize(),
                Math.min(quantileSize(halves, sorted, 0.05), quantileSize(halves, sorted, 0.95)),
                Math.sqrt(Samples.variance(all) / halves.effectiveSize()));
    }

    private static double quantileSize(SplitChains halves, double[] sorted, double share) {
        double quantile = Samples.quantile(sorted, share);
        return halves.map(draw -> draw <= quantile ? 1 : 0).effectiveSize();
    }
}
