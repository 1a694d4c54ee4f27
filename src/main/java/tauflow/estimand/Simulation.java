package tauflow.estimand;

import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Sensitivity;
import tauflow.estimand.correction.Shifts;
import tauflow.estimand.survivors.Strata;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.Band;
import tauflow.law.block.ObservedPeople;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.simulator.Departures;
import tauflow.simulator.Purpose;
import tauflow.simulator.Simulator;

/**
 * What an estimand works with in one posterior draw.
 *
 * @param law the draw's law, for the calling thread
 * @param lawMaker makes it anew for another
 * @param baselineWeights the draw's weights of the population's rows
 * @param shifts what the correction adds to the regimes' means
 */
@Internal
public record Simulation(
        Simulator simulator,
        Population population,
        ObservedPeople observed,
        List<Band> subgroups,
        Law law,
        Supplier<Law> lawMaker,
        double[] baselineWeights,
        Key key,
        Shifts shifts) {
    /** Blocks are summed in runs of this many, on any thread, and the runs in order. */
    private static final int BLOCKS_A_RUN = 64;

    public Simulation with(Shifts others) {
        return new Simulation(simulator, population, observed, subgroups, law, lawMaker, baselineWeights, key, others);
    }

    public Population.Sample sample(int size, int purpose) {
        return population.sample(baselineWeights, size, key.and(purpose).and(Purpose.START));
    }

    /**
     * Histories to follow several paths from. Where the cohort is small enough, each of its rows is one, since a sample
     * this small would add noise; that can take up to twice the paths that were asked for.
     */
    public Population.Sample histories(int pseudoPeople, int purpose) {
        int most = wholeBlocks(2 * pseudoPeople / Strata.PATHS);
        return population.wholeRows() && population.rows() <= most
                ? population.spread(
                        baselineWeights, wholeBlocks(Math.max(population.rows(), pseudoPeople / Strata.PATHS)))
                : sample(most, purpose);
    }

    private static int wholeBlocks(int size) {
        return Math.max(1, (size + Surface.BLOCK - 1) / Surface.BLOCK) * Surface.BLOCK;
    }

    public Departures departures(Sensitivity scenario, Law own) {
        return simulator.departures(scenario, own, key);
    }

    /** Follows a sample's blocks in runs, and adds up their sums in an order that no thread can change. */
    public <T> T sum(Population.Sample sample, BiFunction<Law, int[], T> follow, BinaryOperator<T> add) {
        int blocks = sample.blocks();
        IntStream runs = IntStream.range(0, (blocks + BLOCKS_A_RUN - 1) / BLOCKS_A_RUN);
        List<T> parts = (ForkJoinTask.inForkJoinPool() && blocks > BLOCKS_A_RUN ? runs.parallel() : runs)
                .mapToObj(run -> follow.apply(
                        run == 0 ? law : lawMaker.get(),
                        IntStream.range(run * BLOCKS_A_RUN, Math.min(blocks, (run + 1) * BLOCKS_A_RUN))
                                .toArray()))
                .toList();
        return parts.stream().reduce(add).orElseThrow();
    }
}
