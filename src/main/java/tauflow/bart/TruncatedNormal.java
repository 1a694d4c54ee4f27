package tauflow.bart;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Standard normals above a bound: by plain rejection, or in the tail by Robert's (1995) exponential proposal. */
final class TruncatedNormal {
    private final ZigguratSampler.NormalizedGaussian normal;
    private final ZigguratSampler.Exponential exponential;

    TruncatedNormal(UniformRandomProvider random) {
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        exponential = ZigguratSampler.Exponential.of(random);
    }

    double above(double bound) {
        if (bound >= 0) {
            return tail(bound);
        }
        double value;
        do {
            value = normal.sample();
        } while (value <= bound);
        return value;
    }

    private double tail(double bound) {
        double rate = (bound + Math.sqrt(bound * bound + 4)) / 2;
        double value;
        do {
            value = bound + exponential.sample() / rate;
        } while (2 * exponential.sample() < (value - rate) * (value - rate));
        return value;
    }
}
