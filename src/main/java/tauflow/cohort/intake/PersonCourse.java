package tauflow.cohort.intake;

import java.util.BitSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Status;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;

/**
 * One included person's passage through the waves.
 *
 * @param away the waves that they missed before coming back, where those are imputed
 * @param onset when an absorbing exposure began
 * @param outcomes every outcome on record, those that go unused included
 * @param death when they died or were last known to live, where a column gives it
 * @param lastDue the last wave at which they are due
 */
record PersonCourse(
        PersonRows person,
        Status[] status,
        BitSet away,
        Onset onset,
        OutcomeReader.Outcomes outcomes,
        EventTimes.Timing death,
        int lastDue) {

    /**
     * What an absorbing exposure must have been, whether or not a wave records it.
     *
     * @param unexposedThrough the last wave known to be unexposed; -1 if none is
     * @param exposedFrom the first wave known to be exposed; beyond the last wave if none is
     */
    record Onset(int unexposedThrough, int exposedFrom) {
        static final Onset UNKNOWN = new Onset(-1, Integer.MAX_VALUE);

        /** 0 or 1; NaN where either is possible. */
        double at(int wave) {
            return wave >= exposedFrom ? 1 : wave <= unexposedThrough ? 0 : Double.NaN;
        }
    }

    boolean due(int wave) {
        return wave <= lastDue;
    }

    /** Their status at each wave for which they are due. */
    Stream<Status> whileDue() {
        return Stream.of(status).limit(lastDue + 1L);
    }

    boolean seen(int wave) {
        return status[wave] == Status.SEEN;
    }

    /** The occasion whose items a wave uses; null unless the person came, and has had no event before. */
    @Nullable
    Occasion seenAt(int wave) {
        return seen(wave) && !away.get(wave) && wave <= outcomes.eventWave() ? person.atWave()[wave] : null;
    }

    boolean everAbsent() {
        return !away.isEmpty() || whileDue().anyMatch(then -> then != Status.SEEN && then != Status.DEAD);
    }

    /** Whether their event is used, and had happened by a wave. */
    boolean hadEvent(int wave) {
        return outcomes.eventWave() <= wave && seen(wave);
    }
}
