package tauflow.cohort;

import org.jspecify.annotations.Nullable;

/**
 * One included person's passage through the waves.
 *
 * @param onset the wave at which they are first seen exposed; beyond the last wave if they never are
 */
record Course(Person person, Status[] status, int onset) {
    /** The occasion whose items a wave uses; null unless the person is seen. */
    @Nullable
    Occasion seenAt(int wave) {
        return status[wave] == Status.SEEN ? person.atWave()[wave] : null;
    }
}
