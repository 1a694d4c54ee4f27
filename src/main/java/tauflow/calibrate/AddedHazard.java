package tauflow.calibrate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import tauflow.cohort.Cohort;
import tauflow.cohort.ExactTimes;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;

/**
 * Gives the exposed further events, or deaths, at a constant rate. None is ever removed, as that would need follow-up that
 * was not observed. One is recorded only where a real one at that time would have been.
 *
 * @param rate a wave
 * @param waves those at which the outcome is known, in order
 */
record AddedHazard(double rate, int[] waves) implements KnownEffect.Change {
    @Override
    public void apply(Cohort cohort, int wave, int person, double uniform) {
        double time = wave - 1 - StrictMath.log(uniform) / rate;
        if (time > wave || Arrays.binarySearch(waves, wave) < 0) {
            return;
        }
        boolean survival = Recorded.survival(cohort);
        ExactTimes.Ends ends =
                survival ? cohort.times().death() : cohort.times().event();
        Wave now = cohort.wave(wave);
        boolean atRisk = ends.given()
                ? time < ends.time()[person]
                : survival ? now.status()[person].alive() : now.outcome().values()[person] == 0;
        if (!atRisk) {
            return;
        }
        if (ends.given()) {
            ends.time()[person] = time;
            ends.happened()[person] = true;
        }
        if (!cohort.due(wave, person)) {
            return;
        }
        List<Wave> rest = cohort.waves().subList(wave, cohort.waves().size());
        if (survival) {
            rest.forEach(later -> die(later, person));
        } else {
            rest.forEach(later -> later.outcome().values()[person] = Double.NaN);
            now.outcome().values()[person] = 1;
            // Someone who has the event first counts as alive at its wave.
            now.status()[person] = now.seen(person) ? Status.SEEN : Status.ALIVE_UNSEEN;
        }
    }

    private static void die(Wave wave, int person) {
        wave.status()[person] = Status.DEAD;
        Stream.concat(wave.confounders().stream(), Stream.of(wave.exposure()))
                .forEach(column -> column.values()[person] = Double.NaN);
    }
}
