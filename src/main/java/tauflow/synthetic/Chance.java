package tauflow.synthetic;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.random.Key;

/** The random draws that generators need, the same on every platform. */
public final class Chance {
    private final UniformRandomProvider random;
    private final ContinuousSampler normal;

    public Chance(Key key) {
        random = key.stream();
        normal = ZigguratSampler.NormalizedGaussian.of(random);
    }

    public double uniform() {
        return random.nextDouble();
    }

    public double normal() {
        return normal.sample();
    }

    /** Student's t with 3 degrees of freedom. */
    double t3() {
        double squares = 0;
        for (int i = 0; i < 3; i++) {
            double draw = normal();
            squares += draw * draw;
        }
        return normal() / Math.sqrt(squares / 3);
    }

    boolean withProbability(double probability) {
        return uniform() < probability;
    }

    /** True with probability Φ(index). */
    boolean probit(double index) {
        return normal() < index;
    }

    /** An index, with probability in proportion to its weight. */
    int among(double... weights) {
        double left = uniform() * Arrays.stream(weights).sum();
        int index = 0;
        while (index < weights.length - 1 && left >= weights[index]) {
            left -= weights[index++];
        }
        return index;
    }
}
