package tauflow.estimator;

import java.util.ArrayList;
import java.util.List;
import tauflow.causal.ModelOptions;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Fates;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/** Holds the settings about dropouts against how much is known of their vital status. */
final class DropoutScreening {
    private static final double NOTABLE_SHARE = 0.1;
    private static final String ONLY_DEATHS =
            "earlier dropouts' deaths are recorded, but most living dropouts have an unknown vital status";
    private static final String REMEDY =
            " If every death is recorded, set policies.unknown_vital_status: alive; otherwise record who is known to be alive.";

    private DropoutScreening() {}

    static void refuseImpossible(Cohort cohort, ModelOptions options) {
        if (ownSurvival(options) && Fates.onlyDeadDropoutsKnown(cohort)) {
            throw new UsageException("model.survival_after_dropout: observed cannot be used, as " + ONLY_DEATHS
                    + ". Its model would see mainly those who died." + REMEDY);
        }
    }

    static List<String> warnings(Cohort cohort, Specification specification) {
        List<String> warnings = new ArrayList<>();
        boolean absentCount = cohort.protocol().followsAbsent();
        if (Fates.onlyDeadDropoutsKnown(cohort)) {
            warnings.add("survival after dropout: " + ONLY_DEATHS
                    + (absentCount
                            ? ". With policies.return_after_miss: impute those deaths count while the living are left out, so survival is too low."
                            : ". So those deaths are not used, and dropouts are given the survival of people still seen.")
                    + REMEDY);
        } else if ((absentCount || ownSurvival(specification.model()))
                && !cohort.times().death().given()) {
            Fates dropouts = Fates.ofDropouts(cohort);
            if (dropouts.dead() > 0 && dropouts.shareUnknown() > NOTABLE_SHARE) {
                warnings.add("survival after dropout: "
                        + Text.count(dropouts.unknown(), "earlier dropout has", "earlier dropouts have")
                        + " an unknown vital status, so survival is too low if a death was likelier to be recorded than a life."
                        + REMEDY);
            }
        }
        Fates leavers = Fates.ofLeavers(cohort);
        if (specification.sensitivity().sets(Parameter.DROPOUT_SHIFT) && leavers.shareUnknown() > NOTABLE_SHARE) {
            warnings.add(
                    "sensitivity.dropout_shift stands for the " + Text.people(leavers.alive())
                            + " known to have dropped out alive, and not for the " + Text.people(leavers.unknown())
                            + " who left with an unknown vital status. If those are dropouts too, and their deaths would have"
                            + " been recorded, set policies.unknown_vital_status: alive. If they are not yet due, set waves.as_of.");
        }
        return warnings;
    }

    private static boolean ownSurvival(ModelOptions options) {
        return options.survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.OBSERVED;
    }
}
