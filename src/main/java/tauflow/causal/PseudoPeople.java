package tauflow.causal;

import java.util.Arrays;
import java.util.List;
import tauflow.kernel.Kernels;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.random.Pool;

/** A block of pseudo-people, followed from wave to wave under one law: steps 1, 2 and 6 of the method. */
final class PseudoPeople {
    /** Keeps 0/0 at 0, and is lost in the rounding of any other denominator. */
    static final float TINY = 1e-30f;

    final float[][] features;
    /** 1 for a pseudo-person, and 0 for a spare place in the last block. */
    final float[] real = Scratch.column();
    /** 1 for those seen at every wave so far. */
    final float[] present = Scratch.column();
    /** A: the chance of having lived through this wave. It is 1 for those present. */
    final float[] alive = Scratch.column();
    /** μ_Y + shift, under the law's regime. */
    final float[] outcome = Scratch.column();

    private final float[] shift = Scratch.column();
    private final float[] stays = Scratch.column();
    private final Scratch scratch = new Scratch();
    private final Plan plan;
    private final Law law;
    private final Departures departures;
    private Key key = Key.of(0);

    PseudoPeople(Plan plan, Law law, Departures departures) {
        this.plan = plan;
        this.law = law;
        this.departures = departures;
        features = plan.layout().newBlock();
    }

    /** Draws a block from the baseline: everyone present and unexposed at wave 0. */
    void start(Population.Sample sample, int block, Key sampleKey) {
        key = sampleKey.and(Purpose.BLOCK).and(block);
        int count = sample.fill(block, features);
        Arrays.fill(real, 0, count, 1);
        Arrays.fill(real, count, real.length, 0);
        Arrays.fill(present, 1);
        Arrays.fill(shift, 0);
        Arrays.fill(features[plan.layout().lastSeen()], 0);
        if (plan.population().simulatesWaveZero()) {
            drawConfounders(0);
            expectOutcome(0);
            drawOutcome(0, outcome);
        }
    }

    /** Takes on another block's people, and their random numbers, to follow them under this law. */
    void copy(PseudoPeople other) {
        key = other.key;
        for (int feature = 0; feature < features.length; feature++) {
            System.arraycopy(other.features[feature], 0, features[feature], 0, Surface.BLOCK);
        }
        System.arraycopy(other.present, 0, present, 0, Surface.BLOCK);
    }

    Key key() {
        return key;
    }

    /** Step 1: who stays present, with probability π_S ρ, and who gets the dropout shift γ. */
    void dropOut(int wave) {
        float[] survival = scratch.first();
        float[] response = scratch.second();
        law.survival(wave).evaluate(features, survival);
        law.response(wave).evaluate(features, response);
        chanceOfStaying(survival, response, present, stays);
        aliveIfUnseen(survival, stays, alive);

        float[] uniform = scratch.first();
        Pool.UNIFORM.fill(key.and(Purpose.STAY).and(wave), uniform);
        Kernels.BEST.exceeds(stays, uniform, stays);
        departures.fill(Sensitivity.Parameter.DROPOUT_SHIFT, wave, key, shift);
        shiftLeavers(stays, present, shift);
        countStayers(stays, alive, features[plan.layout().lastSeen()]);
    }

    /** Step 2: draws W. */
    void drawConfounders(int wave) {
        List<Confounder> confounders = law.confounders(wave);
        for (int k = 0; k < confounders.size(); k++) {
            confounders
                    .get(k)
                    .draw(features, key.and(Purpose.CONFOUNDER).and(wave).and(k), scratch);
        }
    }

    float[] exposure(int wave) {
        return features[plan.layout().wave(wave).exposure().feature()];
    }

    /** Sets {@link #outcome}. */
    void expectOutcome(int wave) {
        law.outcome(wave).surface().evaluate(features, outcome);
        Columns.add(shift, outcome);
    }

    /** Step 6: draws Y about the given values. */
    void drawOutcome(int wave, float[] model) {
        float[] y = features[plan.layout().wave(wave).outcome().feature()];
        plan.scale().draw(law.outcome(wave), model, key.and(Purpose.OUTCOME).and(wave), scratch, y);
    }

    // The loops below are apart and short so that the compiler vectorises each.

    private static void chanceOfStaying(float[] survival, float[] response, float[] present, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = survival[i] * response[i] * present[i];
        }
    }

    /** A = (1 - ρ) π_S / (1 - ρ π_S). */
    private static void aliveIfUnseen(float[] survival, float[] staying, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = (survival[i] - staying[i]) / (1 - staying[i] + TINY);
        }
    }

    private static void shiftLeavers(float[] stays, float[] present, float[] shift) {
        for (int i = 0; i < shift.length; i++) {
            shift[i] *= present[i] - stays[i];
            present[i] = stays[i];
        }
    }

    private static void countStayers(float[] stays, float[] alive, float[] lastSeen) {
        for (int i = 0; i < alive.length; i++) {
            alive[i] = stays[i] + (1 - stays[i]) * alive[i];
        }
        Columns.add(stays, lastSeen);
    }
}
