package tauflow.causal;

import org.jspecify.annotations.Nullable;

/**
 * One measure over the waves, in one posterior draw: a regime's own, or its contrast with a reference.
 *
 * @param reference null for a regime's own
 * @param byWave from wave 0 on; NaN where the measure does not apply, as at a wave with no outcome
 */
public record Series(String regime, @Nullable String reference, Measure measure, double[] byWave) {
    /** In the place of a regime's name, marks a single value that stands beside τ, and is pooled as τ is. */
    public static final String TAU = "";

    /** The names of the two sides of the paper's question and of a lasting effect. */
    public static final String EXPOSED = "exposed";

    public static final String UNEXPOSED = "unexposed";

    public static Series besideTau(Measure measure, double value) {
        return new Series(TAU, null, measure, new double[] {value});
    }

    public double last() {
        return byWave[byWave.length - 1];
    }
}
