package tauflow.causal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.random.Key;

/** The G-computation for one posterior draw: N* pseudo-people under any number of scenarios, on the same random numbers. */
final class Simulation {
    /** Blocks are summed in runs of this many, on any thread, and the runs in order. */
    private static final int BLOCKS_A_RUN = 64;

    private final Plan plan;
    private final Supplier<Function<Regime, Law>> lawMaker;
    private final Function<Regime, Law> laws;
    private final Key drawKey;
    private final double[] baselineWeights;
    private final Support support;

    /** @param lawMaker makes the draw's laws for one thread */
    Simulation(Plan plan, Supplier<Function<Regime, Law>> lawMaker, double[] baselineWeights, Key drawKey) {
        this.plan = plan;
        this.lawMaker = lawMaker;
        this.baselineWeights = baselineWeights;
        this.drawKey = drawKey;
        laws = lawMaker.get();
        support = Support.of(plan, laws.apply(Regime.NEVER));
    }

    Law law(Regime regime) {
        return laws.apply(regime);
    }

    /**
     * Simulates every scenario. The first one also gets the subgroups and the share inside the overlap.
     *
     * @param purpose names the pseudo-people's random numbers
     */
    List<Outcome> run(List<Sensitivity> scenarios, int pseudoPeople, int purpose) {
        Key key = drawKey.and(purpose);
        Population.Sample sample = plan.population().sample(baselineWeights, pseudoPeople, key.and(Purpose.START));
        IntStream runs = IntStream.range(0, (sample.blocks() + BLOCKS_A_RUN - 1) / BLOCKS_A_RUN);
        List<Map<Lane, Tally>> parts = (ForkJoinTask.inForkJoinPool() && sample.blocks() > BLOCKS_A_RUN
                        ? runs.parallel()
                        : runs)
                .mapToObj(run -> follow(scenarios, run == 0 ? laws : lawMaker.get(), sample, run * BLOCKS_A_RUN, key))
                .toList();
        Map<Lane, Tally> tallies = parts.get(0);
        parts.stream()
                .skip(1)
                .forEach(part -> part.forEach(
                        (lane, tally) -> requireNonNull(tallies.get(lane)).add(tally)));
        return scenarios.stream()
                .map(scenario -> new Outcome(
                        requireNonNull(tallies.get(lane(scenario))), departures(scenario, laws), pseudoPeople))
                .toList();
    }

    private Map<Lane, Tally> follow(
            List<Sensitivity> scenarios,
            Function<Regime, Law> ownLaws,
            Population.Sample sample,
            int firstBlock,
            Key key) {
        Map<Lane, Tally> tallies = new HashMap<>();
        Map<Sensitivity.Belief, List<Weights>> paths = new HashMap<>();
        List<Journey> journeys = new ArrayList<>();
        for (Sensitivity scenario : scenarios) {
            Lane lane = lane(scenario);
            if (!tallies.containsKey(lane)) {
                Departures departures = departures(scenario, ownLaws);
                Tally tally = new Tally(
                        plan, tallies.isEmpty() ? plan.subgroups().groups().size() : 0);
                tallies.put(lane, tally);
                List<Weights> sharing = paths.computeIfAbsent(lane.dropoutShift(), shift -> new ArrayList<>());
                if (sharing.isEmpty()) {
                    journeys.add(new Journey(plan, ownLaws, support, departures, sharing, tally));
                }
                sharing.add(new Weights(plan, departures, tally));
            }
        }
        for (Journey journey : journeys) {
            for (int block = firstBlock; block < Math.min(sample.blocks(), firstBlock + BLOCKS_A_RUN); block++) {
                journey.follow(sample, block, key);
            }
        }
        return tallies;
    }

    private Departures departures(Sensitivity scenario, Function<Regime, Law> ownLaws) {
        return new Departures(scenario, plan, ownLaws.apply(Regime.NEVER), drawKey);
    }

    private Lane lane(Sensitivity scenario) {
        return new Lane(
                scenario.belief(Parameter.DROPOUT_SHIFT),
                scenario.belief(Parameter.EXPOSURE_AMONG_DEAD),
                plan.scale().linear() ? Sensitivity.Belief.ZERO : scenario.belief(Parameter.UNMEASURED_CONFOUNDING));
    }

    /** The beliefs that a tally depends on. The others are applied to its sums afterwards. */
    private record Lane(
            Sensitivity.Belief dropoutShift, Sensitivity.Belief exposureAmongDead, Sensitivity.Belief confounding) {}

    record Outcome(Tally tally, Departures departures, int pseudoPeople) {
        List<WaveResult> waves() {
            return tally.waves(Tally.EVERYONE, departures, pseudoPeople);
        }

        double tau() {
            return tau(Tally.EVERYONE);
        }

        double tau(int group) {
            return Tally.pool(tally.waves(group, departures, pseudoPeople), WaveResult::effect);
        }
    }
}
