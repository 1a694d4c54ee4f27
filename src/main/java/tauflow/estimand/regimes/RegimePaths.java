package tauflow.estimand.regimes;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.random.Key;
import tauflow.simulator.Attrition;
import tauflow.simulator.Departures;
import tauflow.simulator.PseudoPeople;
import tauflow.simulator.Simulator;

/**
 * A block under each regime, from the same histories with the same random numbers. Scenarios share it when they agree
 * on γ, the only parameter that changes what happens to people.
 */
final class RegimePaths {
    private final Simulator simulator;
    private final Form form;
    private final List<ScenarioSums> scenarios;
    private final Map<Integer, PseudoPeople> people = new TreeMap<>();
    private final float[] histories = Scratch.column();

    RegimePaths(Simulator simulator, Law law, Comparison comparison, Form form, List<ScenarioSums> scenarios) {
        this.simulator = simulator;
        this.form = form;
        this.scenarios = scenarios;
        Departures departures = scenarios.get(0).departures;
        Attrition attrition = form.dropoutsDiffer() || departures.sets(Parameter.DROPOUT_SHIFT)
                ? Attrition.GIVEN_HISTORY
                : Attrition.IGNORING_DROPOUT;
        IntStream.range(0, comparison.regimes().size())
                .filter(regime -> scenarios.stream().anyMatch(scenario -> scenario.follows(regime)))
                .forEach(regime -> people.put(
                        regime, simulator.people(law, comparison.regimes().get(regime), attrition, departures)));
    }

    void follow(Population.Sample sample, int block, Key sampleKey) {
        people.forEach((regime, own) -> {
            own.start(sample, block, sampleKey);
            List<ScenarioSums> following = scenarios.stream()
                    .filter(scenario -> scenario.follows(regime))
                    .toList();
            for (int path = 0; path < form.paths(); path++) {
                follow(regime, path, own, following);
            }
        });
        float[][] features = people.values().iterator().next().features;
        scenarios.forEach(scenario -> scenario.compare(histories, features));
    }

    private void follow(int regime, int path, PseudoPeople own, List<ScenarioSums> following) {
        own.restart(path);
        own.advance(0);
        if (path == 0) {
            Columns.copy(own.weight, histories);
        }
        if (path == 0 && form.amongExposed()) {
            Columns.multiply(histories, own.decision().chance(), histories);
        }
        for (ScenarioSums scenario : following) {
            scenario.lives(regime).start();
            scenario.lives(regime).expose(0, own);
        }
        for (int wave = 1; wave <= simulator.layout().lastWave(); wave++) {
            own.advance(wave);
            for (ScenarioSums scenario : following) {
                scenario.count(regime, wave, path, own, histories);
            }
        }
    }
}
