package tauflow.bart;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.model.ModelDraw;
import tauflow.model.RestorableSampler;

/** BART with normal errors. */
final class NormalSampler implements RestorableSampler {
    private final EqualResiduals residuals;
    private final ForestSampler forest;
    private final DoubleUnaryOperator variancePosterior;
    private final double step;
    private double variance;

    NormalSampler(BartModel.Setup setup, UniformRandomProvider random) {
        residuals = new EqualResiduals(
                Arrays.stream(setup.target()).mapToInt(y -> (int) Math.round(y)).toArray());
        forest = new ForestSampler(setup.bins(), setup.forestPrior(), residuals, random);
        variancePosterior = setup.variancePrior().posterior(setup.target().length, random);
        variance = setup.variancePrior().start();
        step = setup.scale().step();
    }

    @Override
    public void restore(ModelDraw draw) {
        forest.restore(Forest.unpack(draw.trees()));
        variance = draw.sigma() * draw.sigma() / (step * step);
    }

    @Override
    public void sweep() {
        forest.sweep(variance);
        variance = variancePosterior.applyAsDouble(residuals.sumOfSquares());
    }

    @Override
    public ModelDraw draw() {
        return new ModelDraw(Forest.of(forest.roots()).pack(), new double[0], Math.sqrt(variance) * step);
    }
}
