package tauflow.cohort;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * What an analysis says of its question, as far as that decides how a file is read.
 *
 * @param regimes whether it lists regimes
 * @param shifts whether a regime shifts or limits the exposure, which is then an amount
 * @param fixedValues the exposures that regimes set, as written
 * @param exposureActs null where the analysis leaves it open
 * @param intervalRows whether a row's outcome and vital status belong to the next wave
 * @param carryForward whether a visit's values hold until the next visit, or the end of follow-up
 * @param laterExposures by name, what regimes do to each exposure after the first
 * @param tested the columns that regimes' conditions test, and that have no other role
 * @param beyondOnset the settings in use that the effect of onset cannot honour, in words
 */
public record StudyDesign(
        boolean regimes,
        boolean shifts,
        List<String> fixedValues,
        @Nullable ExposureActs exposureActs,
        boolean intervalRows,
        Outcome outcome,
        OptionalInt onset,
        OptionalInt from,
        List<String> beyondOnset,
        boolean carryForward,
        @Internal Map<String, Rules> laterExposures,
        @Internal List<String> tested) {
    public static final StudyDesign PAPER = new StudyDesign(
            false,
            false,
            List.of(),
            null,
            false,
            Outcome.UNSTATED,
            OptionalInt.empty(),
            OptionalInt.empty(),
            List.of(),
            false);

    /** For one exposure. */
    public StudyDesign(
            boolean regimes,
            boolean shifts,
            List<String> fixedValues,
            @Nullable ExposureActs exposureActs,
            boolean intervalRows,
            Outcome outcome,
            OptionalInt onset,
            OptionalInt from,
            List<String> beyondOnset,
            boolean carryForward) {
        this(
                regimes,
                shifts,
                fixedValues,
                exposureActs,
                intervalRows,
                outcome,
                onset,
                from,
                beyondOnset,
                carryForward,
                Map.of(),
                List.of());
    }

    /** What regimes do to one exposure, as {@code shifts} and {@code fixedValues} say it of the first. */
    @Internal
    public record Rules(boolean shifts, List<String> fixedValues) {}

    @Internal
    public Rules rules(String exposure) {
        return laterExposures.getOrDefault(exposure, new Rules(shifts, fixedValues));
    }

    @Internal
    public boolean beforeBaseline() {
        return exposureActs == ExposureActs.BEFORE_BASELINE;
    }

    public enum ExposureActs {
        SAME_WAVE,
        NEXT_WAVE,
        BEFORE_BASELINE
    }

    /** What {@code model.outcome_type} says. */
    public enum Outcome {
        UNSTATED,
        MEASUREMENT,
        EVENT
    }

    public boolean event() {
        return outcome == Outcome.EVENT;
    }
}
