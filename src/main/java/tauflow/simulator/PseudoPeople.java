package tauflow.simulator;

import java.util.Arrays;
import java.util.List;
import tauflow.api.Internal;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.law.Confounder;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Columns;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;
import tauflow.law.block.Step;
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
    /** μ_Y + shift, at the latest wave that had an outcome. */
    public final float[] outcome = Scratch.column();
    /** The latest exposure that was given. */
    public final float[] exposure = Scratch.column();
    /** q: the chance with which the regime gave a 0/1 exposure. */
    public final float[] givenChance = Scratch.column();

    /** Who was present at the last outcome. Those who have left since get γ at the next. */
    private final float[] presentAtOutcome = Scratch.column();

    private final float[] survival = Scratch.column();
    private final Scratch scratch = new Scratch();
    private final Simulator simulator;
    private final BlockLayout layout;
    private final Law law;
    private final Regime regime;
    private final Attrition attrition;
    private final Departures departures;
    private final BlockDecision decision;
    private Key historyKey = Key.of(0);
    private Key key = historyKey;

    PseudoPeople(Simulator simulator, Law law, Regime regime, Attrition attrition, Departures departures) {
        this.simulator = simulator;
        this.law = law;
        this.regime = regime;
        this.attrition = attrition;
        this.departures = departures;
        layout = simulator.layout();
        features = layout.newBlock();
        decision = simulator.decision(features, law::exposure);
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
        Arrays.fill(presentAtOutcome, 1);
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
     * That exposure must be the last step before the wave's outcome.
     *
     * @param expected their μ_Y + shift under this regime
     */
    public void branch(PseudoPeople other, int wave, float[] expected) {
        historyKey = other.historyKey;
        key = other.key;
        for (int feature = 0; feature < features.length; feature++) {
            Columns.copy(other.features[feature], features[feature]);
        }
        Columns.copy(other.present, present);
        Columns.copy(other.presentAtOutcome, presentAtOutcome);
        take(wave, Step.EXPOSURE);
        if (layout.measured(layout.wave(wave).outcome())) {
            drawOutcome(wave, expected);
        }
    }

    /** Draws the outcome of the wave just taken anew, with the path's own random numbers. */
    public void redrawOutcome(int wave) {
        if (layout.measured(layout.wave(wave).outcome())) {
            drawOutcome(wave, outcome);
        }
    }

    /** Writes what μ_Y + shift would have been at the wave just taken, had its known exposure been 1. */
    public void outcomeIfExposed(int wave, float[] out) {
        law.lift(wave).evaluate(features, out);
        Columns.add(outcome, out);
    }

    /** The latest decision, from which to learn what they would have done if left alone. */
    public BlockDecision decision() {
        return decision;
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
            case EXPOSURE -> expose(wave);
            case OUTCOME -> measure(wave);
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
        for (int k = 0; k < confounders.size(); k++) {
            confounders
                    .get(k)
                    .draw(features, key.and(Purpose.CONFOUNDER).and(wave).and(k), scratch);
        }
    }

    private void expose(int wave) {
        Field field = layout.wave(wave).exposure();
        if (layout.measured(field)) {
            law.recordPropensity(wave, features);
            (simulator.sets(wave) ? regime : NATURAL).decide(decision.at(wave, key), exposure, givenChance);
            field.setAll(features, exposure);
        }
    }

    private void measure(int wave) {
        if (!layout.measured(layout.wave(wave).outcome())) {
            return;
        }
        law.outcome(wave).surface().evaluate(features, outcome);
        if (wave > 0) {
            float[] shift = scratch.first();
            departures.fill(Parameter.DROPOUT_SHIFT, wave, key, shift);
            Columns.addChange(shift, presentAtOutcome, present, outcome);
            Columns.copy(present, presentAtOutcome);
        }
        // Only those who escape an event go on, so its hazard weighs them and nothing is drawn.
        if (!layout.event()) {
            drawOutcome(wave, outcome);
        }
    }

    private void drawOutcome(int wave, float[] expected) {
        float[] y = features[layout.wave(wave).outcome().feature()];
        simulator
                .scale()
                .draw(law.outcome(wave), expected, key.and(Purpose.OUTCOME).and(wave), scratch, y);
    }
}
