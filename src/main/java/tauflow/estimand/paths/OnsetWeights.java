package tauflow.estimand.paths;

import java.util.Arrays;
import java.util.function.Supplier;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.estimand.sums.Sums;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.question.Form;
import tauflow.simulator.Departures;
import tauflow.simulator.OutcomeScale;
import tauflow.simulator.PseudoPeople;

/** The survival weights χ¹ and χ⁰ of a block under one scenario, and the sums that they weigh: steps 3 to 5. */
final class OnsetWeights {
    private static final float[] NOBODY = Scratch.column();

    /** χ of the path that no contrast has left yet. */
    private final float[] shared = Scratch.column();
    /** That χ just before the regimes last parted. */
    private final float[] beforeParting = Scratch.column();

    private final float[] exposed = Scratch.column();
    private final float[] unexposed = Scratch.column();
    /** Among the exposed regime's survivors, the chance of exposure at onset if left alone. */
    private final float[] exposedAtOnset = Scratch.column();
    /** Among the other's, that of exposure at any wave since. */
    private final float[] exposedSinceOnset = Scratch.column();

    private final float[] exposureAmongDead = Scratch.column();
    private final float[] confounding = Scratch.column();
    private final float[] counted = Scratch.column();
    private final float[] unwanted = Scratch.column();
    private final float[] before = Scratch.column();
    private final Scratch scratch = new Scratch();
    private final OutcomeScale scale;
    private final Departures departures;
    private final SurvivalDepartures survivalDepartures;
    private final Form form;
    private final Sums sums;
    /** How many pseudo-people the block has. */
    private int size;

    OnsetWeights(OutcomeScale scale, Form form, Sums sums) {
        this.scale = scale;
        this.form = form;
        departures = sums.departures();
        this.sums = sums;
        survivalDepartures = new SurvivalDepartures(departures);
    }

    void start(PseudoPeople people, int blockSize) {
        size = blockSize;
        Columns.copy(people.weight, shared);
        Arrays.fill(unwanted, 1);
    }

    /** Step 3 at a wave with nothing to compare. */
    void stayTogether(int wave, PseudoPeople people, Supplier<float[]> propensity) {
        carryUnexposed(wave, people, shared);
        confound(wave, before, propensity, false, shared, unwanted);
    }

    /**
     * Step 3 at a wave where the regimes diverge.
     *
     * @param natural the chance that those who are compared would be exposed: π, or 1 among the exposed
     */
    void part(int wave, PseudoPeople people, float[] propensity, float[] natural) {
        Columns.copy(shared, beforeParting);
        departures.fill(Parameter.EXPOSURE_AMONG_DEAD, wave, people.key(), exposureAmongDead);
        carry(people.alive, exposureAmongDead, shared);
        Columns.copy(shared, unexposed);
        ratio(people.alive, exposureAmongDead, propensity, exposed);
        Columns.multiply(unexposed, exposed, exposed);
        Columns.copy(natural, exposedAtOnset);
        Columns.copy(natural, exposedSinceOnset);
        confound(wave, beforeParting, () -> propensity, false, shared, unwanted);
        confound(wave, beforeParting, () -> natural, false, unexposed, exposedSinceOnset);
        confound(wave, beforeParting, () -> natural, true, exposed, exposedAtOnset);
    }

    /** Step 3 after onset. Once exposed, π is 1, and χ¹ = χ A. */
    void stayApart(int wave, PseudoPeople ifExposed, PseudoPeople ifUnexposed, float[] propensity) {
        Columns.either(propensity, exposedSinceOnset);
        carryUnexposed(wave, ifUnexposed, unexposed);
        confound(wave, before, () -> propensity, false, unexposed, exposedSinceOnset);
        Columns.multiply(ifExposed.alive, exposed, exposed);
    }

    private void carryUnexposed(int wave, PseudoPeople people, float[] weight) {
        Columns.copy(weight, before);
        departures.fill(Parameter.EXPOSURE_AMONG_DEAD, wave, people.key(), exposureAmongDead);
        carry(people.alive, exposureAmongDead, weight);
    }

    /** χ⁰ = χ A / (1 - u (1 - A)). */
    private static void carry(float[] alive, float[] u, float[] weight) {
        for (int i = 0; i < weight.length; i++) {
            // The same denominator, in a form that is exact at A = 1 and at u = 1.
            weight[i] *= alive[i] / (alive[i] + (1 - u[i]) * (1 - alive[i]) + Columns.TINY);
        }
    }

    /** χ¹ / χ⁰ = π (1 - d) / (π (1 - d) + d), with d = u (1 - A). In this form it is never above 1, and is 1 at u = 0. */
    private static void ratio(float[] alive, float[] u, float[] propensity, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = u[i] * (1 - alive[i]);
        }
        for (int i = 0; i < out.length; i++) {
            float kept = propensity[i] * (1 - out[i]);
            out[i] = kept / (kept + out[i] + Columns.TINY);
        }
    }

    /**
     * Lets κ act on the survival that took a weight from {@code earlier} to where it is.
     *
     * @param exposedShare becomes that share among the survivors, where it is wanted
     */
    private void confound(
            int wave,
            float[] earlier,
            Supplier<float[]> chance,
            boolean isExposed,
            float[] weight,
            float[] exposedShare) {
        if (!departures.sets(Parameter.MORTALITY_CONFOUNDING)) {
            return;
        }
        float[] unprompted = scratch.first();
        Columns.copy(chance.get(), unprompted);
        Arrays.fill(scratch.second(), isExposed ? 1 : 0);
        for (int i = 0; i < weight.length; i++) {
            weight[i] /= earlier[i] + Columns.TINY;
        }
        complementIf(!isExposed, unprompted);
        complementIf(!isExposed, exposedShare);
        survivalDepartures.mortalityConfounding(wave, unprompted, scratch.second(), weight, exposedShare);
        complementIf(!isExposed, exposedShare);
        Columns.multiply(earlier, weight, weight);
    }

    private static void complementIf(boolean wanted, float[] chances) {
        if (wanted) {
            Columns.complement(chances, chances);
        }
    }

    /**
     * Steps 4 and 5: adds one path of the block to a wave's sums.
     *
     * @param entering how much each counts: 0 outside a restricted overlap, and π among the exposed
     */
    void count(int wave, int path, PseudoPeople people, Arm ifExposed, Arm ifUnexposed, float[] entering) {
        departures.fill(Parameter.UNMEASURED_CONFOUNDING, wave, people.key(), confounding);
        count(wave, path, people, true, ifExposed, entering);
        count(wave, path, people, false, ifUnexposed, entering);
        Columns.multiply(people.weight, entering, counted);
        sums.forEachGroup(0, wave, counted, people.features, (pair, members) -> pair.count(size, Columns.sum(members)));
        if (form.stratified() && path == form.paths() - 1) {
            sums.stratify(0, wave, beforeParting, entering, people.features, members -> size);
        }
    }

    private void count(int wave, int path, PseudoPeople people, boolean isExposed, Arm arm, float[] entering) {
        int side = isExposed ? 0 : 1;
        float[] weight = isExposed ? exposed : unexposed;
        float[] exposedShare = isExposed ? exposedAtOnset : exposedSinceOnset;
        float[] expected = scale.expected(arm.outcome(), exposedShare, isExposed, confounding, scratch);
        Columns.multiply(weight, entering, counted);
        sums.forEachGroup(
                0, wave, counted, people.features, (pair, members) -> pair.add(side, members, expected, exposedShare));
        if (!form.stratified() && !sums.bounded()) {
            return;
        }
        if (isExposed) {
            Columns.complement(exposedShare, before);
        }
        float[] into = isExposed ? before : NOBODY;
        float[] outOf = isExposed ? NOBODY : exposedShare;
        if (sums.bounded()) {
            sums.spread(sums.regime(0, side), wave)
                    .add(counted, arm.drawn(), into, outOf, confounding, people.key(), scratch.first());
        }
        if (form.stratified()) {
            scale.expected(arm.outcome(), into, outOf, confounding, scratch, counted);
            Columns.multiply(weight, counted, counted);
            sums.byHistory(sums.regime(0, side), wave).add(path, weight, counted);
        }
    }

    /**
     * A block under one regime.
     *
     * @param outcome μ_Y + shift
     * @param drawn the same with its noise
     */
    record Arm(float[] outcome, float[] drawn) {}
}
