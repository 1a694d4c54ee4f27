package tauflow.bart;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.Sampler;

/** Gibbs sampling for {@link EffectForest}. A draw has e's trees and then f's, and their coefficients in that order. */
final class EffectSampler implements Sampler {
    private final SlopedForestSampler prognosis;
    private final SlopedForestSampler effect;
    private final Noise noise;
    private final double[] residuals;
    private final double step;

    EffectSampler(
            BartModel.Setup setup,
            SlopedForest prognosis,
            SlopedForest effect,
            Likelihood likelihood,
            UniformRandomProvider random) {
        this.prognosis = new SlopedForestSampler(prognosis, random);
        this.effect = new SlopedForestSampler(effect, random);
        int rows = setup.target().length;
        step = setup.scale().step();
        if (likelihood.binary()) {
            noise = new LatentNoise(setup, random);
            residuals = new double[rows];
            noise.update(residuals);
        } else {
            noise = Noise.continuous(likelihood, setup.variancePrior(), rows, random);
            residuals = setup.target().clone();
        }
    }

    /** Before the first sweep, takes up an earlier draw, of which these are the two functions. */
    void restore(ModelDraw draw, SlopedForest.Draw ofPrognosis, SlopedForest.Draw ofEffect) {
        prognosis.restore(ofPrognosis, residuals);
        effect.restore(ofEffect, residuals);
        noise.restore(draw, step, residuals);
    }

    @Override
    public void sweep() {
        prognosis.sweep(residuals, noise);
        effect.sweep(residuals, noise);
        noise.update(residuals);
    }

    @Override
    public ModelDraw draw() {
        List<SlopedForest.Draw> both = List.of(effect.draw(), prognosis.draw());
        return noise.draw(
                Forest.join(both.stream().map(SlopedForest.Draw::forest).toList()),
                both.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.coefficients()))
                        .toArray(),
                step);
    }
}
