package tauflow.cohort;

import java.util.List;
import java.util.stream.IntStream;
import tauflow.api.Internal;

/**
 * What is known of people who were not seen at a wave for which they were due. If only deaths are recorded, those with
 * a known vital status are not representative.
 */
@Internal
public record Fates(int alive, int dead, int unknown) {
    /** The vital status of people who were seen at the previous wave, summed over waves. */
    public static Fates ofLeavers(Cohort cohort) {
        return total(byWave(cohort, Status.SEEN));
    }

    /** The vital status of earlier dropouts who were alive at the previous wave, summed over waves. */
    public static Fates ofDropouts(Cohort cohort) {
        return total(byWave(cohort, Status.ALIVE_UNSEEN));
    }

    /**
     * Whether earlier dropouts' deaths are on record while most of the others have no status, in all or at some wave. A
     * recorded end of follow-up holds for the dead and the living alike, so it selects nobody.
     */
    public static boolean onlyDeadDropoutsKnown(Cohort cohort) {
        List<Fates> waves = byWave(cohort, Status.ALIVE_UNSEEN);
        return !cohort.times().death().given()
                && (total(waves).mostlyUnknown() || waves.stream().anyMatch(Fates::mostlyUnknown));
    }

    private boolean mostlyUnknown() {
        return dead > 0 && unknown >= Limits.PUBLIC_COUNT && unknown > alive;
    }

    /** The proportion with unknown status among those not known to have died; NaN if there are none. */
    public double shareUnknown() {
        return (double) unknown / (unknown + alive);
    }

    private static Fates total(List<Fates> waves) {
        return waves.stream()
                .reduce(
                        new Fates(0, 0, 0),
                        (a, b) -> new Fates(a.alive + b.alive, a.dead + b.dead, a.unknown + b.unknown));
    }

    private static List<Fates> byWave(Cohort cohort, Status before) {
        return IntStream.rangeClosed(1, cohort.lastWave())
                .mapToObj(wave -> new Fates(
                        count(cohort, wave, before, Status.ALIVE_UNSEEN),
                        count(cohort, wave, before, Status.DEAD),
                        count(cohort, wave, before, Status.UNKNOWN)))
                .toList();
    }

    private static int count(Cohort cohort, int wave, Status before, Status now) {
        Wave earlier = cohort.wave(wave - 1);
        return cohort.where(person -> earlier.status()[person] == before
                        && cohort.wave(wave).status()[person] == now
                        && cohort.due(wave, person)
                        && !(cohort.protocol().event() && earlier.outcome().values()[person] == 1))
                .length;
    }
}
