package tauflow.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tauflow.causal.Measure;
import tauflow.causal.ModelOptions;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Template;
import tauflow.cohort.Wave;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.estimand.Estimand;
import tauflow.law.Blanks;
import tauflow.law.Population;
import tauflow.law.block.Variable;
import tauflow.law.fit.ModelTable;
import tauflow.question.Subgroups;

/** Holds the settings against the data, whatever the question, before anything is fitted. */
final class Screening {
    private static final int MOST_CELLS = 200_000;
    /** A forest's rules are packed with 14 bits for the predictor. */
    private static final int MOST_PREDICTORS = 16_000;
    /** Blocks are single precision, and sums of squares must stay within it. */
    private static final double LARGEST = 1e15;

    private Screening() {}

    /** Whether the outcome is 0 or 1 on a link's scale, as an event is, and as one that is never measured may as well be. */
    static boolean binaryOutcome(Cohort cohort, int place, ModelOptions options) {
        boolean zeroOrOne = cohort.waves().stream()
                .flatMapToDouble(
                        wave -> Arrays.stream(wave.outcomes().get(place).values()))
                .allMatch(value -> Double.isNaN(value) || value == 0 || value == 1);
        if ((options.outcomeType() == ModelOptions.OutcomeType.BINARY
                        || cohort.protocol().event())
                && !zeroOrOne) {
            throw new DataException("model.outcome_type is "
                    + (cohort.protocol().event() ? "event" : "binary") + ", but "
                    + Template.readable(cohort.wave(0).outcomes().get(place).name())
                    + " has values other than 0 and 1; recode it, or list its missing codes under missing");
        }
        return zeroOrOne
                && (options.outcomeType() != ModelOptions.OutcomeType.CONTINUOUS
                        || cohort.protocol().event()
                        || cohort.wave(0).outcomes().get(place).name().isEmpty());
    }

    static void refuseImpossible(Cohort cohort, Specification specification, boolean binaryOutcome) {
        ModelOptions options = specification.model();
        if (cohort.lastWave() < 1) {
            throw new DataException(
                    "the data have only one wave; an effect needs a baseline and at least one wave after it");
        }
        for (Parameter parameter : Parameter.values()) {
            Sensitivity.Belief belief = specification
                    .sensitivity()
                    .belief(parameter)
                    .parts()
                    .filter(part -> part.byWave() && part.priors().size() != cohort.lastWave())
                    .findFirst()
                    .orElse(null);
            if (belief != null) {
                throw new UsageException("sensitivity." + parameter.key() + " lists "
                        + belief.priors().size() + " values, but the data have " + cohort.lastWave()
                        + " waves after baseline; give one for each, or a single one for all");
            }
        }
        if (binaryOutcome && options.errors() == ModelOptions.Errors.T) {
            throw new UsageException(
                    "model.errors: t is for a continuous outcome, and this one is binary (see model.outcome_type)");
        }
        if (options.baseline() == ModelOptions.Baseline.DIRICHLET && Population.cellCount(cohort) > MOST_CELLS) {
            throw new UsageException(
                    "model.baseline: dirichlet needs every combination of the baseline values, and there are more than "
                            + MOST_CELLS + "; use bootstrap");
        }
        if (options.baseline() == ModelOptions.Baseline.DIRICHLET && Population.needsWholeRows(cohort)) {
            throw new UsageException(
                    "model.baseline: dirichlet cannot give pseudo-people a cluster, or a column that only a regime tests; use bootstrap");
        }
        if (cohort.clustered() && options.family() != ModelOptions.Family.BART) {
            throw new UsageException(
                    "columns.cluster needs model.family: bart, as the linear models have no random intercepts");
        }
        DropoutScreening.refuseImpossible(cohort, options);
        refuseUncomputable(Stream.concat(
                        cohort.baseline().stream(), cohort.waves().stream().flatMap(Wave::columns))
                .toList());
    }

    static void refuseCorrection(ModelOptions options, Optional<String> obstacle) {
        if (options.correction() != ModelOptions.Correction.NONE && obstacle.isPresent()) {
            throw new UsageException("model.correction: doubly_robust cannot be used here: " + obstacle.get()
                    + ". Set model.correction: none.");
        }
    }

    private static void refuseUncomputable(List<Column> columns) {
        if (columns.stream()
                        .mapToInt(column -> Math.max(1, column.labels().size()))
                        .sum()
                > MOST_PREDICTORS) {
            throw new DataException("the columns and their levels come to more than " + MOST_PREDICTORS
                    + " predictors over all waves; merge levels or drop columns");
        }
        for (Column column : columns) {
            double largest = Arrays.stream(column.values())
                    .filter(v -> !Double.isNaN(v))
                    .map(Math::abs)
                    .max()
                    .orElse(0);
            if (largest > LARGEST || (largest > 0 && largest < 1 / LARGEST)) {
                throw new DataException(
                        Template.readable(column.name()) + " is on a scale too " + (largest > 1 ? "large" : "small")
                                + " to compute with; look for a missing-value code, or change its units");
            }
        }
    }

    static List<String> ofModels(
            Cohort cohort, ModelOptions options, ModelTable models, Estimand estimand, Variable outcome) {
        List<String> warnings = new ArrayList<>();
        boolean anyOutcome = estimand.comparison().target() == Measure.ALWAYS_SURVIVORS;
        estimand.people().contrasts().stream()
                .filter(contrast -> anyOutcome && !models.varies(outcome, contrast.wave()))
                .forEach(contrast -> warnings.add("the outcome does not vary at wave " + contrast.wave()
                        + ", so its effect there is taken as exactly zero"));
        if (options.baseline() == ModelOptions.Baseline.DIRICHLET && Population.sparse(cohort)) {
            warnings.add(
                    "model.baseline: dirichlet has under 5 people a cell, so its prior draws the population toward equal cells; bootstrap does not");
        }
        if (options.baseline() == ModelOptions.Baseline.DIRICHLET && Population.weighted(cohort.weights())) {
            warnings.add(
                    "with model.baseline: dirichlet the survey weights act through the baseline columns alone; bootstrap also weights wave 0's confounders and outcome"
                            + (options.outcome().builtForTheEffect()
                                    ? ", and lets the effect forest give the weight a term of its own"
                                    : ""));
        }
        if (options.survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.OBSERVED && !models.followsDropouts()) {
            warnings.add(
                    "model.survival_after_dropout: observed has no effect, as no earlier dropout's vital status is known at a later wave");
        }
        return warnings;
    }

    /** Says so where the question is about how the effect varies, and the model shrinks that. The study measures it. */
    static List<String> ofShrinkage(Cohort cohort, ModelOptions options, Subgroups subgroups, Estimand estimand) {
        List<String> warnings = new ArrayList<>();
        if (options.outcome().builtForTheEffect()) {
            return warnings;
        }
        boolean linear = options.family() == ModelOptions.Family.LINEAR;
        String cause = linear
                ? "model.family: linear gives every group the same exposure coefficient"
                : "the default forest pulls the groups' effects toward each other";
        UnaryOperator<String> remedy =
                whom -> estimand.people().arms(estimand.comparison().lastWave()).isEmpty()
                        ? "; to estimate one group on its own, select it with filters"
                        : "; set " + (linear ? "model.family: bart and " : "")
                                + "model.outcome: effect_forest, which gives " + whom + " a term of its own";
        if (!subgroups.groups().isEmpty()) {
            warnings.add("subgroups: " + cause
                    + ", so a difference near zero does not show that the effects are alike, and its interval can miss a large one"
                    + remedy.apply("each group"));
        }
        if (Population.weighted(cohort.weights())) {
            warnings.add("survey weights: " + cause
                    + ", so if the effect differs with the weight, τ stays too near the unweighted one"
                    + remedy.apply("the weight"));
        }
        return warnings;
    }

    /** Why the doubly robust correction cannot be used, if it cannot. */
    static Optional<String> correctionObstacle(Estimand estimand, Blanks blanks) {
        return estimand.review().correctionObstacle().or(() -> BlankScreening.correctionObstacle(blanks));
    }
}
