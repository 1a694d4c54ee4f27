package tauflow.summary;

import java.util.Arrays;

/** Moments and quantiles, as R defines them. */
public final class Samples {
    private Samples() {}

    public static double mean(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        double rough = sum / values.length;
        // A second pass makes the mean of equal values exactly that value.
        double remainder = 0;
        for (double value : values) {
            remainder += value - rough;
        }
        return Double.isFinite(rough) ? rough + remainder / values.length : rough;
    }

    /** With n - 1 as the divisor; NaN for fewer than two values. */
    public static double variance(double[] values) {
        double mean = mean(values);
        double squares = 0;
        for (double value : values) {
            squares += (value - mean) * (value - mean);
        }
        return values.length < 2 ? Double.NaN : squares / (values.length - 1);
    }

    public static double[] sorted(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted;
    }

    /** Hyndman and Fan's type 7, R's default. NaN if there is no value, or any is NaN. */
    public static double quantile(double[] sorted, double share) {
        if (sorted.length == 0 || Double.isNaN(sorted[sorted.length - 1])) {
            return Double.NaN;
        }
        double position = (sorted.length - 1) * share;
        int below = (int) position;
        double fraction = position - below;
        return fraction == 0 || sorted[below] == sorted[below + 1]
                ? sorted[below]
                : (1 - fraction) * sorted[below] + fraction * sorted[below + 1];
    }
}
