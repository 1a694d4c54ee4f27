package tauflow.summary;

import java.util.Arrays;
import java.util.OptionalDouble;
import tauflow.api.Internal;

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

    /** The gap between the values if there are exactly two different ones; otherwise empty. */
    @Internal
    public static OptionalDouble gapOfTwoValues(double[] values) {
        double[] distinct = Arrays.stream(values)
                .map(value -> value + 0.0)
                .distinct()
                .limit(3)
                .toArray();
        return distinct.length == 2 ? OptionalDouble.of(Math.abs(distinct[1] - distinct[0])) : OptionalDouble.empty();
    }

    /** Each size over their sum, or zeros if that is zero. */
    @Internal
    public static double[] shares(double[] sizes) {
        double total = Arrays.stream(sizes).sum();
        return Arrays.stream(sizes).map(size -> total > 0 ? size / total : 0).toArray();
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
