package tauflow.bart;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.kernel.BlockKernels;
import tauflow.model.Binding;
import tauflow.model.Likelihood;
import tauflow.model.Link;
import tauflow.model.ModelDraw;
import tauflow.model.ResumableModel;
import tauflow.model.Sampler;
import tauflow.model.Surface;
import tauflow.model.Training;
import tauflow.summary.Samples;

/**
 * A forest beside a linear term for each predictor, as the effect forest's f is. Trees alone flatten a dose's slope,
 * and an exposure's effect, and adjust for a long history only in noisy steps.
 */
@Internal
public final class TrendForest implements ResumableModel {
    private static final int NO_EXPOSURE = -1;

    private final Likelihood likelihood;
    private final BartModel.Setup setup;
    private final SlopedForest function;
    private final boolean collapsed;

    public TrendForest(Training training, LinearTerms terms, Likelihood likelihood, int trees, SplitPrior splits) {
        this.likelihood = likelihood;
        setup = BartModel.Setup.of(training, likelihood, trees, splits);
        double noise = setup.noiseSd(likelihood);
        function = new EffectPrior(noise, columns(training), NO_EXPOSURE).prognosis(setup.bins(), trees, splits, terms);
        collapsed = terms.collapsed();
    }

    private static double[][] columns(Training rows) {
        return IntStream.range(0, rows.predictors()).mapToObj(rows::predictor).toArray(double[][]::new);
    }

    @Override
    public Sampler start(UniformRandomProvider random) {
        return new SlopedSumSampler(setup, List.of(function), likelihood, collapsed, null, random);
    }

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
        BartModel.Setup changed = setup.with(rows, likelihood);
        double[] ones = new double[rows.response().length];
        Arrays.fill(ones, 1);
        SlopedSumSampler sampler = new SlopedSumSampler(
                changed,
                List.of(function.with(changed.bins(), columns(rows), ones)),
                likelihood,
                collapsed,
                intercepts,
                random);
        if (from != null) {
            sampler.restore(from, List.of(unpack(from)));
        }
        return sampler;
    }

    @Override
    public Surface surface(ModelDraw draw, Binding binding) {
        return function.surface(unpack(draw), binding, setup.scale().step(), setup.offset(likelihood, draw, binding));
    }

    /** The mean of some draws' functions, as one forest with one set of slopes. */
    public Function<Binding, Surface> mean(List<ModelDraw> draws) {
        SlopedForest.Draw sum = new SlopedForest.Draw(
                Forest.join(
                        draws.stream().map(draw -> Forest.unpack(draw.trees())).toList()),
                IntStream.range(0, draws.get(0).coefficients().length)
                        .mapToDouble(k -> draws.stream()
                                .mapToDouble(draw -> draw.coefficients()[k])
                                .sum())
                        .toArray());
        return binding -> function.surface(
                sum, binding, setup.scale().step() / draws.size(), setup.scale().centre() - binding.responseOrigin());
    }

    @Override
    public Surface difference(ModelDraw draw, Binding first, Binding second) {
        Surface higher = surface(draw, first);
        Surface lower = surface(draw, second);
        float[] other = new float[Surface.BLOCK];
        return (features, out) -> {
            higher.evaluate(features, out);
            lower.evaluate(features, other);
            BlockKernels.BEST.addScaled(other, -1, out, out);
        };
    }

    @Override
    public Link link() {
        return Link.PROBIT;
    }

    @Override
    public double[] usage(ModelDraw draw) {
        return Samples.shares(function.sizes(unpack(draw)));
    }

    private static SlopedForest.Draw unpack(ModelDraw draw) {
        return new SlopedForest.Draw(Forest.unpack(draw.trees()), draw.coefficients());
    }
}
