package tauflow.estimand.paths;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import tauflow.api.Internal;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Series;
import tauflow.estimand.sums.AlwaysSurvivors;
import tauflow.estimand.sums.PairSums;
import tauflow.estimand.sums.Simulation;
import tauflow.estimand.sums.Sums;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.law.block.Variable;
import tauflow.model.Surface;
import tauflow.question.Comparison;
import tauflow.question.Form;
import tauflow.question.Onsets;
import tauflow.simulator.Departures;

/**
 * The paper's paths, for the effect of first exposure. Its regimes agree until the wave of onset, so one unexposed path
 * serves every contrast.
 */
@Internal
public record OnsetPaths(Comparison comparison, Onsets onsets) implements PathStrategy {
    @Override
    public BiFunction<Law, List<Sums>, List<Paths>> prepare(Simulation simulation, Form form) {
        Map<Integer, CommonSupport.Range> overlap =
                comparison.partings().stream().collect(Collectors.toMap(wave -> wave, support(simulation)::at));
        return (law, scenarios) -> PathStrategy.sharing(scenarios, Double.NaN).stream()
                .<Paths>map(shared -> new OnsetBlock(simulation, comparison, form, overlap, law, shared))
                .toList();
    }

    @Override
    public void check(Simulation simulation, Form form, Map<String, double[]> checks, List<Series> series) {
        comparison.partings().forEach(wave -> support(simulation).check(wave, checks));
    }

    @Override
    public boolean leavesConfounding() {
        return true;
    }

    @Override
    public AlwaysSurvivors.Shares shares(PairSums pair, Departures departures, int wave) {
        double monotonicity = departures.value(Parameter.MONOTONICITY, wave);
        double independent =
                pair.entered() > 0 ? pair.survivors(0) * pair.survivors(1) / pair.entered() / pair.everyone() : 0;
        // The paper takes it that exposure saves no life, even in a draw where the exposed live longer.
        return new AlwaysSurvivors.Shares(
                monotonicity * Math.min(pair.alive(0), pair.alive(1)) + (1 - monotonicity) * independent,
                departures.sets(Parameter.MONOTONICITY) ? pair.amongSurvivors(0, monotonicity) : 1,
                pair.amongSurvivors(1, monotonicity));
    }

    @Override
    public List<Surface> population(Simulation simulation, Form form, int wave) {
        Surface propensity = support(simulation).propensity(wave);
        List<Surface> factors = new ArrayList<>(form.amongExposed() ? List.of(propensity) : List.of());
        if (form.restricted()) {
            CommonSupport.Range overlap = support(simulation).at(wave);
            float[] chances = Scratch.column();
            factors.add((block, out) -> {
                propensity.evaluate(block, chances);
                overlap.mark(chances, out);
            });
        }
        return factors;
    }

    @Override
    public Surface outcome(Simulation simulation, KnownExposures known, int wave) {
        Variable exposure = simulation.exposure();
        if (known.at(exposure, wave) != 1 || known.at(exposure, wave - 1) == 1) {
            return PathStrategy.super.outcome(simulation, known, wave);
        }
        Law unexposed = unexposed(simulation);
        float[] lift = Scratch.column();
        return (block, out) -> {
            unexposed.outcome(simulation.outcome(), wave).surface().evaluate(block, out);
            unexposed.lift(simulation.outcome(), exposure, wave).evaluate(block, lift);
            Columns.add(lift, out);
        };
    }

    private CommonSupport support(Simulation simulation) {
        return new CommonSupport(simulation, onsets, unexposed(simulation));
    }

    private Law unexposed(Simulation simulation) {
        return simulation.law().given(simulation.known(comparison.regimes().get(comparison.reference())));
    }
}
