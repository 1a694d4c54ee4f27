package tauflow.synthetic;

import java.util.List;
import tauflow.cohort.Cohort;
import tauflow.random.Key;
import tauflow.regime.Regime;
import tauflow.synthetic.law.CohortLaw;
import tauflow.synthetic.law.PersonState;

/**
 * What a study would record of lives left to their natural course, to two decimals.
 *
 * @param gaps whether people miss waves and skip items, where the law has them do so
 */
record RegimeGenerator(CohortLaw law, boolean gaps) implements Generator {
    @Override
    public Cohort generate(int people, int waves, long seed) {
        CohortLaw.Study study = law.study();
        CohortRecorder register = new CohortRecorder(
                people,
                waves,
                new CohortRecorder.Layout(
                        study.baseline().stream()
                                .map(CohortRecorder.Item::number)
                                .toList(),
                        List.of(CohortRecorder.Item.number(study.confounder())),
                        study.exposure(),
                        study.outcome()));
        Key key = Key.of(seed).and("lives").and(study.outcome());
        for (int person = 0; person < people; person++) {
            Chance chance = new Chance(key.and(person));
            PersonState.Baseline baseline = RegimeLife.baseline(chance);
            register.enrol(
                    person,
                    1,
                    study.baseline().stream().mapToDouble(baseline::named).toArray());
            RegimeLife life = new RegimeLife(law, study, baseline, new Regime.Natural());
            boolean ended = false;
            int lastAttended = 0;
            for (int wave = 0; wave < waves; wave++) {
                life.advance(WaveNoise.draw(chance));
                PersonState now = life.now;
                if (ended) {
                    // As when a file is read: whoever has had the event is no dropout.
                    register.measured(person, wave, Double.NaN, 1, Double.NaN);
                } else if (now.present && !(gaps && now.away)) {
                    for (int missed = lastAttended + 1; missed < wave; missed++) {
                        register.measured(person, missed, Double.NaN, Double.NaN, Double.NaN);
                    }
                    lastAttended = wave;
                    double confounder = gaps && now.skipsConfounder ? Double.NaN : rounded(now.confounder);
                    register.measured(person, wave, rounded(now.exposure), rounded(now.outcome), confounder);
                    ended = study.protocol().event() && now.outcome == 1;
                } else if (now.alive) {
                    register.unseen(person, wave);
                }
            }
        }
        return register.cohort(study.protocol());
    }

    private static double rounded(double value) {
        return Math.round(value * 100) / 100.0;
    }
}
