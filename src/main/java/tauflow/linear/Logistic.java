package tauflow.linear;

/** The logistic function in plain arithmetic: faster than {@link StrictMath}, and as portable. */
public final class Logistic {
    /** Beyond this the probability is within 5e-18 of its limit. */
    private static final double LIMIT = 40;

    private Logistic() {}

    /** The probability for these log odds, with a relative error below 1e-12 within the limit. */
    public static double expit(double logOdds) {
        return 1 / (1 + exp(-logOdds));
    }

    public static double logit(double probability) {
        return StrictMath.log(probability / (1 - probability));
    }

    /** Overwrites the first {@code size} log odds with their probabilities. */
    public static void expit(double[] values, int size) {
        // Short loops, since the compiler vectorises only those.
        for (int i = 0; i < size; i++) {
            values[i] = reduce(-values[i]);
        }
        for (int i = 0; i < size; i++) {
            values[i] = series(values[i]);
        }
        for (int i = 0; i < size; i++) {
            values[i] = 1 / (1 + restore(values[i]));
        }
    }

    /** The sum of log(1 + e^x) over the values. */
    static double sumOfSoftplus(double[] values) {
        double sum = 0;
        double product = 1;
        for (int i = 0; i < values.length; i++) {
            double size = Math.abs(values[i]);
            sum += (values[i] + size) / 2;
            product *= 1 + exp(-size);
            // Each factor is at most 2, so one logarithm serves hundreds of rows.
            if (product > 1e300) {
                sum += StrictMath.log(product);
                product = 1;
            }
        }
        return sum + StrictMath.log(product);
    }

    private static double exp(double x) {
        return restore(series(reduce(x)));
    }

    private static double reduce(double x) {
        return Math.max(-LIMIT, Math.min(LIMIT, x)) * (1.0 / 1024);
    }

    private static double series(double x) {
        double tail = 1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720 + x * (1.0 / 5040)));
        return 1 + x * (1 + x * (0.5 + x * (1.0 / 6 + x * tail)));
    }

    private static double restore(double root) {
        return power32(power32(root));
    }

    private static double power32(double x) {
        double square = x * x;
        double fourth = square * square;
        double eighth = fourth * fourth;
        double sixteenth = eighth * eighth;
        return sixteenth * sixteenth;
    }
}
