package tauflow.cohort.layout;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * Where one person's data are in a table.
 *
 * @param occasions in time order, including those that no wave takes
 * @param atWave the occasion that each wave takes, if any
 * @param origin what to subtract from the person's times to put them on the schedule's scale; NaN if unknown
 * @param untimed the rows with no visit's time, such as a closing form's, which may still say how follow-up ended
 */
@Internal
public record PersonRows(
        String id, List<Occasion> occasions, @Nullable Occasion[] atWave, double origin, List<Occasion> untimed) {

    public PersonRows with(List<Occasion> otherOccasions, @Nullable Occasion[] otherWaves) {
        return new PersonRows(id, otherOccasions, otherWaves, origin, untimed);
    }

    /** The occasion of wave 0, which everyone in the study has. */
    public Occasion baseline() {
        return requireNonNull(atWave[0]);
    }

    /** The occasions from wave 0 to the last that a wave takes, those between waves included. */
    public List<Occasion> followUp() {
        Occasion last = baseline();
        for (Occasion taken : atWave) {
            last = taken == null ? last : taken;
        }
        return occasions.subList(occasions.indexOf(baseline()), occasions.indexOf(last) + 1);
    }
}
