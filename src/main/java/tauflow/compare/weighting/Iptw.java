package tauflow.compare.weighting;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Inverse probability weighting for exposure and attrition (Cole and Hernán 2008), with normalised weights.
 *
 * <p>A stabilising numerator given past exposure alone is the same for all who follow a regime. It changes the
 * weights' range, but cancels from the estimate.
 */
final class Iptw {
    private Iptw() {}

    static double contrast(Survivors table, Propensities propensities) {
        return mean(table, propensities.exposed()) - mean(table, propensities.unexposed());
    }

    /** The weights of everyone who enters the contrast. */
    static DoubleStream weights(Propensities propensities, boolean stabilised) {
        return Stream.of(propensities.exposed(), propensities.unexposed())
                .flatMapToDouble(regime -> Arrays.stream(regime.followed())
                        .filter(probability -> probability > 0)
                        .map(probability -> (stabilised ? regime.marginal() : 1) / probability));
    }

    private static double mean(Survivors table, RegimeFollowers regime) {
        double[] followed = regime.followed();
        double sum = 0;
        double total = 0;
        for (int row = 0; row < followed.length; row++) {
            if (followed[row] > 0) {
                double weight = table.counts()[row] / followed[row];
                sum += weight * table.outcome()[row];
                total += weight;
            }
        }
        return sum / total;
    }
}
