package tauflow.bart;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.model.MixtureSampler;
import tauflow.model.ModelDraw;

/** Mixture errors. The residuals that it is given, and leaves, are net of their components' means. */
final class MixtureNoise implements Noise {
    private final MixtureSampler sampler;
    private final double variance;

    MixtureNoise(VariancePrior prior, int rows, UniformRandomProvider random) {
        variance = prior.start();
        sampler = new MixtureSampler(rows, variance, random);
    }

    @Override
    public void update(double[] residuals) {
        double[] offsets = sampler.offsets();
        Arrays.setAll(residuals, row -> residuals[row] + offsets[row]);
        sampler.update(residuals);
        Arrays.setAll(residuals, row -> residuals[row] - offsets[row]);
    }

    @Override
    public void restore(ModelDraw draw, double step, double[] residuals) {
        sampler.restore(draw, step);
        update(residuals);
    }

    @Override
    public ModelDraw draw(Forest forest, double[] coefficients, double step) {
        return sampler.mixture(step).draw(forest.pack(), coefficients);
    }

    @Override
    public double variance() {
        return variance;
    }

    @Override
    public double[] weights() {
        return sampler.weights();
    }

    @Override
    public boolean unweighted() {
        return false;
    }
}
