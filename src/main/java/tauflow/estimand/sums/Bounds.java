package tauflow.estimand.sums;

import tauflow.api.Internal;

/** What the always-survivors' effect lies between whatever Δ is (Zhang and Rubin 2003). */
@Internal
public record Bounds(double low, double high) {
    /**
     * Takes the always-survivors as the lowest of one side and the highest of the other.
     *
     * @param both P, on the scale of each side's {@code alive}
     */
    public static Bounds of(Side first, Side second, double both) {
        return new Bounds(
                first.extreme(both, true) - second.extreme(both, false),
                first.extreme(both, false) - second.extreme(both, true));
    }

    /** One regime's survivors. */
    public record Side(double alive, double mean, Spread spread) {
        double extreme(double both, boolean lowest) {
            return spread.extreme(mean, both / alive, lowest);
        }
    }
}
