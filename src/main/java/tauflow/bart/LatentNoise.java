package tauflow.bart;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/** The latent normals behind a binary response (Albert and Chib 1993). Residuals must start at zero, as the fit does. */
final class LatentNoise implements Noise {
    private final double[] response;
    private final double offset;
    private final TruncatedNormal truncated;
    private final double[] latent;
    private final double[] weights;

    LatentNoise(BartModel.Setup setup, UniformRandomProvider random) {
        response = setup.target();
        offset = setup.scale().centre();
        truncated = new TruncatedNormal(random);
        latent = new double[response.length];
        weights = new double[response.length];
        Arrays.fill(weights, 1);
    }

    @Override
    public void update(double[] residuals) {
        for (int row = 0; row < latent.length; row++) {
            double fit = latent[row] - residuals[row];
            int sign = response[row] > 0 ? 1 : -1;
            residuals[row] = sign
                    * StepScale.STEPS_IN_PROBIT
                    * truncated.above(-sign * (offset + fit / StepScale.STEPS_IN_PROBIT));
            latent[row] = fit + residuals[row];
        }
    }

    @Override
    public double variance() {
        return (double) StepScale.STEPS_IN_PROBIT * StepScale.STEPS_IN_PROBIT;
    }

    @Override
    public boolean unweighted() {
        return true;
    }

    @Override
    public double[] weights() {
        return weights;
    }
}
