package tauflow.linear;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.model.Binding;
import tauflow.model.ErrorLaw;
import tauflow.model.Likelihood;
import tauflow.model.Link;
import tauflow.model.Model;
import tauflow.model.ModelDraw;
import tauflow.model.RestorableSampler;
import tauflow.model.ResumableModel;
import tauflow.model.Sampler;
import tauflow.model.Surface;
import tauflow.model.Training;
import tauflow.summary.Samples;

/**
 * Bayesian linear or logistic regression on main terms.
 *
 * <p>Predictors are centred and measured in their sd, or in the gap between their values where they have two. A
 * continuous response is centred and measured in its sd. On those scales slopes are Normal(0, 2.5²), the intercept is
 * Normal(0, 5²) and σ² is scaled inverse-χ²(1, 0.1²), so the posterior is proper under separation and collinearity.
 */
public final class LinearModel implements Model, ResumableModel {
    private final Standardisation responseScale;
    private final Standardisation[] scales;
    private final double[] spreads;
    private final Likelihood likelihood;
    private final DesignMatrix design;
    /** What scales the prior of mixture errors. */
    private final double roughVariance;

    private final LogisticPosterior.@Nullable Mode mode;

    public LinearModel(Training training, Likelihood likelihood) {
        this.likelihood = likelihood;
        responseScale =
                likelihood.binary() ? Standardisation.IDENTITY : Standardisation.ofResponse(training.response());
        scales = new Standardisation[training.predictors()];
        Arrays.setAll(scales, k -> Standardisation.ofPredictor(training.predictor(k)));
        design = design(training);
        roughVariance = likelihood.mixture() ? design.roughVariance() : Double.NaN;
        spreads = new double[scales.length];
        Arrays.setAll(spreads, k -> Math.sqrt(Samples.variance(design.columns()[k + 1])));
        mode = likelihood.binary() ? new LogisticPosterior(design).mode() : null;
    }

    @Override
    public Sampler start(UniformRandomProvider random) {
        return sampler(design, random);
    }

    @Internal
    @Override
    public Sampler resume(Training rows, @Nullable ModelDraw from, UniformRandomProvider random) {
        return sampler(design(rows), random).from(from);
    }

    /** A logistic regression's posterior mode, as a draw. */
    @Internal
    public ModelDraw mode() {
        return new ModelDraw(new byte[0], Objects.requireNonNull(mode).coefficients(), 1);
    }

    private DesignMatrix design(Training rows) {
        double[][] columns = new double[scales.length + 1][];
        columns[0] = new double[rows.response().length];
        Arrays.fill(columns[0], 1);
        for (int k = 0; k < scales.length; k++) {
            columns[k + 1] = scales[k].standardise(rows.predictor(k));
        }
        return new DesignMatrix(columns, responseScale.standardise(rows.response()));
    }

    private RestorableSampler sampler(DesignMatrix rows, UniformRandomProvider random) {
        if (likelihood.mixture()) {
            return new MixtureRegressionSampler(rows, roughVariance, responseScale.unit(), random);
        }
        return mode != null
                ? new LogisticSampler(rows, mode, random)
                : new RegressionSampler(rows, likelihood, responseScale.unit(), random);
    }

    @Override
    public Surface surface(ModelDraw draw, Binding binding) {
        int[] read = IntStream.range(0, scales.length)
                .filter(k -> !binding.isFixed(k))
                .toArray();
        int[] features = Arrays.stream(read).map(k -> binding.feature()[k]).toArray();
        double[] slopes = Arrays.stream(read).mapToDouble(k -> slope(draw, k)).toArray();
        float constant =
                (float) (constant(draw, binding) + ErrorLaw.of(likelihood, draw).centre());
        return (block, out) -> {
            Arrays.fill(out, 0, Surface.BLOCK, constant);
            for (int term = 0; term < features.length; term++) {
                float[] column = block[features[term]];
                float slope = (float) slopes[term];
                for (int person = 0; person < Surface.BLOCK; person++) {
                    out[person] += slope * column[person];
                }
            }
        };
    }

    @Override
    public Surface difference(ModelDraw draw, Binding first, Binding second) {
        float gap = (float) (constant(draw, first) - constant(draw, second));
        return (block, out) -> Arrays.fill(out, 0, Surface.BLOCK, gap);
    }

    @Override
    public Link link() {
        return Link.LOGIT;
    }

    /** Shares of the slopes' sizes, each per sd of its predictor. */
    @Override
    public double[] usage(ModelDraw draw) {
        double[] sizes = new double[scales.length];
        Arrays.setAll(sizes, k -> Math.abs(draw.coefficients()[k + 1]) * spreads[k]);
        return Samples.shares(sizes);
    }

    private double slope(ModelDraw draw, int predictor) {
        return draw.coefficients()[predictor + 1] * responseScale.unit() / scales[predictor].unit();
    }

    /** The function's value for a person whose every feature is zero. */
    private double constant(ModelDraw draw, Binding binding) {
        double value =
                responseScale.centre() - binding.responseOrigin() + responseScale.unit() * draw.coefficients()[0];
        for (int k = 0; k < scales.length; k++) {
            double at = binding.isFixed(k) ? binding.fixed()[k] : binding.origin()[k];
            value += slope(draw, k) * (at - scales[k].centre());
        }
        return value;
    }
}
