package tauflow.linear;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.RestorableSampler;

/** Gibbs sampling for a linear regression. t errors are a scale mixture of normals (Geweke 1993). */
final class RegressionSampler implements RestorableSampler {
    /** σ² has the weight of one observation, whose error was a tenth of the response's sd. */
    private static final double PRIOR_SQUARES = 0.01;

    private final DesignMatrix design;
    private final Likelihood likelihood;
    private final double responseUnit;
    private final ContinuousSampler normal;
    private final ContinuousSampler varianceChiSquare;
    private final ContinuousSampler weightChiSquare;
    private final double[] coefficients;
    private DesignMatrix.Moments moments;
    private double variance = 1;

    RegressionSampler(DesignMatrix design, Likelihood likelihood, double responseUnit, UniformRandomProvider random) {
        this.design = design;
        this.likelihood = likelihood;
        this.responseUnit = responseUnit;
        moments = design.moments(design.columns()[0]);
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        varianceChiSquare = chiSquare(random, design.rows() + 1);
        weightChiSquare = likelihood.heavyTailed() ? chiSquare(random, likelihood.degreesOfFreedom() + 1) : () -> 1;
        coefficients = new double[design.coefficients()];
    }

    @Override
    public void restore(ModelDraw draw) {
        System.arraycopy(draw.coefficients(), 0, coefficients, 0, coefficients.length);
        variance = draw.sigma() * draw.sigma() / (responseUnit * responseUnit);
        if (likelihood.heavyTailed()) {
            moments = design.moments(drawWeights());
        }
    }

    @Override
    public void sweep() {
        moments.draw(variance, normal, coefficients);
        variance = (PRIOR_SQUARES + moments.residualSquares(coefficients)) / varianceChiSquare.sample();
        if (likelihood.heavyTailed()) {
            moments = design.moments(drawWeights());
        }
    }

    @Override
    public ModelDraw draw() {
        return new ModelDraw(new byte[0], coefficients.clone(), responseUnit * Math.sqrt(variance));
    }

    private double[] drawWeights() {
        double[] weights = new double[design.rows()];
        design.predict(coefficients, weights);
        for (int row = 0; row < weights.length; row++) {
            double error = design.response()[row] - weights[row];
            weights[row] = weightChiSquare.sample() / (likelihood.degreesOfFreedom() + error * error / variance);
        }
        return weights;
    }

    private static ContinuousSampler chiSquare(UniformRandomProvider random, double degreesOfFreedom) {
        return AhrensDieterMarsagliaTsangGammaSampler.of(random, degreesOfFreedom / 2, 2);
    }
}
