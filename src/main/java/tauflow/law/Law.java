package tauflow.law;

import java.util.List;
import tauflow.api.Internal;
import tauflow.model.Likelihood;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.random.Pool;

/**
 * The distribution of the observed data: one posterior draw of every model, wave by wave. Ask it only of what was
 * measured. One thread at a time may use it.
 */
@Internal
public interface Law {
    /** The same law, for people whose exposures are known. */
    Law given(KnownExposures known);

    /** π_S. */
    Chance survival(int wave);

    /** π_R. */
    Chance response(int wave);

    /** The models of the W that were measured, in causal order. */
    List<Confounder> confounders(int wave);

    ExposureLaw exposure(int wave);

    /** μ_Y and σ. */
    Mean outcome(int wave);

    /** How much higher μ_Y would be if this wave's known exposure were 1. */
    Surface lift(int wave);

    /** A response's mean less its field's origin, and the scale of its errors. */
    record Mean(Surface surface, double sigma, Likelihood likelihood) {
        /** Writes {@code mean} plus noise. */
        public void addNoise(float[] mean, Key key, float[] noise, float[] out) {
            Pool.errors(likelihood.degreesOfFreedom()).fill(key, noise);
            float scale = (float) sigma;
            for (int i = 0; i < out.length; i++) {
                out[i] = mean[i] + scale * noise[i];
            }
        }
    }
}
