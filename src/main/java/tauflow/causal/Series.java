package tauflow.causal;

import org.jspecify.annotations.Nullable;

/**
 * One measure over the waves, in one posterior draw: a regime's own, or its contrast with a reference.
 *
 * @param reference null for a regime's own
 * @param byWave from wave 0 on; NaN where the measure does not apply, as at a wave with no outcome
 */
public record Series(String regime, @Nullable String reference, Measure measure, double[] byWave) {
    public double last() {
        return byWave[byWave.length - 1];
    }
}
