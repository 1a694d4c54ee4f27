package tauflow.question;

import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.ModelOptions;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Status;
import tauflow.simulator.Attrition;

/**
 * How a comparison is simulated.
 *
 * @param survivalDiffers whether the two sides of τ can differ in who survives, under the analysis's own beliefs
 * @param bounded whether the always-survivors' contrasts get bounds
 * @param stratified whether always-survivors are found within each history, and not overall
 * @param pathsInAStratum how many paths each history then takes
 * @param restricted whether only people inside the overlap count
 */
@Internal
public record Form(
        Attrition attrition,
        boolean survivalDiffers,
        boolean bounded,
        boolean stratified,
        int pathsInAStratum,
        boolean restricted,
        boolean amongExposed,
        boolean deathRemoved) {
    /** Doubling the paths moves an estimate by far less than its Monte Carlo error. */
    public static final int PATHS = 8;

    public static Form of(Cohort cohort, Specification specification, Comparison comparison) {
        Question question = specification.question();
        boolean survivalDiffers = cohort.anyone(Status.DEAD)
                && (!comparison.actsOnlyOnTheOutcome()
                        || Stream.of(
                                        Parameter.EXPOSURE_AMONG_DEAD,
                                        Parameter.MORTALITY_CONFOUNDING,
                                        Parameter.MONOTONICITY)
                                .anyMatch(specification.sensitivity()::sets));
        boolean bounded = survivalDiffers && comparison.target() == Measure.ALWAYS_SURVIVORS;
        return new Form(
                attrition(specification, comparison),
                survivalDiffers,
                bounded,
                comparison.averagesWaves()
                        ? question.strata() == Question.Strata.GIVEN_HISTORY
                        : bounded && question.strata() != Question.Strata.OVERALL,
                comparison.actsOnlyOnTheOutcome() ? 1 : PATHS,
                specification.overlap() == Specification.Overlap.RESTRICT,
                question.among() == Question.Among.EXPOSED,
                question.competing() == Question.Competing.REMOVED);
    }

    private static Attrition attrition(Specification specification, Comparison comparison) {
        if (comparison.averagesWaves()) {
            return specification.question().survivalGiven() == Question.SurvivalGiven.HISTORY
                    ? Attrition.GIVEN_HISTORY
                    : Attrition.GIVEN_RESPONSE;
        }
        return specification.model().survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.OBSERVED
                ? Attrition.GIVEN_HISTORY
                : Attrition.IGNORING_DROPOUT;
    }

    /** From each history. */
    public int paths() {
        return stratified ? pathsInAStratum : 1;
    }

    /** With the form of strata that the analysis did not choose, and no bounds. */
    public Form withOtherStrata() {
        return new Form(
                attrition,
                survivalDiffers,
                false,
                !stratified,
                pathsInAStratum,
                restricted,
                amongExposed,
                deathRemoved);
    }
}
