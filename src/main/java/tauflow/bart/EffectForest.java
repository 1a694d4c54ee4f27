package tauflow.bart;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.kernel.BlockKernels;
import tauflow.model.Binding;
import tauflow.model.Likelihood;
import tauflow.model.Link;
import tauflow.model.Model;
import tauflow.model.ModelDraw;
import tauflow.model.ResumableModel;
import tauflow.model.Rows;
import tauflow.model.Sampler;
import tauflow.model.Surface;
import tauflow.model.Training;
import tauflow.summary.Samples;

/**
 * An outcome model built for the effect: y = f(history, p) + (z - p) e(history), after Hahn, Murray and Carvalho
 * (2020), with a binary outcome's probit index in y's place. p is a propensity estimated beforehand, so confounding
 * that runs through it cannot pass for an effect. {@link EffectPrior} has f and e.
 */
public final class EffectForest implements Model, ResumableModel {
    private final EffectFreedom freedom;
    private final boolean collapsed;
    private final Likelihood likelihood;
    /** The index of z among the predictors. f sees p in its place. */
    private final int exposure;

    private final Propensity propensity;
    private final BartModel.Setup setup;
    private final SlopedForest prognosis;
    private final SlopedForest effect;

    /** With no modifiers. */
    public EffectForest(
            Training training,
            int exposure,
            Likelihood likelihood,
            int trees,
            SplitPrior splits,
            UniformRandomProvider pilotRandom) {
        this(training, exposure, List.of(), likelihood, trees, splits, pilotRandom);
    }

    /**
     * Fits the propensity, from {@code pilotRandom}, so that every chain and worker has the same one.
     *
     * @param modifiers the predictors along which the effect's variation is to be estimated, and so is hardly shrunk
     */
    public EffectForest(
            Training training,
            int exposure,
            List<Integer> modifiers,
            Likelihood likelihood,
            int trees,
            SplitPrior splits,
            UniformRandomProvider pilotRandom) {
        this(training, exposure, modifiers, EffectFreedom.LITTLE, false, likelihood, trees, splits, pilotRandom);
    }

    /** @param collapsed see {@link LinearTerms#collapsed} */
    @Internal
    public EffectForest(
            Training training,
            int exposure,
            List<Integer> modifiers,
            EffectFreedom freedom,
            boolean collapsed,
            Likelihood likelihood,
            int trees,
            SplitPrior splits,
            UniformRandomProvider pilotRandom) {
        this.freedom = freedom;
        this.collapsed = collapsed;
        this.likelihood = likelihood;
        this.exposure = exposure;
        Rows history = history(training, exposure);
        double[] z = history.response();
        propensity = new Propensity(history, trees, splits, pilotRandom);
        double[] p = propensity.at(history);
        double[][] columns = history.columns().clone();
        columns[exposure] = p;
        setup = BartModel.Setup.of(new Rows(training.response(), columns), likelihood, trees, splits);
        double noise = setup.noiseSd(likelihood);
        EffectPrior prior = new EffectPrior(noise, columns, exposure);
        prognosis = prior.prognosis(setup.bins(), trees, splits, LinearTerms.plain(List.of()));
        effect = prior.effect(propensity.bins(), splits, freedom, modifiers, centred(z, p));
    }

    /** The rows with z as their response, and zeros in its place. */
    private static Rows history(Training training, int exposure) {
        double[][] columns = new double[training.predictors()][];
        Arrays.setAll(columns, k -> k == exposure ? new double[training.response().length] : training.predictor(k));
        return new Rows(training.predictor(exposure), columns);
    }

    private static double[] centred(double[] z, double[] p) {
        return IntStream.range(0, z.length).mapToDouble(row -> z[row] - p[row]).toArray();
    }

    @Override
    public Sampler start(UniformRandomProvider random) {
        return new SlopedSumSampler(setup, List.of(prognosis, effect), likelihood, collapsed, null, random);
    }

    /** The propensity stays the same function of the history, and is read at each row's new values. */
    @Internal
    @Override
    public Sampler resume(Training rows, @Nullable ModelDraw from, UniformRandomProvider random) {
        return resume(rows, from, null, random);
    }

    ClusteredModel.SumOfForests sum() {
        return new ClusteredModel.SumOfForests(setup, likelihood, this::resume);
    }

    private Sampler resume(
            Training rows,
            @Nullable ModelDraw from,
            @Nullable RandomIntercepts intercepts,
            UniformRandomProvider random) {
        Rows history = history(rows, exposure);
        double[][] columns = history.columns().clone();
        columns[exposure] = propensity.at(history);
        BartModel.Setup changed = setup.with(new Rows(rows.response(), columns), likelihood);
        double[] ones = new double[rows.response().length];
        Arrays.fill(ones, 1);
        SlopedSumSampler sampler = new SlopedSumSampler(
                changed,
                List.of(
                        prognosis.with(changed.bins(), columns, ones),
                        effect.with(
                                propensity.bins().with(history),
                                columns,
                                centred(history.response(), columns[exposure]))),
                likelihood,
                collapsed,
                intercepts,
                random);
        if (from != null) {
            Parts parts = parts(from);
            sampler.restore(from, List.of(parts.prognosis(), parts.effect()));
        }
        return sampler;
    }

    @Override
    public Surface surface(ModelDraw draw, Binding binding) {
        Parts parts = parts(draw);
        Surface chance = propensity.surface(binding);
        Surface lift = effect.surface(
                parts.effect(), withPropensity(binding), setup.scale().step(), 0);
        Surface base = prognosis.surface(
                parts.prognosis(),
                withPropensity(binding),
                setup.scale().step(),
                setup.offset(likelihood, draw, binding));
        float[][] columns = new float[binding.feature().length][];
        float[] p = new float[Surface.BLOCK];
        float[] e = new float[Surface.BLOCK];
        float origin = (float) (binding.isFixed(exposure) ? binding.fixed() : binding.origin())[exposure];
        return (features, out) -> {
            arrange(features, binding, p, columns);
            chance.evaluate(features, p);
            base.evaluate(columns, out);
            lift.evaluate(columns, e);
            BlockKernels.BEST.scale(p, -1, origin, p);
            if (!binding.isFixed(exposure)) {
                BlockKernels.BEST.addScaled(features[binding.feature()[exposure]], 1, p, p);
            }
            BlockKernels.BEST.multiply(p, e, e);
            BlockKernels.BEST.addScaled(e, 1, out, out);
        };
    }

    /** The binding for columns in the predictors' order, with p in z's place. */
    private Binding withPropensity(Binding binding) {
        double[] origin = binding.origin().clone();
        double[] fixed = binding.fixed().clone();
        origin[exposure] = 0;
        fixed[exposure] = Double.NaN;
        return new Binding(IntStream.range(0, fixed.length).toArray(), origin, fixed, 0);
    }

    @Override
    public Surface difference(ModelDraw draw, Binding first, Binding second) {
        double change = first.fixed()[exposure] - second.fixed()[exposure];
        Surface lift = effect.surface(
                parts(draw).effect(),
                withPropensity(first),
                change * setup.scale().step(),
                0);
        Surface chance = freedom.followsPropensity() ? propensity.surface(first) : (features, out) -> {};
        float[][] columns = new float[first.feature().length][];
        float[] p = new float[Surface.BLOCK];
        return (features, out) -> {
            arrange(features, first, p, columns);
            chance.evaluate(features, p);
            lift.evaluate(columns, out);
        };
    }

    /** Puts a block's columns in the predictors' order, with p in z's place. */
    private void arrange(float[][] features, Binding binding, float[] p, float[][] columns) {
        Arrays.setAll(columns, k -> k == exposure ? p : features[binding.feature()[k]]);
    }

    @Override
    public Link link() {
        return Link.PROBIT;
    }

    /** Shares of the sizes of the linear terms and the trees. The exposure's is e's constant; p is no variable of the user's. */
    @Override
    public double[] usage(ModelDraw draw) {
        Parts parts = parts(draw);
        double[] sizes = prognosis.sizes(parts.prognosis());
        double[] ofEffect = effect.sizes(parts.effect());
        Arrays.setAll(sizes, k -> k == exposure ? effect.size(parts.effect(), 0) : sizes[k] + ofEffect[k]);
        return Samples.shares(sizes);
    }

    private Parts parts(ModelDraw draw) {
        double[] coefficients = draw.coefficients();
        int slopes = effect.slopes().size();
        Forest both = Forest.unpack(draw.trees());
        int nodes = both.endOfTrees(effect.prior().trees());
        return new Parts(
                new SlopedForest.Draw(both.slice(0, nodes), Arrays.copyOf(coefficients, slopes)),
                new SlopedForest.Draw(
                        both.slice(nodes, both.nodes().length),
                        Arrays.copyOfRange(coefficients, slopes, coefficients.length)));
    }

    private record Parts(SlopedForest.Draw effect, SlopedForest.Draw prognosis) {}
}
