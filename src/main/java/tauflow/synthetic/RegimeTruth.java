package tauflow.synthetic;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Measure;
import tauflow.causal.Question;
import tauflow.causal.Series;
import tauflow.random.Key;
import tauflow.synthetic.law.CohortLaw;
import tauflow.synthetic.law.PersonState;

/** A law's true answers, from living the same lives under each regime. It rests on no identification formula. */
final class RegimeTruth {
    private RegimeTruth() {}

    /**
     * Each regime's measures at the law's usual waves, and then each contrast's. Always-survivors are given only for a
     * single assignment, since the data of the other laws cannot identify them.
     */
    static List<Series> of(CohortLaw law, Question question, int people) {
        CohortLaw.Study study = law.study();
        List<String> names = List.copyOf(question.regimes().keySet());
        String reference = Objects.requireNonNullElse(question.reference(), names.get(names.size() - 1));
        int base = names.indexOf(reference);
        List<Totals> totals =
                names.stream().map(name -> new Totals(study.waves())).toList();
        Chance chance = new Chance(Key.of(0).and("truth of regimes"));
        for (int person = 0; person < people; person++) {
            PersonState.Baseline baseline = RegimeLife.baseline(chance);
            List<RegimeLife> lives = question.regimes().values().stream()
                    .map(regime -> new RegimeLife(law, study, baseline, regime))
                    .toList();
            for (int wave = 0; wave < study.waves(); wave++) {
                WaveNoise noise = WaveNoise.draw(chance);
                lives.forEach(life -> life.advance(noise));
                for (int k = 0; k < lives.size(); k++) {
                    totals.get(k).add(lives.get(k).now, lives.get(base).now);
                }
            }
        }
        List<Series> own = new ArrayList<>();
        List<Series> contrasts = new ArrayList<>();
        for (int k = 0; k < names.size(); k++) {
            String name = names.get(k);
            Totals sums = totals.get(k);
            Map<Measure, double[]> theirs = totals.get(base).measures(study, people);
            sums.measures(study, people).forEach((measure, values) -> {
                own.add(new Series(name, null, measure, values));
                double[] other = Objects.requireNonNull(theirs.get(measure));
                contrasts.add(new Series(
                        name,
                        reference,
                        measure == Measure.MEAN ? Measure.SURVIVORS : measure,
                        byWave(study, j -> values[j] - other[j])));
            });
            if (study.protocol().singleAssignment()) {
                contrasts.add(new Series(
                        name,
                        reference,
                        Measure.ALWAYS_SURVIVORS,
                        byWave(study, j -> sums.gain[j] / sums.aliveUnderBoth[j])));
            }
        }
        return Stream.concat(
                        own.stream(),
                        contrasts.stream().filter(series -> !series.regime().equals(reference)))
                .toList();
    }

    private static double[] byWave(CohortLaw.Study study, IntToDoubleFunction value) {
        return IntStream.range(0, study.waves()).mapToDouble(value).toArray();
    }

    /** One regime's sums over people, by wave. */
    private static final class Totals {
        final double[] alive;
        final double[] outcomeOfLiving;
        final double[] outcome;
        final double[] aliveUnderBoth;
        final double[] gain;

        Totals(int waves) {
            alive = new double[waves];
            outcomeOfLiving = new double[waves];
            outcome = new double[waves];
            aliveUnderBoth = new double[waves];
            gain = new double[waves];
        }

        void add(PersonState life, PersonState underReference) {
            int wave = life.wave;
            outcome[wave] += life.outcome;
            if (life.alive) {
                alive[wave]++;
                outcomeOfLiving[wave] += life.outcome;
            }
            if (life.alive && underReference.alive) {
                aliveUnderBoth[wave]++;
                gain[wave] += life.outcome - underReference.outcome;
            }
        }

        Map<Measure, double[]> measures(CohortLaw.Study study, int people) {
            return study.protocol().event()
                    ? Map.of(Measure.RISK, byWave(study, j -> outcome[j] / people))
                    : new EnumMap<>(Map.of(
                            Measure.ALIVE, byWave(study, j -> alive[j] / people),
                            Measure.MEAN, byWave(study, j -> outcomeOfLiving[j] / alive[j])));
        }
    }
}
