package tauflow.estimand.sums;

import java.util.Arrays;
import tauflow.api.Internal;
import tauflow.kernel.Terms;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.random.Pool;
import tauflow.simulator.Purpose;

/** How a regime's survivors' outcomes are spread at one wave, noise included: all that the bounds need. */
@Internal
public final class Spread {
    private static final int BINS = 256;
    private static final int SDS_EACH_WAY = 5;
    /** The bounds take their centre from all the pseudo-people, so about this many are enough for the spread. */
    private static final int ENOUGH = 4096;

    private final boolean binary;
    private final float binsAUnit;
    private final int stride;
    private final double[] weight;
    private final double[] sum;
    private final int[] bins;
    private int added;

    Spread(Simulation simulation, int wave, int pseudoPeople) {
        binary = !simulation.scale().linear();
        binsAUnit = (float) (BINS
                / (2 * SDS_EACH_WAY * simulation.simulator().outcomeSd(simulation.outcome(), wave) + Float.MIN_NORMAL));
        stride = Math.max(1, pseudoPeople / ENOUGH);
        weight = new double[binary ? 0 : BINS];
        sum = new double[weight.length];
        bins = new int[Surface.BLOCK / stride + 1];
    }

    /**
     * Adds a block. Each outcome gains or loses the whole of ξ with the chances given.
     *
     * @param outcomes as drawn, less their origin
     */
    public void add(
            float[] weights,
            float[] outcomes,
            float[] into,
            float[] outOf,
            float[] confounding,
            Key key,
            float[] scratch) {
        if (binary) {
            return;
        }
        Pool.UNIFORM.fill(key.and(Purpose.OVERRULED), scratch);
        int first = added++ % stride;
        for (int i = first; i < weights.length; i += stride) {
            // No branch on the random numbers, as it would often be mispredicted.
            int gains = Terms.above(into[i], scratch[i]);
            int loses = Terms.above(outOf[i], 1 - scratch[i]) & ~gains;
            scratch[i] = outcomes[i] + (float) (loses - gains) * confounding[i];
        }
        // Apart, as many processors read nothing further until they know where each earlier write goes.
        for (int i = first, k = 0; i < weights.length; i += stride) {
            bins[k++] = Math.max(0, Math.min(BINS - 1, (int) (scratch[i] * binsAUnit + BINS / 2f)));
        }
        for (int i = first, k = 0; i < weights.length; i += stride, k++) {
            weight[bins[k]] += weights[i];
            sum[bins[k]] += weights[i] * scratch[i];
        }
    }

    void add(Spread other) {
        Arrays.setAll(weight, bin -> weight[bin] + other.weight[bin]);
        Arrays.setAll(sum, bin -> sum[bin] + other.sum[bin]);
    }

    /** The mean of the lowest, or the highest, share of the survivors, whose own mean is given. */
    public double extreme(double mean, double share, boolean lowest) {
        if (!(share < 1)) {
            return mean;
        }
        if (binary) {
            return lowest ? Math.max(0, 1 - (1 - mean) / share) : Math.min(1, mean / share);
        }
        double all = Arrays.stream(weight).sum();
        double wanted = share * all;
        double taken = 0;
        for (int k = 0; k < BINS && wanted > 0; k++) {
            int bin = lowest ? k : BINS - 1 - k;
            taken += weight[bin] > wanted ? sum[bin] * wanted / weight[bin] : sum[bin];
            wanted -= weight[bin];
        }
        return mean + (taken / share - Arrays.stream(sum).sum()) / all;
    }
}
