package tauflow.causal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import tauflow.bart.BartModel;
import tauflow.bart.EffectForest;
import tauflow.linear.LinearModel;
import tauflow.model.Binding;
import tauflow.model.Likelihood;
import tauflow.model.Model;
import tauflow.model.ModelDraw;
import tauflow.model.Surface;
import tauflow.random.Fingerprint;
import tauflow.random.Key;

/** A model to be fitted: its rows, predictors and response. The costly parts are made when first needed. */
public final class Regression implements Factor {
    /** Raise this with any change to what a sampler draws, so that stored models are fitted anew. */
    private static final int SAMPLER_VERSION = 1;

    private final int index;
    private final Question question;
    private final Family family;
    private final Sampling sampling;
    private final Function<Regime, Map<Integer, Double>> exposures;
    private final Lazy<Design> design;
    private final Lazy<Model> model;
    private final Map<Regime, Binding> bindings = new ConcurrentHashMap<>();

    /** @param exposures the value that a regime gives to each wave's exposure, by feature */
    Regression(
            int index,
            Question question,
            Family family,
            Sampling sampling,
            Function<Regime, Map<Integer, Double>> exposures) {
        this.index = index;
        this.question = question;
        this.family = family;
        this.sampling = sampling;
        this.exposures = exposures;
        design = new Lazy<>(() -> new Design(question.people(), question.predictors(), question.responses()));
        model = new Lazy<>(() -> family.prepare(design.get(), question.likelihood(), key().and("pilot")));
    }

    /** Names one chain's draws by all that they depend on: the training rows and the sampler's settings. */
    public String identity(int chain) {
        return new Fingerprint()
                .add(design.get().hash())
                .add(question.role() + " " + family.name().apply(design.get()) + " "
                        + question.likelihood().binary())
                .add(new double[] {
                    SAMPLER_VERSION,
                    question.likelihood().degreesOfFreedom(),
                    sampling.burnIn(),
                    sampling.thin(),
                    sampling.drawsIn(chain),
                    chain
                })
                .add(Long.toString(sampling.seed()))
                .hex();
    }

    public ModelChain start(int chain) {
        return new ModelChain(model.get().start(key().and(chain).stream()), sampling);
    }

    /** The number of training rows. */
    public int rows() {
        return question.people().length;
    }

    private Key key() {
        return Key.of(sampling.seed()).and(question.role()).and(design.get().hash());
    }

    Question question() {
        return question;
    }

    @Override
    public Chance chance(List<ModelDraw> draws, Regime regime) {
        return Chance.of(
                model.get().surface(draws.get(index), binding(regime)),
                model.get().link());
    }

    @Override
    public Law.Mean mean(List<ModelDraw> draws, Regime regime) {
        ModelDraw draw = draws.get(index);
        return new Law.Mean(model.get().surface(draw, binding(regime)), draw.sigma(), question.likelihood());
    }

    @Override
    public Surface difference(List<ModelDraw> draws, Regime first, Regime second) {
        return model.get().difference(draws.get(index), binding(first), binding(second));
    }

    /** How much a draw leans on each of the question's predictors. A category counts by its average level. */
    double[] usage(List<ModelDraw> draws) {
        double[] byPredictor = model.get().usage(draws.get(index));
        double[] byField = new double[question.predictors().size()];
        int[] indicators = new int[byField.length];
        for (int predictor = 0; predictor < byPredictor.length; predictor++) {
            int field = question.predictors().indexOf(design.get().fieldOf(predictor));
            byField[field] += byPredictor[predictor];
            indicators[field]++;
        }
        Arrays.setAll(byField, field -> byField[field] / Math.max(1, indicators[field]));
        double total = Arrays.stream(byField).sum();
        return total == 0
                ? byField
                : Arrays.stream(byField).map(share -> share / total).toArray();
    }

    private Binding binding(Regime regime) {
        return bindings.computeIfAbsent(regime, r -> design.get().binding(exposures.apply(r), question.origin()));
    }

    /**
     * What to predict, from what, and in whom.
     *
     * @param role the model's place in the law, free of the user's names, since it seeds the random stream
     * @param responses one for each person of the cohort
     * @param origin what blocks subtract from the response
     */
    record Question(
            String role,
            String label,
            int wave,
            int[] people,
            List<Field> predictors,
            double[] responses,
            double origin,
            Likelihood likelihood) {}

    /** A kind of model. Its name holds all that shapes it, but for the rows themselves. */
    record Family(Function<Design, String> name, Preparation preparation) {
        Model prepare(Design design, Likelihood likelihood, Key pilot) {
            return preparation.prepare(design, likelihood, pilot);
        }

        static Family of(ModelOptions options) {
            return switch (options.family()) {
                case BART ->
                    new Family(
                            rows -> "bart " + options.trees() + " " + options.splitPrior(),
                            (rows, likelihood, pilot) ->
                                    new BartModel(rows, likelihood, options.trees(), options.splitPrior()));
                case LINEAR ->
                    new Family(rows -> "linear", (rows, likelihood, pilot) -> new LinearModel(rows, likelihood));
            };
        }

        /** For an outcome whose last predictor is the wave's exposure. */
        static Family effectForest(ModelOptions options, Modifiers modifiers) {
            return new Family(
                    rows -> "effect forest, revision " + options.revision() + ", " + options.trees() + " "
                            + options.splitPrior() + " " + rows.predictorsOf(modifiers.fields()),
                    (rows, likelihood, pilot) -> new EffectForest(
                            rows,
                            rows.predictors() - 1,
                            rows.predictorsOf(modifiers.fields()),
                            likelihood,
                            options.trees(),
                            options.splitPrior(),
                            pilot.stream()));
        }
    }

    @FunctionalInterface
    interface Preparation {
        Model prepare(Design rows, Likelihood likelihood, Key pilot);
    }
}
