package tauflow.estimand.survivors;

import tauflow.api.Internal;

/**
 * The people who would be alive under both of two regimes.
 *
 * @param share P, of everyone
 * @param first their mean outcome under the first regime
 */
@Internal
public record AlwaysSurvivors(double share, double first, double second) {
    /** P / p: their share of one regime's survivors, where P = p q + ρ (min(p, q) - p q). It takes counts of people. */
    public static double among(double alive, double otherAlive, double everyone, double monotonicity) {
        return monotonicity * Math.min(1, otherAlive / alive) + (1 - monotonicity) * otherAlive / everyone;
    }

    public double effect() {
        return first - second;
    }
}
