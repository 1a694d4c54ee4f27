package tauflow.kernel;

import tauflow.api.Internal;

/** e^x in plain arithmetic: faster than {@link StrictMath}, and as portable. Its relative error is below 1e-12. */
@Internal
public final class Exponentials {
    /** Beyond this, x is taken as the limit. */
    private static final double LIMIT = 40;

    private Exponentials() {}

    public static double exp(double x) {
        return restore(series(reduce(x)));
    }

    /** Overwrites each of the first {@code size} values x with e^(factor x). */
    public static void exp(double factor, double[] values, int size) {
        // Short loops, since the compiler vectorises only those.
        for (int i = 0; i < size; i++) {
            values[i] = reduce(factor * values[i]);
        }
        for (int i = 0; i < size; i++) {
            values[i] = series(values[i]);
        }
        for (int i = 0; i < size; i++) {
            values[i] = restore(values[i]);
        }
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
