package tauflow.bart;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.Sampler;

/** Gibbs sampling for {@link EffectForest}. A draw has e's trees, then f's, and e's constant as its coefficient. */
final class EffectSampler implements Sampler {
    /** The constant's prior sd is half of the outcome's range. */
    private static final double CONSTANT_SD = 0.5 * Scale.STEPS_IN_RANGE;

    private final double[] outcome;
    private final double[] centredExposure;
    private final WeightedResiduals prognosisFit;
    private final WeightedResiduals effectFit;
    private final ForestSampler prognosis;
    private final ForestSampler effect;
    private final Errors errors;
    private final ContinuousSampler normal;
    private final double step;
    private final double[] target;
    private final double[] weights;
    private double constant;

    EffectSampler(
            BartModel.Setup setup,
            Bins effectBins,
            ForestPrior effectPrior,
            double[] centredExposure,
            Likelihood likelihood,
            UniformRandomProvider random) {
        this.centredExposure = centredExposure;
        outcome = setup.target();
        prognosisFit = new WeightedResiduals(outcome.length);
        effectFit = new WeightedResiduals(outcome.length);
        prognosis = new ForestSampler(setup.bins(), setup.forestPrior(), prognosisFit, random);
        effect = new ForestSampler(effectBins, effectPrior, effectFit, random);
        errors = new Errors(likelihood, setup.variancePrior(), outcome.length, random);
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        step = setup.scale().step();
        target = new double[outcome.length];
        weights = new double[outcome.length];
    }

    @Override
    public void sweep() {
        Arrays.setAll(target, row -> outcome[row] - effectPart(row));
        prognosisFit.aim(target, errors.weights());
        prognosis.sweep(errors.variance());

        // Dividing through by z - p makes e an ordinary weighted regression.
        for (int row = 0; row < outcome.length; row++) {
            double multiplier = centredExposure[row];
            weights[row] = errors.weights()[row] * multiplier * multiplier;
            target[row] = multiplier == 0 ? 0 : (outcome[row] - prognosisFit.fit(row)) / multiplier - constant;
        }
        effectFit.aim(target, weights);
        effect.sweep(errors.variance());

        double weight = effectFit.totalWeight() + errors.variance() / (CONSTANT_SD * CONSTANT_SD);
        double pull = effectFit.totalPull() + effectFit.totalWeight() * constant;
        constant = pull / weight + Math.sqrt(errors.variance() / weight) * normal.sample();
        errors.update(row -> outcome[row] - prognosisFit.fit(row) - effectPart(row));
    }

    private double effectPart(int row) {
        return centredExposure[row] * (constant + effectFit.fit(row));
    }

    @Override
    public ModelDraw draw() {
        Node[] roots = Stream.of(effect.roots(), prognosis.roots())
                .flatMap(Arrays::stream)
                .toArray(Node[]::new);
        return new ModelDraw(Forest.of(roots).pack(), new double[] {constant}, Math.sqrt(errors.variance()) * step);
    }
}
