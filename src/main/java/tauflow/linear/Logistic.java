package tauflow.linear;

import tauflow.kernel.Exponentials;

/** The logistic function in plain arithmetic: faster than {@link StrictMath}, and as portable. */
public final class Logistic {
    private Logistic() {}

    /** The probability for these log odds, with a relative error below 1e-12 within ±40. */
    public static double expit(double logOdds) {
        return 1 / (1 + Exponentials.exp(-logOdds));
    }

    public static double logit(double probability) {
        return StrictMath.log(probability / (1 - probability));
    }

    /** Overwrites the first {@code size} log odds with their probabilities. */
    public static void expit(double[] values, int size) {
        Exponentials.exp(-1, values, size);
        for (int i = 0; i < size; i++) {
            values[i] = 1 / (1 + values[i]);
        }
    }

    /** The sum of log(1 + e^x) over the values. */
    static double sumOfSoftplus(double[] values) {
        double sum = 0;
        double product = 1;
        for (int i = 0; i < values.length; i++) {
            double size = Math.abs(values[i]);
            sum += (values[i] + size) / 2;
            product *= 1 + Exponentials.exp(-size);
            // Each factor is at most 2, so one logarithm serves hundreds of rows.
            if (product > 1e300) {
                sum += StrictMath.log(product);
                product = 1;
            }
        }
        return sum + StrictMath.log(product);
    }
}
