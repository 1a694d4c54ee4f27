package tauflow.causal;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * What an analysis compares and fits, as it was decided before any draw. It is stored with the version and holds counts,
 * never rows. Reports describe this and not the settings, which only ask: the data decide which models exist.
 *
 * @param models in the law's order. Those that are {@link PlannedModel#fitted} match {@link Outline#models}, which names
 *     their predictors.
 * @param degreesOfFreedom of t errors
 * @param history how many earlier measurements of each variable a model sees; 0 for all
 * @param pooling why models are pooled over waves; null if none is
 * @param propensities whether each exposure's propensity score is a predictor in the models after it
 * @param exactTimes whether the hazards use times within a wave
 * @param modifiers the columns that have terms of their own in the effect forest
 * @param clusters how many have random intercepts; 0 where people are taken as independent
 * @param lateEntry whether each person's waves count from the one at which they joined
 */
@Internal
public record AnalysisPlan(
        PlannedComparison comparison,
        List<PlannedModel> models,
        int trees,
        PredictorPrior predictorPrior,
        double degreesOfFreedom,
        int history,
        @Nullable String pooling,
        boolean propensities,
        boolean exactTimes,
        boolean doublyRobust,
        List<String> modifiers,
        int clusters,
        boolean lateEntry) {
    /** How a tree chooses the predictor to split on. */
    public enum PredictorPrior {
        UNIFORM,
        COARSE,
        SPARSE
    }

    /** The same models, for the comparison of another outcome. */
    public AnalysisPlan with(PlannedComparison other) {
        return new AnalysisPlan(
                other,
                models,
                trees,
                predictorPrior,
                degreesOfFreedom,
                history,
                pooling,
                propensities,
                exactTimes,
                doublyRobust,
                modifiers,
                clusters,
                lateEntry);
    }

    public Stream<PlannedModel> fitted() {
        return models.stream().filter(PlannedModel::fitted);
    }

    public Stream<PlannedModel> fitted(PlannedModel.Role role) {
        return fitted().filter(model -> model.variable().role() == role);
    }

    /** Whether any model is of one of some families. */
    public boolean uses(PlannedModel.Family... families) {
        return models.stream().map(PlannedModel::family).anyMatch(List.of(families)::contains);
    }

    public boolean linear() {
        return uses(PlannedModel.Family.LINEAR);
    }

    public boolean effectForestWithTerms() {
        return uses(PlannedModel.Family.EFFECT_FOREST, PlannedModel.Family.FLEXIBLE_EFFECT_FOREST);
    }

    public boolean pooled() {
        return pooling != null;
    }

    public PlannedModel.Errors outcomeErrors() {
        return fitted(PlannedModel.Role.OUTCOME)
                .map(PlannedModel::errors)
                .filter(errors -> errors != PlannedModel.Errors.NONE)
                .findFirst()
                .orElse(PlannedModel.Errors.NONE);
    }

    /** Whether dropouts survive as their own recorded deaths show, and not like people who are still seen. */
    public boolean followsDropouts() {
        return models.stream().anyMatch(model -> model.variable().role() == PlannedModel.Role.SURVIVAL_AFTER_DROPOUT);
    }
}
