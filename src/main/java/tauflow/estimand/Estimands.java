package tauflow.estimand;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.Sensitivity;
import tauflow.causal.Series;
import tauflow.estimand.paths.PathStrategy;
import tauflow.estimand.sums.Simulation;
import tauflow.estimand.sums.Sums;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.question.Form;
import tauflow.simulator.Purpose;

/**
 * The one engine that answers a question for each posterior draw. Its outcomes share their pseudo-people.
 *
 * @param all an estimand for each outcome, τ's first
 */
@Internal
public record Estimands(List<Estimand> all) {
    public Estimand main() {
        return all.get(0);
    }

    /** The first in causal order of those that go on longest. It decides the models, whichever outcome τ describes. */
    public Estimand longest() {
        return all.stream()
                .min(Comparator.<Estimand>comparingInt(one -> -one.comparison().lastWave())
                        .thenComparingInt(one -> one.comparison().outcome()))
                .orElseThrow();
    }

    /** See {@link Estimand#simulate}; both the scenarios and their effects are by outcome. */
    public List<List<Effects>> simulate(
            Simulation simulation, List<List<Sensitivity>> scenarios, int pseudoPeople, int purpose) {
        List<Request> requests = IntStream.range(0, all.size())
                .mapToObj(k -> new Request(
                        all.get(k), simulation.of(all.get(k).comparison().outcome()), scenarios.get(k)))
                .toList();
        Form form = main().form();
        Population.Sample sample = form.paths() > 1
                ? simulation.histories(pseudoPeople, purpose)
                : simulation.sample(pseudoPeople, purpose);
        BiFunction<Law, List<Sums>, List<PathStrategy.Paths>> maker =
                longest().paths().prepare(simulation, form);
        List<Sums> sums = simulation.sum(
                sample,
                (law, blocks) -> {
                    List<Sums> run = requests.stream()
                            .flatMap(request -> request.emptySums(law, pseudoPeople).stream())
                            .toList();
                    for (PathStrategy.Paths shared : maker.apply(law, run)) {
                        Arrays.stream(blocks)
                                .forEach(block -> shared.follow(
                                        sample, block, simulation.key().and(purpose)));
                    }
                    return run;
                },
                (first, next) -> {
                    IntStream.range(0, first.size()).forEach(k -> first.get(k).add(next.get(k)));
                    return first;
                });
        sums.forEach(Sums::correct);
        Iterator<Sums> inOrder = sums.iterator();
        return requests.stream().map(request -> request.effects(inOrder)).toList();
    }

    /** Each outcome's effects under one set of beliefs. */
    public List<Effects> simulate(Simulation simulation, Sensitivity beliefs, int pseudoPeople, int purpose) {
        return simulate(simulation, Collections.nCopies(all.size(), List.of(beliefs)), pseudoPeople, purpose).stream()
                .map(effects -> effects.get(0))
                .toList();
    }

    /** For each outcome, τ under the form of strata that the analysis did not choose, if that can matter. */
    public List<List<Series>> otherStrata(Simulation simulation, Sensitivity beliefs, int pseudoPeople) {
        if (!main().form().bounded()) {
            return Collections.nCopies(all.size(), List.of());
        }
        return new Estimands(all.stream().map(Estimand::withOtherStrata).toList())
                .simulate(simulation, beliefs, pseudoPeople, Purpose.PSEUDO_PEOPLE).stream()
                        .map(other -> List.of(Series.besideTau(Measure.OTHER_STRATA, other.tau())))
                        .toList();
    }

    /** One outcome's scenarios. */
    private static final class Request {
        private final Estimand estimand;
        private final Simulation simulation;
        private final List<Sensitivity> scenarios;
        private final List<Sensitivity> summed;
        /** Scenarios that share sums are represented by the first of them, because the main analysis's bounds read its ξ. */
        private final Map<Sensitivity, Sensitivity> standsFor = new LinkedHashMap<>();

        Request(Estimand estimand, Simulation simulation, List<Sensitivity> scenarios) {
            this.estimand = estimand;
            this.simulation = simulation;
            this.scenarios = scenarios;
            summed = scenarios.stream()
                    .map(scenario -> estimand.summed(scenario, simulation.scale()))
                    .toList();
            IntStream.range(0, summed.size()).forEach(k -> standsFor.putIfAbsent(summed.get(k), scenarios.get(k)));
        }

        List<Sums> emptySums(Law law, int pseudoPeople) {
            List<Sums> sums = new ArrayList<>();
            standsFor
                    .values()
                    .forEach(scenario -> sums.add(new Sums(
                            simulation,
                            estimand.comparison(),
                            estimand.form(),
                            estimand.departures(simulation, scenario, law),
                            sums.isEmpty(),
                            pseudoPeople)));
            return sums;
        }

        /** Computes this outcome's effects, consuming its sums from the iterator over all outcomes' sums. */
        List<Effects> effects(Iterator<Sums> finished) {
            Map<Sensitivity, Sums> sums = new HashMap<>();
            standsFor.keySet().forEach(scenario -> sums.put(scenario, finished.next()));
            return IntStream.range(0, scenarios.size())
                    .mapToObj(k -> new Contrasts(
                                    simulation,
                                    estimand.comparison(),
                                    estimand.form(),
                                    estimand.paths(),
                                    requireNonNull(sums.get(summed.get(k))),
                                    estimand.departures(simulation, scenarios.get(k), simulation.law()))
                            .effects(k == 0))
                    .toList();
        }
    }
}
