package tauflow.bart;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.RestorableSampler;

/** BART with t errors, as a scale mixture of normals. */
final class StudentSampler implements RestorableSampler {
    private final double[] target;
    private final double[] misfit;
    private final WeightedResiduals residuals;
    private final ForestSampler forest;
    private final ContinuousNoise errors;
    private final double step;

    StudentSampler(BartModel.Setup setup, Likelihood likelihood, UniformRandomProvider random) {
        target = setup.target();
        misfit = new double[target.length];
        residuals = new WeightedResiduals(target.length);
        forest = new ForestSampler(setup.bins(), setup.forestPrior(), residuals, random);
        errors = new ContinuousNoise(likelihood, setup.variancePrior(), target.length, random);
        step = setup.scale().step();
    }

    @Override
    public void restore(ModelDraw draw) {
        forest.restore(Forest.unpack(draw.trees()));
        Arrays.setAll(misfit, row -> target[row] - residuals.fit(row));
        errors.restore(draw, step, misfit);
    }

    @Override
    public void sweep() {
        residuals.aim(target, errors.weights());
        forest.sweep(errors.variance());
        Arrays.setAll(misfit, row -> target[row] - residuals.fit(row));
        errors.update(misfit);
    }

    @Override
    public ModelDraw draw() {
        return new ModelDraw(Forest.of(forest.roots()).pack(), new double[0], Math.sqrt(errors.variance()) * step);
    }
}
