package tauflow.compare;

import tauflow.summary.Estimate;

/** A point estimate and its 95% interval. */
public record Interval(double mean, double lower, double upper) {
    /** What a method gives where it fails. */
    public static final Interval NONE = new Interval(Double.NaN, Double.NaN, Double.NaN);

    public static Interval of(double[] draws) {
        Estimate estimate = Estimate.of(draws);
        return new Interval(estimate.mean(), estimate.lower(), estimate.upper());
    }

    public boolean finite() {
        return Double.isFinite(mean) && Double.isFinite(lower) && Double.isFinite(upper);
    }
}
