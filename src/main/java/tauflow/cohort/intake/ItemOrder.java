package tauflow.cohort.intake;

import java.util.List;
import tauflow.cohort.Policies;
import tauflow.cohort.Protocol;
import tauflow.cohort.Roles;
import tauflow.cohort.StudyDesign;
import tauflow.cohort.Text;
import tauflow.cohort.layout.PersonRows;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/** Settles the order within a wave, and refuses settings that the exposure's reading rules out. */
final class ItemOrder {
    /** Whether a person lacks an item that comes before a wave's outcome. */
    interface BlankBeforeOutcome {
        boolean test(PersonRows person, int wave, boolean exposureIncluded);
    }

    private final IntakeContext study;
    private final StudyDesign design;
    private final ExposureReader exposure;
    private final OutcomeReader outcome;

    ItemOrder(IntakeContext study, ExposureReader exposure, OutcomeReader outcome) {
        this.study = study;
        this.exposure = exposure;
        this.outcome = outcome;
        design = study.rules.design();
    }

    Protocol.Order of(List<PersonRows> people, BlankBeforeOutcome blank) {
        if (design.beforeBaseline() && !exposure.singleAssignment()) {
            throw new UsageException(
                    "estimand.exposure_acts: before_baseline is for a single assignment, but the exposure changes within a person. Use next_wave, or name a column that holds the exposure as it was before wave 0.");
        }
        if (!exposure.general()) {
            requireOnsetQuestion();
            return Protocol.Order.SAME_WAVE;
        }
        if (exposure.singleAssignment()) {
            checkSingleAssignment();
        }
        boolean sameWave = !exposure.singleAssignment() && design.exposureActs() != StudyDesign.ExposureActs.NEXT_WAVE;
        if (outcome.closesInterval() || (outcome.event() && eventsEndItems(people, blank, sameWave))) {
            return Protocol.Order.INTERVAL;
        }
        return sameWave ? Protocol.Order.SAME_WAVE : Protocol.Order.NEXT_WAVE;
    }

    private void requireOnsetQuestion() {
        String regimes = "compare regimes, by adding:\n" + RegimeAdvice.alwaysAndNever(study.rules);
        if (outcome.name().isEmpty()) {
            throw new UsageException(
                    "columns.outcome is required for the effect of onset. To ask about survival instead, " + regimes);
        }
        if (!design.beyondOnset().isEmpty()) {
            throw new UsageException(
                    "The effect of onset cannot be estimated with " + Text.list(design.beyondOnset(), "or") + ". "
                            + (design.onset().isPresent() ? "Remove estimand.onset and " : "To keep that, ") + regimes);
        }
    }

    private void checkSingleAssignment() {
        String reading = "Column " + study.label(exposure.column().name()) + " never changes within a person, so it is"
                + " read as a single assignment " + (design.beforeBaseline() ? "before" : "after")
                + " wave 0's measurements";
        String conflict = design.onset().isPresent()
                ? "estimand.onset"
                : design.exposureActs() == StudyDesign.ExposureActs.SAME_WAVE
                        ? "estimand.exposure_acts: same_wave"
                        : design.from().orElse(0) > 0 ? "estimand.from" : "";
        if (!conflict.isEmpty()) {
            throw new UsageException(reading + ". Remove " + conflict + ", which is for an exposure that changes.");
        }
        Roles roles = study.rules.columns();
        if (!design.regimes() && !design.beforeBaseline() && (!roles.wide() || roles.spansWaves(roles.exposure()))) {
            study.warnings.add(reading + ", and its values are compared. That is wrong for a column that marks who was"
                    + " ever exposed later on.");
        }
    }

    /**
     * Whether the event must be read before its wave's other items. Where those stop with it, its people would
     * otherwise count as dropouts, and their events be lost.
     */
    private boolean eventsEndItems(List<PersonRows> people, BlankBeforeOutcome blank, boolean sameWave) {
        int events = 0;
        int incomplete = 0;
        for (PersonRows person : people) {
            int wave = outcome.of(person).eventWave();
            if (wave > 0 && wave < study.layout.waves()) {
                events++;
                incomplete += blank.test(person, wave, sameWave) ? 1 : 0;
            }
        }
        if (incomplete == 0 || !sameWave) {
            return incomplete > 0;
        }
        String found = "At the wave of their event, " + incomplete + " of " + Text.people(events)
                + " lack a confounder or the exposure. ";
        if (2 * incomplete <= events && study.rules.policies().skippedItem() == Policies.Gap.IMPUTE) {
            return false;
        }
        if (2 * incomplete <= events) {
            study.warnings.add(found + "They count as dropouts, so the risk is too low if the event is why. With"
                    + " estimand.exposure_acts: next_wave those events are kept.");
            return false;
        }
        if (design.exposureActs() != null) {
            throw new DataException(found + "An exposure that is not known cannot act in the same wave: set"
                    + " estimand.exposure_acts: next_wave.");
        }
        study.warnings.add(found + "So each wave's exposure is taken to act on the next wave's event, as with"
                + " estimand.exposure_acts: next_wave.");
        return true;
    }
}
