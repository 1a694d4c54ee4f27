package tauflow.calibrate;

import java.util.Arrays;
import java.util.stream.IntStream;
import tauflow.cohort.Cohort;
import tauflow.cohort.Wave;
import tauflow.random.Key;

/** Gives a copy of a real cohort an invented exposure, wave by wave, and that exposure's effect. */
final class InventedCohort {
    private InventedCohort() {}

    /** The people stay in their order, and an exposure stays blank where the real one is. */
    static Cohort of(Cohort real, ExposureChances chances, KnownEffect effect, Key key) {
        Cohort cohort = real.select(IntStream.range(0, real.people()).toArray());
        // It is drawn, and acts, even where its record is blank. It stays as it was once a person is no longer seen.
        double[] latest = new double[cohort.people()];
        Arrays.fill(latest, Double.NaN);
        for (int wave = 0; wave <= cohort.lastWave(); wave++) {
            Key ofExposure = key.and("exposure").and(wave);
            if (Recorded.exposureFirst(cohort)) {
                expose(cohort, wave, chances, latest, ofExposure);
            }
            for (int person : cohort.where(p -> latest[p] == 1)) {
                effect.change()
                        .apply(
                                cohort,
                                wave,
                                person,
                                key.and("effect").and(wave).and(person).uniform());
            }
            if (!Recorded.exposureFirst(cohort)) {
                expose(cohort, wave, chances, latest, ofExposure);
            }
        }
        return cohort;
    }

    private static void expose(Cohort cohort, int wave, ExposureChances chances, double[] latest, Key key) {
        Wave now = cohort.wave(wave);
        if (chances.decidedAt(wave)) {
            double[] chance = chances.at(cohort, wave, latest);
            for (int person : cohort.where(now::seen)) {
                latest[person] = key.and(chances.unit(cohort, person)).uniform() < chance[person] ? 1 : 0;
            }
        }
        double[] recorded = now.exposure().values();
        Arrays.setAll(recorded, person -> Double.isNaN(recorded[person]) ? Double.NaN : latest[person]);
    }
}
