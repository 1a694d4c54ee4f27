package tauflow.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tauflow.causal.ModelOptions;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.ExactTimes;
import tauflow.cohort.Fates;
import tauflow.cohort.Status;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.law.RiskSets;

/** Checks the settings about dropouts against how much is known of their vital status. */
final class DropoutScreening {
    private static final double NOTABLE_SHARE = 0.1;
    private static final double MANY_CENSORED = 0.2;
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
                        + " an unknown vital status, so survival is too low if deaths were more likely to be recorded than survival."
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

    /** Models without exact times leave out whoever is censored within one. */
    static List<String> ofCoarseWaves(Cohort cohort, RiskSets riskSets, int lastWave) {
        boolean event = cohort.times().event().given();
        ExactTimes.Ends ends = event ? cohort.times().event() : cohort.times().death();
        for (int j = 1; j <= lastWave && ends.given() && !riskSets.timed(); j++) {
            int wave = j;
            int[] followed = cohort.where(
                    p -> cohort.due(wave, p) && cohort.wave(wave - 1).seen(p) && ends.time()[p] > wave - 1);
            long censored = Arrays.stream(followed)
                    .filter(p -> ends.time()[p] < wave
                            && !ends.happened()[p]
                            && cohort.wave(wave).status()[p] != Status.DEAD)
                    .count();
            boolean anyEnd = Arrays.stream(followed).anyMatch(p -> ends.happened()[p] && ends.time()[p] <= wave);
            if (anyEnd && censored > MANY_CENSORED * followed.length) {
                return List.of("Follow-up ends before wave " + wave + " for " + censored + " of the "
                        + Text.people(followed.length)
                        + " seen at the wave before. They are left out of that interval while its deaths and events count, so its risk is too high. "
                        + (cohort.protocol().event() && !event
                                ? "Give the event's time in columns.event_time, or use closer waves."
                                : "Set model.preset: recommended, which uses the exact times, or use closer waves."));
            }
        }
        return List.of();
    }

    private static boolean ownSurvival(ModelOptions options) {
        return options.survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.OBSERVED;
    }
}
