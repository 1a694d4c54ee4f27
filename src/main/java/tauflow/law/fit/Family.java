package tauflow.law.fit;

import java.util.function.BiFunction;
import java.util.function.Function;
import tauflow.bart.BartModel;
import tauflow.bart.EffectForest;
import tauflow.bart.EffectFreedom;
import tauflow.bart.LinearTerms;
import tauflow.bart.TrendForest;
import tauflow.causal.ModelOptions;
import tauflow.causal.PlannedModel;
import tauflow.linear.LinearModel;
import tauflow.model.Likelihood;
import tauflow.model.ResumableModel;
import tauflow.random.Key;

/**
 * A kind of model. Its name holds all that shapes it, but for the rows themselves.
 *
 * @param reason why a model has this family, for the plan
 */
record Family(
        PlannedModel.Family kind,
        String reason,
        Likelihood likelihood,
        Function<TrainingRows, String> name,
        BiFunction<TrainingRows, Key, ResumableModel> prepare) {
    static Family of(ModelOptions options, Likelihood likelihood) {
        return switch (options.family()) {
            case BART ->
                new Family(
                        PlannedModel.Family.BART,
                        "model.family is bart",
                        likelihood,
                        rows -> "bart " + options.trees() + " " + options.splitPrior(),
                        (rows, pilot) -> new BartModel(rows, likelihood, options.trees(), options.splitPrior()));
            case LINEAR ->
                new Family(
                        PlannedModel.Family.LINEAR,
                        "model.family is linear",
                        likelihood,
                        rows -> "linear",
                        (rows, pilot) -> new LinearModel(rows, likelihood));
        };
    }

    /** Forests with linear terms beside them: those of {@code model.linear_terms}, or else plain ones. */
    static Family withTrends(ModelOptions options, Likelihood likelihood, Exposures exposures, String whyPlain) {
        Function<TrainingRows, LinearTerms> terms = rows -> options.linearTerms()
                ? flexibleTerms(rows, exposures, likelihood)
                : LinearTerms.plain(rows.predictorsOf(exposures.fields()));
        return options.family() == ModelOptions.Family.LINEAR
                ? of(options, likelihood)
                : new Family(
                        options.linearTerms()
                                ? PlannedModel.Family.BART_WITH_LINEAR_TERMS
                                : PlannedModel.Family.BART_WITH_SLOPES,
                        options.linearTerms() ? "model.linear_terms is true" : whyPlain,
                        likelihood,
                        rows -> "trend forest " + options.trees() + " " + options.splitPrior() + " "
                                + (options.linearTerms() ? terms.apply(rows) : rows.predictorsOf(exposures.fields())),
                        (rows, pilot) -> new TrendForest(
                                rows, terms.apply(rows), likelihood, options.trees(), options.splitPrior()));
    }

    static LinearTerms flexibleTerms(TrainingRows rows, Exposures exposures, Likelihood likelihood) {
        return LinearTerms.flexible(
                rows.predictorsOf(exposures.fields()),
                rows.averages(),
                rows.numbers(),
                rows.wave(),
                exposures.interactions(rows),
                likelihood,
                rows.response());
    }

    /** For an outcome whose last predictor is the exposure. */
    static Family effectForest(ModelOptions options, Likelihood likelihood, Modifiers modifiers) {
        boolean flexible = options.outcome() == ModelOptions.Outcome.FLEXIBLE_EFFECT_FOREST;
        return new Family(
                flexible ? PlannedModel.Family.FLEXIBLE_EFFECT_FOREST : PlannedModel.Family.EFFECT_FOREST,
                "model.outcome asks for it, and both regimes have people at the wave",
                likelihood,
                rows -> (flexible ? "flexible " : "") + "effect forest, revision " + options.revision() + ", "
                        + options.trees() + " " + options.splitPrior() + " " + rows.predictorsOf(modifiers.fields())
                        + (options.linearTerms() ? " collapsed" : ""),
                (rows, pilot) -> new EffectForest(
                        rows,
                        rows.predictors() - 1,
                        rows.predictorsOf(modifiers.fields()),
                        flexible ? EffectFreedom.ALONG_PROPENSITY : EffectFreedom.LITTLE,
                        options.linearTerms(),
                        likelihood,
                        options.trees(),
                        options.splitPrior(),
                        pilot.stream()));
    }
}
