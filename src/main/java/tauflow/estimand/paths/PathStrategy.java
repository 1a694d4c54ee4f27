package tauflow.estimand.paths;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import tauflow.api.Internal;
import tauflow.causal.Series;
import tauflow.estimand.sums.AlwaysSurvivors;
import tauflow.estimand.sums.PairSums;
import tauflow.estimand.sums.Simulation;
import tauflow.estimand.sums.Sums;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.model.Surface;
import tauflow.question.Form;
import tauflow.random.Key;
import tauflow.simulator.Departures;

/**
 * How pseudo-people are taken through a comparison's regimes into its sums. Scenarios share their paths when they agree
 * on γ, the only parameter that changes what happens to people.
 */
@Internal
public interface PathStrategy {
    /** For one posterior draw, makes the paths of some scenarios, on the law of the thread that follows them. */
    BiFunction<Law, List<Sums>, List<Paths>> prepare(Simulation simulation, Form form);

    /** Adds the checks of how far the data support the regimes. */
    void check(Simulation simulation, Form form, Map<String, double[]> checks, List<Series> series);

    /** Whether the sums' means still lack ξ, where the outcome's scale lets it be added to them afterwards. */
    boolean leavesConfounding();

    /** The always-survivors' shares, where they are found overall. */
    AlwaysSurvivors.Shares shares(PairSums pair, Departures departures, int wave);

    /** The factors by which someone counts in the population that is asked about, at a wave where the regimes diverge. */
    List<Surface> population(Simulation simulation, Form form, int wave);

    /** μ_Y under some exposures, exactly as the paths compute it. */
    default Surface outcome(Simulation simulation, KnownExposures known, int wave) {
        return simulation.law().given(known).outcome(simulation.outcome(), wave).surface();
    }

    /** The scenarios that can share their paths, given the exposure that everyone has throughout, or NaN. */
    static Collection<List<Sums>> sharing(List<Sums> scenarios, double exposure) {
        return scenarios.stream()
                .collect(Collectors.groupingBy(
                        sums -> sums.departures().dropoutShifts(exposure), LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    @FunctionalInterface
    interface Paths {
        void follow(Population.Sample sample, int block, Key sampleKey);
    }
}
