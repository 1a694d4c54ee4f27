package tauflow.estimand.sums;

import tauflow.api.Internal;

/**
 * The people who would be alive under both of two regimes.
 *
 * @param share P, of everyone
 * @param first their mean outcome under the first regime
 */
@Internal
public record AlwaysSurvivors(double share, double first, double second) {
    public double effect() {
        return first - second;
    }

    /** P, and its share of each regime's survivors. */
    public record Shares(double ofEveryone, double ofFirst, double ofSecond) {}
}
