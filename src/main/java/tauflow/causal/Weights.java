package tauflow.causal;

import org.jspecify.annotations.Nullable;
import tauflow.causal.Sensitivity.Parameter;

/** The survival weights χ¹ and χ⁰ of a block, and the sums that they weigh: steps 3 to 5 of the method. */
final class Weights {
    private final float[] exposed = Scratch.column();
    private final float[] unexposed = Scratch.column();
    private final float[] exposureAmongDead = Scratch.column();
    private final float[] confounding = Scratch.column();
    private final float[] counted = Scratch.column();
    private final Scratch scratch = new Scratch();
    private final Plan plan;
    private final Departures departures;
    private final Tally tally;

    Weights(Plan plan, Departures departures, Tally tally) {
        this.plan = plan;
        this.departures = departures;
        this.tally = tally;
    }

    void start(PseudoPeople people) {
        Columns.copy(people.real, unexposed);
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
            weight[i] *= alive[i] / (alive[i] + (1 - u[i]) * (1 - alive[i]) + PseudoPeople.TINY);
        }
    }

    /** χ¹ / χ⁰ = π (1 - d) / (π (1 - d) + d), with d = u (1 - A). In this form it is never above 1, and is 1 at u = 0. */
    private static void ratio(float[] alive, float[] u, float[] propensity, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = u[i] * (1 - alive[i]);
        }
        for (int i = 0; i < out.length; i++) {
            float kept = propensity[i] * (1 - out[i]);
            out[i] = kept / (kept + out[i] + PseudoPeople.TINY);
        }
    }

    /**
     * Steps 4 and 5: adds the block to a wave's sums.
     *
     * @param included 1 for those who enter the sums; null for everyone
     */
    void count(int wave, PseudoPeople people, Arm ifExposed, Arm ifUnexposed, float @Nullable [] included) {
        if (!plan.scale().linear()) {
            departures.fill(Parameter.UNMEASURED_CONFOUNDING, wave, people.key(), confounding);
        }
        count(wave, people, true, exposed, ifExposed, included);
        count(wave, people, false, unexposed, ifUnexposed, included);
    }

    private void count(
            int wave, PseudoPeople people, boolean isExposed, float[] weight, Arm arm, float @Nullable [] included) {
        float[] expected = plan.scale().expected(arm.outcome(), arm.exposedShare(), isExposed, confounding, scratch);
        float[] everyone = weight;
        if (included != null) {
            everyone = counted;
            Columns.multiply(weight, included, everyone);
        }
        tally.sums(wave, Tally.EVERYONE, isExposed).add(everyone, expected, arm.exposedShare());
        float[] members = scratch.second();
        for (int group = 0; group < tally.subgroups(); group++) {
            Columns.multiply(
                    everyone,
                    people.features[plan.subgroups().groups().get(group).feature()],
                    members);
            tally.sums(wave, group, isExposed).add(members, expected, arm.exposedShare());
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
