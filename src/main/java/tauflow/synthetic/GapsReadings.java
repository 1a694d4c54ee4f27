package tauflow.synthetic;

import java.util.List;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.causal.Question;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.regime.Regime;
import tauflow.synthetic.law.GapsLaw;

/** Other readings of the {@link SyntheticCohort#GAPS} cohort, for imputation to be held against. */
@Internal
public final class GapsReadings {
    private GapsReadings() {}

    /** The same people, had none of them missed a wave and come back, or skipped an item. */
    public static Cohort withoutGaps(int people, long seed) {
        return new RegimeGenerator(new GapsLaw(), false).generate(people, SyntheticCohort.GAPS.waves(), seed);
    }

    /** As the default policies read it: follow-up ends at the first blank. */
    public static Cohort untilFirstBlank(Cohort cohort) {
        Cohort copy = cohort.select(cohort.where(everyone -> true));
        for (int person = 0; person < copy.people(); person++) {
            int p = person;
            boolean lost = false;
            for (Wave wave : copy.waves()) {
                List<Column> items = List.of(wave.confounders().get(0), wave.exposure(), wave.outcome());
                lost |= items.stream().anyMatch(item -> Double.isNaN(item.values()[p]));
                if (lost && wave.seen(p)) {
                    wave.status()[p] = Status.ALIVE_UNSEEN;
                    items.forEach(item -> item.values()[p] = Double.NaN);
                }
            }
        }
        return new Cohort(copy.baseline(), copy.waves(), copy.weights());
    }

    /** The share who would be alive at the last wave, were nobody exposed. */
    public static double survival() {
        return RegimeTruth.of(new GapsLaw(), Question.of(Map.of("never", new Regime.Fixed("0"))), 1_000_000)
                .get(0)
                .last();
    }
}
