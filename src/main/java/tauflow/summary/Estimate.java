package tauflow.summary;

/** A distribution's centre, spread and central 95% interval. */
public record Estimate(double mean, double sd, double median, double lower, double upper) {
    /** Summarises draws. The sd of one draw is NaN, and so is everything where there is none or any is NaN. */
    public static Estimate of(double[] draws) {
        double[] sorted = Samples.sorted(draws);
        return new Estimate(
                Samples.mean(draws),
                Math.sqrt(Samples.variance(draws)),
                Samples.quantile(sorted, 0.5),
                Samples.quantile(sorted, 0.025),
                Samples.quantile(sorted, 0.975));
    }

    public boolean covers(double value) {
        return lower <= value && value <= upper;
    }
}
