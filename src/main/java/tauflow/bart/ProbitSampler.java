package tauflow.bart;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.model.ModelDraw;
import tauflow.model.RestorableSampler;

/** Probit BART, by the latent normals of Albert and Chib (1993). */
final class ProbitSampler implements RestorableSampler {
    private static final double VARIANCE = (double) StepScale.STEPS_IN_PROBIT * StepScale.STEPS_IN_PROBIT;

    private final EqualResiduals residuals;
    private final ForestSampler forest;
    private final TruncatedNormal truncated;
    /** +1 where the response is 1, and -1 where it is 0. */
    private final int[] signs;

    private final int offset;

    ProbitSampler(BartModel.Setup setup, UniformRandomProvider random) {
        signs = Arrays.stream(setup.target()).mapToInt(y -> y > 0 ? 1 : -1).toArray();
        residuals = new EqualResiduals(new int[signs.length]);
        forest = new ForestSampler(setup.bins(), setup.forestPrior(), residuals, random);
        truncated = new TruncatedNormal(random);
        offset = (int) Math.round(setup.scale().centre() * StepScale.STEPS_IN_PROBIT);
    }

    @Override
    public void restore(ModelDraw draw) {
        forest.restore(Forest.unpack(draw.trees()));
    }

    @Override
    public void sweep() {
        residuals.redraw(this::latentResidual);
        forest.sweep(VARIANCE);
    }

    private int latentResidual(int row, int fit) {
        double bound = -signs[row] * (offset + fit) * (1.0 / StepScale.STEPS_IN_PROBIT);
        return signs[row] * (int) (truncated.above(bound) * StepScale.STEPS_IN_PROBIT);
    }

    @Override
    public ModelDraw draw() {
        return new ModelDraw(Forest.of(forest.roots()).pack(), new double[0], 1);
    }
}
