package tauflow.cohort.intake;

import org.jspecify.annotations.Nullable;
import tauflow.cohort.Status;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;

/**
 * One included person's passage through the waves.
 *
 * @param onset for an absorbing exposure, the wave at which they are first seen exposed; else beyond the last wave
 * @param outcomes every outcome on record, those that go unused included
 */
record PersonCourse(PersonRows person, Status[] status, int onset, OutcomeReader.Outcomes outcomes) {

    boolean seen(int wave) {
        return status[wave] == Status.SEEN;
    }

    /** The occasion whose items a wave uses; null unless the person is seen, and has had no event before. */
    @Nullable
    Occasion seenAt(int wave) {
        return seen(wave) && wave <= outcomes.eventWave() ? person.atWave()[wave] : null;
    }

    /** Whether their event is used, and had happened by a wave. */
    boolean hadEvent(int wave) {
        return outcomes.eventWave() <= wave && seen(wave);
    }
}
