package tauflow.draft;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Summaries of numbers that may have blanks, which are NaN. So is a summary of too few. */
final class Statistics {
    private Statistics() {}

    static double quantile(double[] numbers, double share) {
        double[] sorted =
                Arrays.stream(numbers).filter(Double::isFinite).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : sorted[(int) Math.round(share * (sorted.length - 1))];
    }

    static double median(double[] numbers) {
        return quantile(numbers, 0.5);
    }

    static double mean(double[] numbers) {
        return Arrays.stream(numbers).filter(Double::isFinite).average().orElse(Double.NaN);
    }

    static double sd(double[] numbers) {
        double mean = mean(numbers);
        return Math.sqrt(
                mean(Arrays.stream(numbers).map(x -> (x - mean) * (x - mean)).toArray()));
    }

    /** Spearman's, so that a logarithm restates its number. */
    static double correlation(double[] first, double[] second) {
        int[] both = IntStream.range(0, first.length)
                .filter(k -> Double.isFinite(first[k] + second[k]))
                .toArray();
        double[] x = ranks(Arrays.stream(both).mapToDouble(k -> first[k]).toArray());
        double[] y = ranks(Arrays.stream(both).mapToDouble(k -> second[k]).toArray());
        double product =
                mean(IntStream.range(0, x.length).mapToDouble(k -> x[k] * y[k]).toArray());
        double spread = sd(x) * sd(y);
        return both.length < 5 || spread == 0 ? Double.NaN : (product - mean(x) * mean(y)) / spread;
    }

    /** Ties share a rank. */
    private static double[] ranks(double[] numbers) {
        double[] sorted = Arrays.stream(numbers).sorted().toArray();
        return Arrays.stream(numbers).map(x -> Arrays.binarySearch(sorted, x)).toArray();
    }

    /** Whether two columns could be one thing measured twice. */
    static boolean alike(double[] first, double[] second) {
        double ratio = sd(first) / sd(second);
        return correlation(first, second) > 0.2
                && ratio > 0.25
                && ratio < 4
                && Math.abs(mean(first) - mean(second)) < 4 * Math.max(sd(first), sd(second));
    }

    /** Equal but for the rounding of a file. */
    static boolean near(double first, double second) {
        return Math.abs(first - second) <= 1e-4 * (1 + Math.abs(first));
    }
}
