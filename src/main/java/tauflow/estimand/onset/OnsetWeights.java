package tauflow.estimand.onset;

import org.jspecify.annotations.Nullable;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.simulator.Departures;
import tauflow.simulator.OutcomeScale;
import tauflow.simulator.PseudoPeople;

/** The survival weights χ¹ and χ⁰ of a block, and the sums that they weigh: steps 3 to 5 of the method. */
final class OnsetWeights {
    private final float[] exposed = Scratch.column();
    private final float[] unexposed = Scratch.column();
    private final float[] exposureAmongDead = Scratch.column();
    private final float[] confounding = Scratch.column();
    private final float[] counted = Scratch.column();
    private final Scratch scratch = new Scratch();
    private final OutcomeScale scale;
    private final Departures departures;
    private final OnsetSums sums;

    OnsetWeights(OutcomeScale scale, Departures departures, OnsetSums sums) {
        this.scale = scale;
        this.departures = departures;
        this.sums = sums;
    }

    void start(PseudoPeople people) {
        Columns.copy(people.weight, unexposed);
    }

    /** Step 3, at a wave where the regimes part: both weights come from the unexposed one so far. */
    void part(int wave, PseudoPeople people, float[] propensity) {
        carryUnexposed(wave, people);
        ratio(people.alive, exposureAmongDead, propensity, exposed);
        Columns.multiply(unexposed, exposed, exposed);
    }

    /** χ⁰ = χ A / (1 - u (1 - A)). */
    void carryUnexposed(int wave, PseudoPeople people) {
        departures.fill(Parameter.EXPOSURE_AMONG_DEAD, wave, people.key(), exposureAmongDead);
        carry(people.alive, exposureAmongDead, unexposed);
    }

    /** Once exposed, π is 1, and χ¹ = χ A. */
    void carryExposed(PseudoPeople people) {
        Columns.multiply(people.alive, exposed, exposed);
    }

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
     * Steps 4 and 5: adds the block to a wave's sums.
     *
     * @param included 1 for those who enter the sums; null for everyone
     */
    void count(int wave, PseudoPeople people, Arm ifExposed, Arm ifUnexposed, float @Nullable [] included) {
        if (!scale.linear()) {
            departures.fill(Parameter.UNMEASURED_CONFOUNDING, wave, people.key(), confounding);
        }
        count(wave, people, true, exposed, ifExposed, included);
        count(wave, people, false, unexposed, ifUnexposed, included);
    }

    private void count(
            int wave, PseudoPeople people, boolean isExposed, float[] weight, Arm arm, float @Nullable [] included) {
        float[] expected = scale.expected(arm.outcome(), arm.exposedShare(), isExposed, confounding, scratch);
        float[] everyone = weight;
        if (included != null) {
            everyone = counted;
            Columns.multiply(weight, included, everyone);
        }
        sums.at(wave, OnsetSums.EVERYONE, isExposed).add(everyone, expected, arm.exposedShare());
        float[] members = scratch.second();
        for (int group = 0; group < sums.groups().size(); group++) {
            Columns.multiply(everyone, people.features[sums.groups().get(group).feature()], members);
            sums.at(wave, group, isExposed).add(members, expected, arm.exposedShare());
        }
    }

    /**
     * A block under one regime.
     *
     * @param outcome μ_Y + shift
     * @param exposedShare the chance of exposure, left alone, at the waves where the regime decides it
     */
    record Arm(float[] outcome, float[] exposedShare) {}
}
