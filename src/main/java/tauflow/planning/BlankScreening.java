package tauflow.planning;

import java.util.List;
import java.util.Optional;
import tauflow.causal.ModelOptions;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Template;
import tauflow.error.UsageException;
import tauflow.law.Blanks;
import tauflow.law.Population;
import tauflow.law.block.Band;
import tauflow.question.Subgroups;

/** Holds the settings against the blanks that are to be imputed. */
final class BlankScreening {
    private BlankScreening() {}

    static void refuseImpossible(Cohort cohort, ModelOptions options, Blanks blanks, Subgroups subgroups) {
        if (blanks.variables().isEmpty()) {
            return;
        }
        if (options.survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.OBSERVED) {
            throw new UsageException(
                    "model.survival_after_dropout: observed cannot be used with imputed values; remove it."
                            + " With policies.return_after_miss: impute, dropouts' deaths inform the survival model anyway");
        }
        if (options.baseline() == ModelOptions.Baseline.DIRICHLET && Population.anyBlankAtBaseline(cohort)) {
            throw new UsageException(
                    "model.baseline: dirichlet cannot be used with imputed baseline columns; use bootstrap");
        }
        for (Blanks.Cells variable : blanks.variables()) {
            String name = variable.field().column().name();
            List<Band> bands = subgroups.large().stream()
                    .filter(band -> baselineNumber(variable) && band.name().equals(name))
                    .toList();
            if (bands.stream().anyMatch(band -> band.below() == Math.nextUp(band.from()))) {
                throw new UsageException(
                        "subgroups: " + name
                                + " is imputed as a number that equals none of its values exactly, so those people would be in no group; list it in columns.categorical, or give bounds half way between its values");
            }
            if (options.outcome().builtForTheEffect() && !bands.isEmpty()) {
                throw new UsageException(
                        "subgroups: " + options.outcome().setting() + " cannot give bands of " + Template.readable(name)
                                + " their own terms while it has imputed values; set policies.missing_baseline: exclude, or remove that subgroup");
            }
        }
    }

    static Optional<String> effectForestObstacle(Specification specification, Blanks blanks) {
        return blanks.variables().stream()
                .filter(BlankScreening::baselineNumber)
                .map(variable -> variable.field().column().name())
                .filter(name -> specification.subgroups().stream()
                        .anyMatch(by -> by.column().equals(name)))
                .map(name -> "it cannot give bands of " + Template.readable(name)
                        + " their own terms while that has imputed values")
                .findFirst();
    }

    static Optional<String> correctionObstacle(Blanks blanks) {
        return Optional.of("it weighs each person's own history, and some of that is imputed")
                .filter(reason -> !blanks.variables().isEmpty());
    }

    private static boolean baselineNumber(Blanks.Cells variable) {
        return variable.step() == null && !variable.field().discrete();
    }
}
