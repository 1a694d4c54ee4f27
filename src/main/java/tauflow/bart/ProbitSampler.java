package tauflow.bart;

import org.apache.commons.rng.UniformRandomProvider;
import tauflow.model.ModelDraw;
import tauflow.model.RestorableSampler;

/** Probit BART, by the latent normals of Albert and Chib (1993). */
final class ProbitSampler implements RestorableSampler {
    private static final double VARIANCE = (double) StepScale.STEPS_IN_PROBIT * StepScale.STEPS_IN_PROBIT;

    private final EqualResiduals residuals;
    private final ForestSampler forest;
    private final LatentNormals latent;

    ProbitSampler(BartModel.Setup setup, UniformRandomProvider random) {
        residuals = new EqualResiduals(new int[setup.target().length]);
        forest = new ForestSampler(setup.bins(), setup.forestPrior(), residuals, random);
        latent = new LatentNormals(setup, random);
    }

    @Override
    public void restore(ModelDraw draw) {
        forest.restore(Forest.unpack(draw.trees()));
    }

    @Override
    public void sweep() {
        residuals.redraw(latent::draw);
        forest.sweep(VARIANCE);
    }

    @Override
    public ModelDraw draw() {
        return new ModelDraw(Forest.of(forest.roots()).pack(), new double[0], 1);
    }
}
