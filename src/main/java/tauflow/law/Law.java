package tauflow.law;

import java.util.List;
import tauflow.api.Internal;
import tauflow.law.block.Variable;
import tauflow.model.ErrorLaw;
import tauflow.model.Likelihood;
import tauflow.model.Scatter;
import tauflow.model.Surface;
import tauflow.random.Key;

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

    /** Were someone both to die and to have the event in a wave, the chance that death comes first. */
    default double deathFirst(int wave) {
        return 1;
    }

    /** π_R. */
    Chance response(int wave);

    /** The models of the W that were measured, in causal order. */
    List<Confounder> confounders(int wave);

    /** Just before a wave's exposure, writes into a block whatever later models read of the chance of it. */
    default void recordPropensity(Variable exposure, int wave, float[][] features) {}

    ExposureLaw exposure(Variable exposure, int wave);

    /** μ_Y and σ. */
    Mean outcome(Variable outcome, int wave);

    /** How much higher μ_Y would be if this wave's known exposure were 1. */
    Surface lift(Variable outcome, Variable exposure, int wave);

    /**
     * A response's mean less its field's origin, and the scale of its errors.
     *
     * @param errors as they were fitted
     * @param scatter as they are simulated
     */
    record Mean(Surface surface, double sigma, Likelihood likelihood, ErrorLaw errors, Scatter scatter) {
        public Mean(Surface surface, double sigma, Likelihood likelihood, ErrorLaw errors) {
            this(surface, sigma, likelihood, errors, errors::add);
        }
        /** With normal or t errors. */
        public Mean(Surface surface, double sigma, Likelihood likelihood) {
            this(surface, sigma, likelihood, ErrorLaw.symmetric(likelihood, sigma));
        }

        /** Writes {@code mean} plus noise. */
        public void addNoise(float[] mean, Key key, float[] noise, float[] out) {
            scatter.draw(mean, key, noise, out);
        }
    }
}
