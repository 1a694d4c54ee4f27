package tauflow.estimand.paths;

import java.util.Arrays;
import java.util.List;
import tauflow.causal.Measure;
import tauflow.causal.Sensitivity;
import tauflow.causal.Series;
import tauflow.estimand.sums.Simulation;
import tauflow.estimand.sums.Sums;
import tauflow.law.Population;
import tauflow.law.block.Scratch;
import tauflow.law.block.Variable;
import tauflow.model.Surface;
import tauflow.question.Comparison;
import tauflow.question.Form;
import tauflow.simulator.BlockDecision;
import tauflow.simulator.Departures;
import tauflow.simulator.PseudoPeople;
import tauflow.simulator.Purpose;

/** How far each regime takes pseudo-people from what they would have done. */
final class Support {
    /** An exposure is one that such people almost never have where its chance is below this. */
    private static final float RARE = 0.02f;

    private static final int PSEUDO_PEOPLE = 4 * Surface.BLOCK;

    private Support() {}

    static List<Series> of(Simulation simulation, Comparison comparison, Form form, int regime) {
        Departures none = simulation.departures(Sensitivity.NONE, simulation.law());
        PseudoPeople people =
                simulation.people(simulation.law(), comparison.regimes().get(regime), form.attrition(), none);

        Lives lives =
                new Lives(comparison, form, regime, new Sums(simulation, comparison, form, none, false, PSEUDO_PEOPLE));
        Population.Sample sample = simulation.sample(PSEUDO_PEOPLE, Purpose.SUPPORT);
        double[] total = new double[comparison.lastWave() + 1];
        double[] changed = total.clone();
        double[] unsupported = total.clone();
        float[] plausibility = Scratch.column();
        boolean[] moved = new boolean[plausibility.length];
        boolean[] rare = moved.clone();
        for (int block = 0; block < sample.blocks(); block++) {
            people.start(sample, block, simulation.key().and(Purpose.SUPPORT));
            for (int wave = 0; wave < total.length; wave++) {
                people.advance(wave);
                if (wave == 0) {
                    lives.start(people);
                } else {
                    lives.advance(wave, people);
                }
                int now = wave;
                List<Variable> set = simulation.simulator().settable().stream()
                        .filter(variable -> simulation.simulator().sets(variable, now))
                        .toList();
                Arrays.fill(moved, false);
                Arrays.fill(rare, false);
                for (Variable variable : set) {
                    BlockDecision decision = people.decision(variable);
                    float[] natural = decision.natural();
                    decision.plausibility(plausibility);
                    for (int i = 0; i < natural.length; i++) {
                        moved[i] |= natural[i] != decision.given[i];
                        rare[i] |= natural[i] != decision.given[i] && plausibility[i] < RARE;
                    }
                }
                for (int i = 0; i < moved.length && !set.isEmpty(); i++) {
                    float weight = lives.weight[i];
                    total[wave] += weight;
                    changed[wave] += moved[i] ? weight : 0;
                    unsupported[wave] += rare[i] ? weight : 0;
                }
            }
        }
        Arrays.setAll(changed, wave -> changed[wave] / total[wave]);
        Arrays.setAll(unsupported, wave -> unsupported[wave] / total[wave]);
        String name = comparison.names().get(regime);
        return List.of(
                new Series(name, null, Measure.CHANGED, changed),
                new Series(name, null, Measure.UNSUPPORTED, unsupported));
    }
}
