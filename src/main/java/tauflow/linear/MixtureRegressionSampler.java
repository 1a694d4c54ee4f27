package tauflow.linear;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.model.MixtureSampler;
import tauflow.model.ModelDraw;
import tauflow.model.RestorableSampler;

/** Gibbs sampling for a linear regression with mixture errors. */
final class MixtureRegressionSampler implements RestorableSampler {
    private final DesignMatrix design;
    private final double roughVariance;
    private final double responseUnit;
    private final ContinuousSampler normal;
    private final MixtureSampler errors;
    private final double[] coefficients;

    MixtureRegressionSampler(
            DesignMatrix design, double roughVariance, double responseUnit, UniformRandomProvider random) {
        this.design = design;
        this.roughVariance = roughVariance;
        this.responseUnit = responseUnit;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        errors = new MixtureSampler(design.rows(), roughVariance, random);
        coefficients = new double[design.coefficients()];
    }

    @Override
    public void restore(ModelDraw draw) {
        System.arraycopy(draw.coefficients(), 0, coefficients, 0, coefficients.length);
        errors.restore(draw, responseUnit);
        drawErrors();
    }

    @Override
    public void sweep() {
        new DesignMatrix(design.columns(), responseLess(errors.offsets()))
                .moments(errors.weights())
                .draw(roughVariance, normal, coefficients);
        drawErrors();
    }

    @Override
    public ModelDraw draw() {
        return errors.mixture(responseUnit).draw(new byte[0], coefficients);
    }

    private void drawErrors() {
        double[] fitted = new double[design.rows()];
        design.predict(coefficients, fitted);
        errors.update(responseLess(fitted));
    }

    private double[] responseLess(double[] values) {
        double[] rest = new double[values.length];
        Arrays.setAll(rest, row -> design.response()[row] - values[row]);
        return rest;
    }
}
