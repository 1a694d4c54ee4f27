package tauflow.compare;

import tauflow.summary.Estimate;

/**
 * A point estimate and its 95% interval.
 *
 * @param sd the posterior's; NaN where there is none
 */
public record Interval(double mean, double lower, double upper, double sd) {
    /** What a method gives where it fails. */
    public static final Interval NONE = new Interval(Double.NaN, Double.NaN, Double.NaN);

    public Interval(double mean, double lower, double upper) {
        this(mean, lower, upper, Double.NaN);
    }

    public static Interval of(double[] draws) {
        Estimate estimate = Estimate.of(draws);
        return new Interval(estimate.mean(), estimate.lower(), estimate.upper(), estimate.sd());
    }

    public boolean finite() {
        return Double.isFinite(mean) && Double.isFinite(lower) && Double.isFinite(upper);
    }
}
