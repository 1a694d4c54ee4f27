package tauflow.bart;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Standard normals above a positive bound, by Robert's (1995) exponential proposal. */
final class TruncatedNormal {
    private final ZigguratSampler.Exponential exponential;

    TruncatedNormal(UniformRandomProvider random) {
        exponential = ZigguratSampler.Exponential.of(random);
    }

    double above(double bound) {
        double rate = (bound + Math.sqrt(bound * bound + 4)) / 2;
        double value;
        do {
            value = bound + exponential.sample() / rate;
        } while (2 * exponential.sample() < (value - rate) * (value - rate));
        return value;
    }
}
