package tauflow.estimand.sums;

import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Sensitivity;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.Band;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.ObservedPeople;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.model.Surface;
import tauflow.question.Form;
import tauflow.random.Key;
import tauflow.regime.Regime;
import tauflow.simulator.Attrition;
import tauflow.simulator.Departures;
import tauflow.simulator.OutcomeScale;
import tauflow.simulator.PseudoPeople;
import tauflow.simulator.Purpose;
import tauflow.simulator.Simulator;

/**
 * What an estimand works with in one posterior draw.
 *
 * @param outcome the one that it asks about
 *
 * @param law the draw's law, for the calling thread
 * @param lawMaker makes it anew for another
 * @param baselineWeights the draw's weights of the population's rows
 * @param shifts what the correction adds to the regimes' means
 */
@Internal
public record Simulation(
        Simulator simulator,
        Variable outcome,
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
        return new Simulation(
                simulator, outcome, population, observed, subgroups, law, lawMaker, baselineWeights, key, others);
    }

    /** The same draw, for the outcome in a place. */
    public Simulation of(int place) {
        return new Simulation(
                simulator,
                layout().of(Step.OUTCOME).get(place),
                population,
                observed,
                subgroups,
                law,
                lawMaker,
                baselineWeights,
                key,
                shifts);
    }

    public Population.Sample sample(int size, int purpose) {
        return population.sample(baselineWeights, size, key.and(purpose).and(Purpose.START));
    }

    /**
     * Histories to follow several paths from. Where the cohort is small enough, each of its rows is one, since a sample
     * this small would add noise; that can take up to twice the paths that were asked for.
     */
    public Population.Sample histories(int pseudoPeople, int purpose) {
        int most = wholeBlocks(2 * pseudoPeople / Form.PATHS);
        return population.wholeRows() && population.rows() <= most
                ? population.spread(
                        baselineWeights, wholeBlocks(Math.max(population.rows(), pseudoPeople / Form.PATHS)))
                : sample(most, purpose);
    }

    private static int wholeBlocks(int size) {
        return Math.max(1, (size + Surface.BLOCK - 1) / Surface.BLOCK) * Surface.BLOCK;
    }

    public BlockLayout layout() {
        return simulator.layout();
    }

    /** The sole exposure, for what is not derived for several. */
    public Variable exposure() {
        return layout().sole(Step.EXPOSURE);
    }

    public OutcomeScale scale() {
        return simulator.scale(outcome());
    }

    /** Whether regimes set a wave's exposure. */
    public boolean sets(int wave) {
        return simulator.sets(exposure(), wave);
    }

    /** Whether a wave has an outcome. */
    public boolean measures(int wave) {
        return layout().measured(outcome().at(wave));
    }

    public KnownExposures known(Regime regime) {
        return simulator.known(regime);
    }

    public PseudoPeople people(Law own, Regime regime, Attrition attrition, Departures departures) {
        return simulator.people(own, regime, attrition, departures);
    }

    public Departures departures(Sensitivity scenario, Law own) {
        return simulator.departures(outcome(), scenario, own, key);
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
