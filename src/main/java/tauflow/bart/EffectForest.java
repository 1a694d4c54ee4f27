package tauflow.bart;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.kernel.Kernels;
import tauflow.model.Binding;
import tauflow.model.Likelihood;
import tauflow.model.Link;
import tauflow.model.Model;
import tauflow.model.ModelDraw;
import tauflow.model.Predictions;
import tauflow.model.Rows;
import tauflow.model.Sampler;
import tauflow.model.Surface;
import tauflow.model.Training;

/**
 * An outcome model built for the effect: y = f(history, p) + (z - p) e(history), after Hahn, Murray and Carvalho
 * (2020). p is a propensity estimated beforehand, f a forest, and e a weakly shrunk constant plus a small, strongly
 * shrunk forest. Confounding that runs through p cannot then pass for an effect.
 */
public final class EffectForest implements Model {
    private static final int EFFECT_TREES = 20;
    private static final int PILOT_BURN_IN = 300;
    private static final int PILOT_DRAWS = 30;
    private static final int PILOT_THIN = 10;

    private final Likelihood likelihood;
    /** The index of z among the predictors. The forests see p in its place. */
    private final int exposure;

    private final Bins historyBins;
    private final Scale pilotScale;
    private final Forest pilot;
    private final BartModel.Setup prognosis;
    private final double[] centredExposure;
    private final Map<Binding, Surface> propensities = new ConcurrentHashMap<>();

    /** Fits the propensity, from {@code pilotRandom}, so that every chain and worker has the same one. */
    public EffectForest(
            Training training,
            int exposure,
            Likelihood likelihood,
            int trees,
            SplitPrior splits,
            UniformRandomProvider pilotRandom) {
        this.likelihood = likelihood;
        this.exposure = exposure;
        double[][] columns = IntStream.range(0, training.predictors())
                .mapToObj(training::predictor)
                .toArray(double[][]::new);
        double[] z = columns[exposure];
        columns[exposure] = new double[z.length];
        Rows history = new Rows(z, columns.clone());
        BartModel.Setup pilotSetup = BartModel.Setup.probit(history, trees, splits);
        historyBins = pilotSetup.bins();
        pilotScale = pilotSetup.scale();
        pilot = pooledDraws(new ProbitSampler(pilotSetup, pilotRandom));

        double[] origins =
                Arrays.stream(columns).mapToDouble(column -> column[0]).toArray();
        double[] p = Predictions.of(propensity(Predictions.direct(origins)), history, origins);
        columns[exposure] = p;
        prognosis = BartModel.Setup.continuous(new Rows(training.response(), columns), trees, splits);
        centredExposure =
                IntStream.range(0, z.length).mapToDouble(row -> z[row] - p[row]).toArray();
    }

    private static Forest pooledDraws(Sampler sampler) {
        IntStream.Builder nodes = IntStream.builder();
        for (int sweep = 1; sweep <= PILOT_BURN_IN + PILOT_DRAWS * PILOT_THIN; sweep++) {
            sampler.sweep();
            if (sweep > PILOT_BURN_IN && sweep % PILOT_THIN == 0) {
                Arrays.stream(Forest.unpack(sampler.draw().trees()).nodes()).forEach(nodes);
            }
        }
        return new Forest(nodes.build().toArray());
    }

    private Surface propensity(Binding binding) {
        Surface latent = new Terms(historyBins)
                .add(pilot, binding)
                .surface(binding, pilotScale.step() / PILOT_DRAWS, pilotScale.centre());
        return (features, out) -> {
            latent.evaluate(features, out);
            Kernels.BEST.normalCdf(out, out);
        };
    }

    @Override
    public Sampler start(UniformRandomProvider random) {
        // The tree shape is Hahn et al.'s. Variation in the effect is expected to be a small part of the range.
        ForestPrior effectPrior = new ForestPrior(
                EFFECT_TREES,
                0.25,
                3,
                0.05 * Scale.STEPS_IN_RANGE / Math.sqrt(EFFECT_TREES),
                prognosis.forestPrior().splits());
        return new EffectSampler(prognosis, historyBins, effectPrior, centredExposure, likelihood, random);
    }

    @Override
    public Surface surface(ModelDraw draw, Binding binding) {
        Surface propensity = propensities.computeIfAbsent(binding, this::propensity);
        Surface effect = effect(draw, binding, 1);
        Surface base = prognosis(draw, binding);
        float[][] columns = new float[binding.feature().length][];
        float[] p = new float[Surface.BLOCK];
        float[] e = new float[Surface.BLOCK];
        float[] fixedExposure = new float[Surface.BLOCK];
        Arrays.fill(fixedExposure, (float) binding.fixed()[exposure]);
        return (features, out) -> {
            Arrays.setAll(columns, k -> k == exposure ? p : features[binding.feature()[k]]);
            propensity.evaluate(features, p);
            base.evaluate(columns, out);
            effect.evaluate(features, e);
            float[] z = binding.isFixed(exposure) ? fixedExposure : features[binding.feature()[exposure]];
            for (int i = 0; i < out.length; i++) {
                out[i] += (z[i] - p[i]) * e[i];
            }
        };
    }

    @Override
    public Surface difference(ModelDraw draw, Binding first, Binding second) {
        return effect(draw, first, first.fixed()[exposure] - second.fixed()[exposure]);
    }

    /** f, over columns in the predictors' order with p in z's place. */
    private Surface prognosis(ModelDraw draw, Binding binding) {
        double[] fixed = binding.fixed().clone();
        fixed[exposure] = Double.NaN;
        Binding own = new Binding(IntStream.range(0, fixed.length).toArray(), binding.origin(), fixed, 0);
        Forest both = Forest.unpack(draw.trees());
        return new Terms(prognosis.bins())
                .add(both.slice(both.endOfTrees(EFFECT_TREES), both.nodes().length), own)
                .surface(own, prognosis.scale().step(), prognosis.scale().centre() - binding.responseOrigin());
    }

    private Surface effect(ModelDraw draw, Binding binding, double times) {
        Forest both = Forest.unpack(draw.trees());
        double step = times * prognosis.scale().step();
        return new Terms(historyBins)
                .add(both.slice(0, both.endOfTrees(EFFECT_TREES)), binding)
                .surface(binding, step, draw.coefficients()[0] * step);
    }

    @Override
    public Link link() {
        return Link.PROBIT;
    }

    @Override
    public double[] usage(ModelDraw draw) {
        return Forest.unpack(draw.trees()).usage(historyBins.predictors());
    }
}
