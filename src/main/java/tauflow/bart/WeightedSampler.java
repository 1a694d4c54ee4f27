package tauflow.bart;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.RestorableSampler;

/** BART with t errors or mixture errors: each row is normal, given a weight and perhaps an offset. */
final class WeightedSampler implements RestorableSampler {
    private final double[] target;
    private final double[] misfit;
    private final WeightedResiduals residuals;
    private final ForestSampler forest;
    private final Noise errors;
    private final double step;
    private final boolean shifted;

    WeightedSampler(BartModel.Setup setup, Likelihood likelihood, UniformRandomProvider random) {
        target = setup.target().clone();
        shifted = likelihood.mixture();
        misfit = new double[target.length];
        residuals = new WeightedResiduals(target.length);
        forest = new ForestSampler(setup.bins(), setup.forestPrior(), residuals, random);
        errors = Noise.continuous(likelihood, setup.variancePrior(), target.length, random);
        step = setup.scale().step();
    }

    @Override
    public void restore(ModelDraw draw) {
        forest.restore(Forest.unpack(draw.trees()));
        Arrays.setAll(misfit, row -> target[row] - residuals.fit(row));
        errors.restore(draw, step, misfit);
        takeOffsets();
    }

    @Override
    public void sweep() {
        residuals.aim(target, errors.weights());
        forest.sweep(errors.variance());
        Arrays.setAll(misfit, row -> target[row] - residuals.fit(row));
        errors.update(misfit);
        takeOffsets();
    }

    private void takeOffsets() {
        if (shifted) {
            Arrays.setAll(target, row -> residuals.fit(row) + misfit[row]);
        }
    }

    @Override
    public ModelDraw draw() {
        return errors.draw(Forest.of(forest.roots()), new double[0], step);
    }
}
