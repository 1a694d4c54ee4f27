package tauflow.bart;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * A scaled inverse-χ² prior on σ², in squared steps.
 *
 * @param start where a chain's σ² begins
 */
record VariancePrior(double degreesOfFreedom, double scale, double start) {
    /** The 0.1 quantile of χ² with 3 degrees of freedom. */
    private static final double CHI_SQUARED_TENTH = 0.5843743741551835;

    /** Three degrees of freedom, with the 0.9 quantile at a rough estimate of the variance. */
    static VariancePrior below(double estimate) {
        // An exact fit would leave σ at zero; one step is as fine as a forest can resolve.
        double variance = Math.max(1, estimate);
        return new VariancePrior(3, variance * CHI_SQUARED_TENTH / 3, variance);
    }

    /** Draws σ² given the weighted sum of squares of some rows. */
    DoubleUnaryOperator posterior(int rows, UniformRandomProvider random) {
        ContinuousSampler chiSquared =
                AhrensDieterMarsagliaTsangGammaSampler.of(random, (degreesOfFreedom + rows) / 2, 2);
        return sumOfSquares -> (degreesOfFreedom * scale + sumOfSquares) / chiSquared.sample();
    }
}
