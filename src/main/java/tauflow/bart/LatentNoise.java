package tauflow.bart;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.kernel.RowSet;

/** The latent normals behind a binary response (Albert and Chib 1993). Residuals must start at zero, as the fit does. */
final class LatentNoise implements Noise {
    private final LatentNormals normals;
    private final double[] latent;
    private final int[] fits;
    private final int[] drawn;
    private final double[] weights;

    LatentNoise(BartModel.Setup setup, UniformRandomProvider random) {
        normals = new LatentNormals(setup, random);
        latent = new double[setup.target().length];
        fits = new int[RowSet.padded(latent.length)];
        drawn = new int[fits.length];
        weights = new double[latent.length];
        Arrays.fill(weights, 1);
    }

    @Override
    public void update(double[] residuals) {
        for (int row = 0; row < latent.length; row++) {
            fits[row] = (int) (latent[row] - residuals[row]);
        }
        normals.draw(fits, drawn);
        for (int row = 0; row < latent.length; row++) {
            latent[row] += drawn[row] - residuals[row];
            residuals[row] = drawn[row];
        }
    }

    /** A row's fit, in steps. */
    double fit(int row, double[] residuals) {
        return latent[row] - residuals[row];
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
