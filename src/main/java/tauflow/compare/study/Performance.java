package tauflow.compare.study;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import tauflow.compare.Interval;
import tauflow.summary.Samples;

/**
 * How an estimator did over replicates, with the Monte Carlo errors of Morris, White and Crowther (2019).
 *
 * @param replicates how many gave an estimate and an interval; only those are measured
 * @param esd the empirical standard deviation
 * @param width the intervals' mean width
 * @param posteriorSd the mean over the replicates that have one; NaN if none has
 */
public record Performance(
        int replicates,
        int failed,
        Measure bias,
        Measure esd,
        Measure mse,
        Measure coverage,
        double width,
        double posteriorSd) {

    public Performance(
            int replicates, int failed, Measure bias, Measure esd, Measure mse, Measure coverage, double width) {
        this(replicates, failed, bias, esd, mse, coverage, width, Double.NaN);
    }

    /** A figure and its Monte Carlo standard error. */
    public record Measure(double value, double error) {
        static Measure meanOf(DoubleStream terms) {
            double[] values = terms.toArray();
            return new Measure(Samples.mean(values), Math.sqrt(Samples.variance(values) / values.length));
        }
    }

    public static Performance of(List<Interval> all, double truth) {
        List<Interval> good = all.stream().filter(Interval::finite).toList();
        int count = good.size();
        double[] errors = good.stream().mapToDouble(one -> one.mean() - truth).toArray();
        Measure bias = Measure.meanOf(Arrays.stream(errors));
        double esd = Math.sqrt(Samples.variance(errors));
        // From the fourth moment, as weighting estimators are far from normal.
        Measure variance = Measure.meanOf(Arrays.stream(errors).map(e -> (e - bias.value()) * (e - bias.value())));
        double covered = (double) good.stream()
                        .filter(one -> one.lower() <= truth && truth <= one.upper())
                        .count()
                / count;
        return new Performance(
                count,
                all.size() - count,
                bias,
                new Measure(esd, variance.error() / (2 * esd)),
                Measure.meanOf(Arrays.stream(errors).map(error -> error * error)),
                new Measure(covered, Math.sqrt(covered * (1 - covered) / count)),
                Samples.mean(good.stream()
                        .mapToDouble(one -> one.upper() - one.lower())
                        .toArray()),
                good.stream()
                        .mapToDouble(Interval::sd)
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN));
    }
}
