package tauflow.cohort.intake;

import org.jspecify.annotations.Nullable;
import tauflow.cohort.Status;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;

/**
 * One included person's passage through the waves.
 *
 * @param onset the wave at which they are first seen exposed; beyond the last wave if they never are
 */
record PersonCourse(PersonRows person, Status[] status, int onset) {
    /** The occasion whose items a wave uses; null unless the person is seen. */
    @Nullable
    Occasion seenAt(int wave) {
        return status[wave] == Status.SEEN ? person.atWave()[wave] : null;
    }
}
