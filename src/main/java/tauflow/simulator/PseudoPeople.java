package tauflow.simulator;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import tauflow.api.Internal;
import tauflow.law.Confounder;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Columns;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.random.Pool;
import tauflow.regime.Regime;

/** A block of pseudo-people, taken from wave to wave through one law under one regime. */
@Internal
public final class PseudoPeople {
    private static final Regime NATURAL = new Regime.Natural();

    public final float[][] features;
    /** Each one's share of the population, with a mean of 1; 0 for a spare place in the last block. */
    public final float[] weight = Scratch.column();
    /** 1 for those seen at every wave so far. */
    public final float[] present = Scratch.column();
    /** The chance of having lived through this wave, as the attrition has it. */
    public final float[] alive = Scratch.column();

    /** By outcome: μ_Y + shift, at the latest wave that had it. */
    private final float[][] expected;
    /** By outcome: who was present when it was last measured. Those who have left since get γ at the next. */
    private final float[][] presentAtOutcome;

    private final float[] survival = Scratch.column();
    private final Scratch scratch = new Scratch();
    private final Simulator simulator;
    private final BlockLayout layout;
    private final Law law;
    private final Regime regime;
    private final Attrition attrition;
    private final List<Departures> departures;
    private final IdentityHashMap<Variable, BlockDecision> decisions = new IdentityHashMap<>();
    private Key historyKey = Key.of(0);
    private Key key = historyKey;

    PseudoPeople(Simulator simulator, Law law, Regime regime, Attrition attrition, List<Departures> departures) {
        this.simulator = simulator;
        this.law = law;
        this.regime = regime;
        this.attrition = attrition;
        this.departures = departures;
        layout = simulator.layout();
        features = layout.newBlock();
        expected = new float[layout.of(Step.OUTCOME).size()][Surface.BLOCK];
        presentAtOutcome = new float[expected.length][Surface.BLOCK];
        simulator.settable().forEach(variable -> decisions.put(variable, simulator.decision(variable, features, law)));
    }

    /** Draws a block's histories: all that comes before any regime. */
    public void start(Population.Sample sample, int block, Key sampleKey) {
        historyKey = sampleKey.and(Purpose.BLOCK).and(block);
        sample.fill(block, features, weight);
        restart(0);
        simulator.history().forEach(step -> take(0, step));
    }

    /** Goes back to those histories. Each path has random numbers of its own, which are the same under every regime. */
    public void restart(int path) {
        key = historyKey;
        vary(path);
        Arrays.fill(present, 1);
        Arrays.stream(presentAtOutcome).forEach(column -> Arrays.fill(column, 1));
        Arrays.fill(alive, 1);
        Arrays.fill(features[layout.lastSeen()], 0);
    }

    /** Gives the steps from here on the random numbers of one of several paths. */
    public void vary(int path) {
        key = path == 0 ? historyKey : historyKey.and(Purpose.PATH).and(path);
    }

    /** Takes a wave's steps in the law's order; at wave 0, those that follow the history. */
    public void advance(int wave) {
        for (Step step : simulator.steps(wave)) {
            take(wave, step);
        }
    }

    /**
     * Takes over people whose regime agreed with this one until a wave's exposure, so that the work so far is shared.
     * That exposure must be the last step before the wave's only outcome.
     *
     * @param mean their μ_Y + shift under this regime
     */
    public void branch(PseudoPeople other, Variable outcome, int wave, float[] mean) {
        historyKey = other.historyKey;
        key = other.key;
        for (int feature = 0; feature < features.length; feature++) {
            Columns.copy(other.features[feature], features[feature]);
        }
        Columns.copy(other.present, present);
        Columns.copy(other.presentAtOutcome[outcome.place()], presentAtOutcome[outcome.place()]);
        take(wave, Step.EXPOSURE);
        draw(outcome, wave, mean);
    }

    /** Redraws an outcome of the wave that was just simulated, with the path's own random numbers. */
    public void redraw(Variable outcome, int wave) {
        draw(outcome, wave, expected(outcome));
    }

    /** μ_Y + shift, at the latest wave that had the outcome. */
    public float[] expected(Variable outcome) {
        return expected[outcome.place()];
    }

    /** Writes what that would have been at the wave just taken, had a known exposure been 1. */
    public void expectedIfExposed(Variable outcome, Variable exposure, int wave, float[] out) {
        law.lift(outcome, exposure, wave).evaluate(features, out);
        Columns.add(expected(outcome), out);
    }

    /** The latest decision on an exposure: what they were given, and their natural value. */
    public BlockDecision decision(Variable exposure) {
        return requireNonNull(decisions.get(exposure));
    }

    /** See {@link Law#deathFirst}. */
    public double deathFirst(int wave) {
        return law.deathFirst(wave);
    }

    public Key key() {
        return key;
    }

    private void take(int wave, Step step) {
        switch (step) {
            case SURVIVAL -> survive(wave);
            case RESPONSE -> respond(wave);
            case CONFOUNDERS -> drawConfounders(wave);
            case EXPOSURE -> layout.of(step).forEach(exposure -> expose(exposure, wave));
            case OUTCOME -> layout.of(step).forEach(outcome -> measure(outcome, wave));
        }
    }

    private void survive(int wave) {
        law.survival(wave).evaluate(features, survival);
        Columns.copy(survival, alive);
    }

    private void respond(int wave) {
        if (attrition != Attrition.IGNORING_DROPOUT) {
            law.response(wave).evaluate(features, scratch.first());
            Pool.UNIFORM.fill(key.and(Purpose.STAY).and(wave), scratch.second());
            attrition.stay(survival, scratch.first(), present, scratch.second(), alive);
            Columns.add(present, features[layout.lastSeen()]);
        }
    }

    private void drawConfounders(int wave) {
        List<Confounder> confounders = law.confounders(wave);
        int k = 0;
        for (Variable variable : layout.of(Step.CONFOUNDERS)) {
            if (layout.measured(variable.at(wave))) {
                confounders
                        .get(k)
                        .draw(features, key.and(Purpose.CONFOUNDER).and(wave).and(k), scratch);
                k++;
                if (decisions.containsKey(variable)) {
                    set(variable, wave);
                }
            }
        }
    }

    private void expose(Variable exposure, int wave) {
        if (layout.measured(exposure.at(wave))) {
            law.recordPropensity(exposure, wave, features);
            set(exposure, wave);
        }
    }

    private void set(Variable variable, int wave) {
        Regime rule = simulator.sets(variable, wave)
                ? regime.ruleFor(variable.name(), variable.step() == Step.EXPOSURE)
                : NATURAL;
        decision(variable)
                .decide(rule, wave, variable.stream(key.and(Purpose.EXPOSURE).and(wave)));
        if (variable.step() != Step.EXPOSURE) {
            // The block is about to lose the value that was drawn.
            decision(variable).natural();
        }
        variable.at(wave).setAll(features, decision(variable).given);
    }

    /** NaN if none had been measured. */
    private double exposureWhenLastSeen(int person) {
        Variable exposure = layout.sole(Step.EXPOSURE);
        for (int wave = (int) features[layout.lastSeen()][person]; wave >= 0; wave--) {
            if (layout.measured(exposure.at(wave))) {
                return exposure.at(wave).get(features, person);
            }
        }
        return Double.NaN;
    }

    private void measure(Variable outcome, int wave) {
        if (!layout.measured(outcome.at(wave))) {
            return;
        }
        law.outcome(outcome, wave).surface().evaluate(features, expected(outcome));
        if (wave > 0) {
            float[] shift = scratch.first();
            departures
                    .get(outcome.place())
                    .fillDropoutShift(wave, outcome.stream(key), this::exposureWhenLastSeen, scratch.second(), shift);
            Columns.addChange(shift, presentAtOutcome[outcome.place()], present, expected(outcome));
            Columns.copy(present, presentAtOutcome[outcome.place()]);
        }
        // Only those who escape an event go on, so its hazard weighs them and nothing is drawn.
        if (!layout.event()) {
            redraw(outcome, wave);
        }
    }

    private void draw(Variable outcome, int wave, float[] mean) {
        Field field = outcome.at(wave);
        if (layout.measured(field)) {
            Key stream = outcome.stream(key.and(Purpose.OUTCOME).and(wave));
            simulator.scale(outcome).draw(law.outcome(outcome, wave), mean, stream, scratch, features[field.feature()]);
        }
    }
}
