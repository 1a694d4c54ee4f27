package tauflow.estimand.regimes;

import java.util.Arrays;
import java.util.List;
import tauflow.causal.Measure;
import tauflow.causal.Sensitivity;
import tauflow.causal.Series;
import tauflow.estimand.Simulation;
import tauflow.law.Population;
import tauflow.law.block.Scratch;
import tauflow.model.Surface;
import tauflow.regime.Regime;
import tauflow.simulator.Attrition;
import tauflow.simulator.Departures;
import tauflow.simulator.PseudoPeople;
import tauflow.simulator.Purpose;
import tauflow.simulator.Simulator;

/** How far each regime takes pseudo-people from what they would have done. */
final class Support {
    /** An exposure is one that such people almost never have where its chance is below this. */
    private static final float RARE = 0.02f;

    private static final int PSEUDO_PEOPLE = 4 * Surface.BLOCK;

    private Support() {}

    static List<Series> of(Simulation simulation, Comparison comparison, Form form, int regime) {
        Simulator simulator = simulation.simulator();
        Departures none = simulation.departures(Sensitivity.NONE, simulation.law());
        Regime rule = comparison.regimes().get(regime);
        PseudoPeople people = simulator.people(
                simulation.law(),
                rule,
                form.dropoutsDiffer() ? Attrition.GIVEN_HISTORY : Attrition.IGNORING_DROPOUT,
                none);
        Lives lives = new Lives(simulator, none, rule, form);

        Population.Sample sample = simulation.sample(PSEUDO_PEOPLE, Purpose.SUPPORT);
        double[] total = new double[comparison.lastWave() + 1];
        double[] changed = total.clone();
        double[] unsupported = total.clone();
        float[] plausibility = Scratch.column();
        for (int block = 0; block < sample.blocks(); block++) {
            people.start(sample, block, simulation.key().and(Purpose.SUPPORT));
            lives.start();
            for (int wave = 0; wave < total.length; wave++) {
                people.advance(wave);
                lives.survive(wave, people);
                if (comparison.target() == Measure.RISK && comparison.waves().contains(wave)) {
                    lives.faceEvent(wave, people);
                }
                if (simulator.sets(wave)) {
                    float[] natural = people.decision().natural();
                    people.decision().plausibility(people.exposure, plausibility);
                    for (int i = 0; i < natural.length; i++) {
                        float weight = lives.weight[i];
                        total[wave] += weight;
                        changed[wave] += natural[i] != people.exposure[i] ? weight : 0;
                        unsupported[wave] += natural[i] != people.exposure[i] && plausibility[i] < RARE ? weight : 0;
                    }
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
