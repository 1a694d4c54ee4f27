package tauflow.bart;

/** How a response scatters about its fit, in steps, for a sampler that keeps each row's residual. */
interface Noise {
    /** Draws the noise's own unknowns. A latent response is one of them, so this may change the residuals. */
    void update(double[] residuals);

    /** The variance of a row of weight 1. */
    double variance();

    double[] weights();

    /** Whether every weight is always 1. */
    boolean unweighted();
}
