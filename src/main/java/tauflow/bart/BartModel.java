package tauflow.bart;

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

/** Bayesian additive regression trees (Chipman, George and McCulloch 2010), with bartMachine's default priors. */
public final class BartModel implements Model, ResumableModel {
    /** k: how many prior standard deviations of the forest span half of the response's range. */
    private static final double SHRINKAGE = 2;

    private final Setup setup;
    private final Likelihood likelihood;

    public BartModel(Training training, Likelihood likelihood, int trees, SplitPrior splits) {
        this(Setup.of(training, likelihood, trees, splits), likelihood);
    }

    BartModel(Setup setup, Likelihood likelihood) {
        this.setup = setup;
        this.likelihood = likelihood;
    }

    @Override
    public Sampler start(UniformRandomProvider random) {
        return sampler(setup, random);
    }

    @Internal
    @Override
    public Sampler resume(Training rows, @Nullable ModelDraw from, UniformRandomProvider random) {
        return sampler(setup.with(rows, likelihood), random).from(from);
    }

    private RestorableSampler sampler(Setup rows, UniformRandomProvider random) {
        if (likelihood.binary()) {
            return new ProbitSampler(rows, random);
        }
        return likelihood.heavyTailed() || likelihood.mixture()
                ? new WeightedSampler(rows, likelihood, random)
                : new NormalSampler(rows, random);
    }

    @Override
    public Surface surface(ModelDraw draw, Binding binding) {
        return new ForestFlattener(setup.bins())
                .add(Forest.unpack(draw.trees()), binding)
                .surface(binding, setup.scale().step(), setup.offset(likelihood, draw, binding));
    }

    @Override
    public Surface difference(ModelDraw draw, Binding first, Binding second) {
        return new ForestFlattener(setup.bins())
                .addDifference(Forest.unpack(draw.trees()), first, second)
                .surface(first, setup.scale().step(), 0);
    }

    @Override
    public Link link() {
        return Link.PROBIT;
    }

    @Override
    public double[] usage(ModelDraw draw) {
        return Forest.unpack(draw.trees()).usage(setup.bins().predictors());
    }

    /**
     * All that the data decide before sampling starts.
     *
     * @param target a continuous response in steps, or a binary one as it is
     */
    record Setup(Bins bins, StepScale scale, double[] target, ForestPrior forestPrior, VariancePrior variancePrior) {
        static Setup of(Training training, Likelihood likelihood, int trees, SplitPrior splits) {
            return likelihood.binary()
                    ? probit(training, ForestPrior.standard(trees, 3 * StepScale.STEPS_IN_PROBIT / SHRINKAGE, splits))
                    : continuous(training, trees, splits);
        }

        /** What a surface adds to its trees to give the mean response, less the binding's origin. */
        double offset(Likelihood likelihood, ModelDraw draw, Binding binding) {
            return scale.centre()
                    - binding.responseOrigin()
                    + ErrorLaw.of(likelihood, draw).centre();
        }

        /** The least-squares residual sd, or a probit's unit, in steps. */
        double noiseSd(Likelihood likelihood) {
            return likelihood.binary() ? StepScale.STEPS_IN_PROBIT : Math.sqrt(variancePrior.start());
        }

        /** The same priors, for rows that imputation changes. */
        Setup with(Training rows, Likelihood likelihood) {
            double[] response = rows.response();
            return new Setup(
                    bins.with(rows),
                    scale,
                    likelihood.binary() ? response : scale.steps(response),
                    forestPrior,
                    variancePrior);
        }

        static Setup continuous(Training training, int trees, SplitPrior splits) {
            StepScale scale = StepScale.continuous(training.response());
            double[] target = scale.steps(training.response());
            return new Setup(
                    Bins.of(training),
                    scale,
                    target,
                    ForestPrior.standard(trees, 0.5 * StepScale.STEPS_IN_RANGE / SHRINKAGE, splits),
                    VariancePrior.below(LeastSquares.residualVariance(training, target)));
        }

        static Setup probit(Training training, ForestPrior prior) {
            return new Setup(
                    Bins.of(training),
                    StepScale.probit(training.response()),
                    training.response(),
                    prior,
                    VariancePrior.below(1));
        }
    }
}
