package tauflow.bart;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * How a response maps to the fixed-point steps that forests count in: value = centre + steps × step.
 */
record StepScale(double centre, double step) {
    /** The steps in a continuous response's range, which BART scales to [-0.5, 0.5]. */
    static final int STEPS_IN_RANGE = 1 << 19;

    /** The steps in one standard deviation of a probit's latent normal. */
    static final int STEPS_IN_PROBIT = 1 << 16;

    static StepScale continuous(double[] response) {
        double lowest = Arrays.stream(response).min().orElseThrow();
        double highest = Arrays.stream(response).max().orElseThrow();
        return new StepScale(lowest / 2 + highest / 2, (highest - lowest) / STEPS_IN_RANGE);
    }

    /** Centred on Φ⁻¹(share of ones), rounded to a step so that no platform's last bit matters. */
    static StepScale probit(double[] response) {
        double share = Arrays.stream(response).average().orElseThrow();
        double offset = NormalDistribution.of(0, 1).inverseCumulativeProbability(share);
        return new StepScale(Math.rint(offset * STEPS_IN_PROBIT) / STEPS_IN_PROBIT, 1.0 / STEPS_IN_PROBIT);
    }

    double[] steps(double[] values) {
        return Arrays.stream(values).map(value -> (value - centre) / step).toArray();
    }
}
