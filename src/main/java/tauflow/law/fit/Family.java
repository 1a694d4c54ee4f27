package tauflow.law.fit;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import tauflow.bart.BartModel;
import tauflow.bart.EffectForest;
import tauflow.bart.EffectFreedom;
import tauflow.bart.LinearTerms;
import tauflow.bart.TrendForest;
import tauflow.causal.ModelOptions;
import tauflow.law.block.Field;
import tauflow.linear.LinearModel;
import tauflow.model.Likelihood;
import tauflow.model.ResumableModel;
import tauflow.random.Key;

/** A kind of model. Its name holds all that shapes it, but for the rows themselves. */
record Family(
        Likelihood likelihood,
        Function<TrainingRows, String> name,
        BiFunction<TrainingRows, Key, ResumableModel> prepare) {
    static Family of(ModelOptions options, Likelihood likelihood) {
        return switch (options.family()) {
            case BART ->
                new Family(
                        likelihood,
                        rows -> "bart " + options.trees() + " " + options.splitPrior(),
                        (rows, pilot) -> new BartModel(rows, likelihood, options.trees(), options.splitPrior()));
            case LINEAR -> new Family(likelihood, rows -> "linear", (rows, pilot) -> new LinearModel(rows, likelihood));
        };
    }

    /** Forests with linear terms beside them: those of {@code model.linear_terms}, or else plain ones for an amount. */
    static Family withTrends(ModelOptions options, Likelihood likelihood, List<Field> exposures) {
        Function<TrainingRows, LinearTerms> terms = rows -> options.linearTerms()
                ? flexibleTerms(rows, exposures, likelihood)
                : LinearTerms.plain(rows.predictorsOf(exposures));
        return options.family() == ModelOptions.Family.LINEAR
                ? of(options, likelihood)
                : new Family(
                        likelihood,
                        rows -> "trend forest " + options.trees() + " " + options.splitPrior() + " "
                                + (options.linearTerms() ? terms.apply(rows) : rows.predictorsOf(exposures)),
                        (rows, pilot) -> new TrendForest(
                                rows, terms.apply(rows), likelihood, options.trees(), options.splitPrior()));
    }

    static LinearTerms flexibleTerms(TrainingRows rows, List<Field> exposures, Likelihood likelihood) {
        return LinearTerms.flexible(
                rows.predictorsOf(exposures),
                rows.averages(),
                rows.numbers(),
                rows.wave(),
                likelihood,
                rows.response());
    }

    /** For an outcome whose last predictor is the exposure. */
    static Family effectForest(ModelOptions options, Likelihood likelihood, Modifiers modifiers) {
        boolean flexible = options.outcome() == ModelOptions.Outcome.FLEXIBLE_EFFECT_FOREST;
        return new Family(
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
