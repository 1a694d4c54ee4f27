package tauflow.bart;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.kernel.BlockKernels;
import tauflow.model.Binding;
import tauflow.model.Predictions;
import tauflow.model.Sampler;
import tauflow.model.Surface;
import tauflow.model.Training;

/** The chance of exposure, estimated before the outcome is looked at: Φ of a short probit chain's mean. */
final class Propensity {
    private static final int BURN_IN = 300;
    private static final int DRAWS = 30;
    private static final int THIN = 10;
    /** Half of BART's usual sd. A rougher fit follows each row's own exposure, and so takes up part of its effect. */
    private static final double FOREST_SD = 0.75 * StepScale.STEPS_IN_PROBIT;

    private final Bins bins;
    private final StepScale scale;
    private final Forest pooled;
    private final double[] origins;
    private final FlatForest ofRows;
    private final Map<Binding, TabulatedForest> tabulated = new ConcurrentHashMap<>();

    /** @param history rows whose response is the exposure */
    Propensity(Training history, int trees, SplitPrior splits, UniformRandomProvider random) {
        BartModel.Setup setup = BartModel.Setup.probit(history, ForestPrior.standard(trees, FOREST_SD, splits));
        bins = setup.bins();
        scale = setup.scale();
        pooled = pooledDraws(new ProbitSampler(setup, random));
        origins = IntStream.range(0, history.predictors())
                .mapToDouble(k -> history.predictor(k)[0])
                .toArray();
        ofRows = flatten(Predictions.direct(origins));
    }

    private static Forest pooledDraws(Sampler sampler) {
        List<Forest> draws = new ArrayList<>();
        for (int sweep = 1; sweep <= BURN_IN + DRAWS * THIN; sweep++) {
            sampler.sweep();
            if (sweep > BURN_IN && sweep % THIN == 0) {
                draws.add(Forest.unpack(sampler.draw().trees()));
            }
        }
        return Forest.join(draws);
    }

    /** The history's bins. */
    Bins bins() {
        return bins;
    }

    /** Its value in each row. Leave-one-out values would balance the history less well, and leave more bias. */
    double[] at(Training history) {
        return Predictions.of(chance(ofRows.surface()), history, origins);
    }

    /** It is the same in every posterior draw, so it is tabulated once. */
    Surface surface(Binding binding) {
        return chance(tabulated
                .computeIfAbsent(binding, absent -> new TabulatedForest(flatten(binding)))
                .surface());
    }

    private FlatForest flatten(Binding binding) {
        return new ForestFlattener(bins).add(pooled, binding).flat(binding, scale.step() / DRAWS, scale.centre());
    }

    private static Surface chance(Surface latent) {
        return (features, out) -> {
            latent.evaluate(features, out);
            BlockKernels.BEST.normalCdf(out, out);
        };
    }
}
