package tauflow.bart;

import org.apache.commons.rng.UniformRandomProvider;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;

/** How a response scatters about its fit, in steps, for a sampler that keeps each row's residual. */
interface Noise {
    static Noise continuous(Likelihood likelihood, VariancePrior prior, int rows, UniformRandomProvider random) {
        return likelihood.mixture()
                ? new MixtureNoise(prior, rows, random)
                : new ContinuousNoise(likelihood, prior, rows, random);
    }

    /** A draw of the model whose noise this is. */
    default ModelDraw draw(Forest forest, double[] coefficients, double step) {
        return new ModelDraw(forest.pack(), coefficients, Math.sqrt(variance()) * step);
    }

    /** Draws the noise's own unknowns. A latent response is one of them, so this may change the residuals. */
    void update(double[] residuals);

    /** Takes up a draw's own unknowns, and draws those of each row. */
    default void restore(ModelDraw draw, double step, double[] residuals) {
        update(residuals);
    }

    /** The variance of a row of weight 1. */
    double variance();

    double[] weights();

    /** Whether every weight is always 1. */
    boolean unweighted();
}
