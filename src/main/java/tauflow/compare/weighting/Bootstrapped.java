package tauflow.compare.weighting;

import java.util.Arrays;
import tauflow.compare.Interval;
import tauflow.summary.Estimate;

/**
 * An estimate with its 95% percentile bootstrap interval.
 *
 * @param lower NaN where fewer than two resamples gave an estimate, and likewise {@code upper}
 * @param failed how many of the resamples gave no estimate
 */
public record Bootstrapped(double estimate, double lower, double upper, int resamples, int failed) {
    static Bootstrapped of(double estimate, double[] resampled) {
        double[] good = Arrays.stream(resampled).filter(Double::isFinite).toArray();
        Estimate spread = Estimate.of(good.length < 2 ? new double[0] : good);
        return new Bootstrapped(
                estimate, spread.lower(), spread.upper(), resampled.length, resampled.length - good.length);
    }

    public Interval interval() {
        return new Interval(estimate, lower, upper);
    }
}
