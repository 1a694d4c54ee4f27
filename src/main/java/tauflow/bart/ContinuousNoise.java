package tauflow.bart;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;

/** The state of a continuous response's errors: σ², and for t errors each row's weight in the scale mixture. */
final class ContinuousNoise implements Noise {
    private final Likelihood likelihood;
    private final DoubleUnaryOperator variancePosterior;
    private final ContinuousSampler mixing;
    private final double[] weights;
    private double variance;

    ContinuousNoise(Likelihood likelihood, VariancePrior prior, int rows, UniformRandomProvider random) {
        this.likelihood = likelihood;
        variancePosterior = prior.posterior(rows, random);
        mixing = likelihood.heavyTailed()
                ? AhrensDieterMarsagliaTsangGammaSampler.of(random, (likelihood.degreesOfFreedom() + 1) / 2, 2)
                : () -> 1;
        weights = new double[rows];
        Arrays.fill(weights, 1);
        variance = prior.start();
    }

    @Override
    public void update(double[] residuals) {
        double sumOfSquares = 0;
        for (int row = 0; row < weights.length; row++) {
            double residual = residuals[row];
            if (likelihood.heavyTailed()) {
                weights[row] = mixing.sample() / (likelihood.degreesOfFreedom() + residual * residual / variance);
            }
            sumOfSquares += weights[row] * residual * residual;
        }
        variance = variancePosterior.applyAsDouble(sumOfSquares);
    }

    @Override
    public void restore(ModelDraw draw, double step, double[] residuals) {
        variance = draw.sigma() * draw.sigma() / (step * step);
        update(residuals);
    }

    @Override
    public double variance() {
        return variance;
    }

    @Override
    public boolean unweighted() {
        return !likelihood.heavyTailed();
    }

    @Override
    public double[] weights() {
        return weights;
    }
}
