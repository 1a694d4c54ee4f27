package tauflow.causal;

import java.util.List;
import tauflow.model.Likelihood;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.random.Pool;

/** The distribution of the observed data under one regime: one posterior draw of every model, wave by wave. */
interface Law {
    /** π_S. */
    Chance survival(int wave);

    /** π_R. */
    Chance response(int wave);

    /** The models of W, in causal order. */
    List<Confounder> confounders(int wave);

    /** π_Z. */
    Chance exposure(int wave);

    /** μ_Y and σ. */
    Mean outcome(int wave);

    /** μ_Y(z = 1) - μ_Y(z = 0), for people unexposed until this wave. */
    Surface lift(int wave);

    /** A response's mean less its field's origin, and the scale of its errors. */
    record Mean(Surface surface, double sigma, Likelihood likelihood) {
        /** Writes {@code mean} plus noise. */
        void addNoise(float[] mean, Key key, float[] noise, float[] out) {
            Pool.errors(likelihood.degreesOfFreedom()).fill(key, noise);
            float scale = (float) sigma;
            for (int i = 0; i < out.length; i++) {
                out[i] = mean[i] + scale * noise[i];
            }
        }
    }
}
