package tauflow.causal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import tauflow.random.Key;

/**
 * One path of a block of pseudo-people, with every set of weights that shares it. Scenarios share a path when they
 * agree on γ, the only parameter that changes what happens to people.
 */
final class Journey {
    private final Plan plan;
    private final Law law;
    private final Support support;
    private final Tally overlapTally;
    private final List<Weights> weights;
    private final PseudoPeople unexposed;
    private final Lazy<PseudoPeople> exposed;
    /** π. */
    private final float[] propensity = Scratch.column();
    /** π at the wave where the regimes parted. */
    private final float[] propensityAtOnset = Scratch.column();
    /** The chance of having been exposed since then, if left alone. */
    private final float[] exposedSinceOnset = Scratch.column();

    private final float[] outcomeIfExposed = Scratch.column();
    private final float[] insideOverlap = Scratch.column();

    Journey(
            Plan plan,
            Function<Regime, Law> laws,
            Support support,
            Departures departures,
            List<Weights> weights,
            Tally overlapTally) {
        this.plan = plan;
        this.support = support;
        this.weights = weights;
        this.overlapTally = overlapTally;
        law = laws.apply(Regime.NEVER);
        unexposed = new PseudoPeople(plan, law, departures);
        exposed = new Lazy<>(() -> new PseudoPeople(
                plan, laws.apply(Regime.from(plan.specification().onset().orElseThrow())), departures));
    }

    void follow(Population.Sample sample, int block, Key sampleKey) {
        unexposed.start(sample, block, sampleKey);
        for (Weights set : weights) {
            set.start(unexposed);
        }
        plan.estimand().follow(this);
    }

    /** Steps 1 and 2, and μ_Y(z = 0) + shift. */
    void advance(int wave) {
        unexposed.dropOut(wave);
        unexposed.drawConfounders(wave);
        law.exposure(wave).evaluate(unexposed.features, propensity);
        unexposed.expectOutcome(wave);
    }

    /** Step 3 at a wave with nothing to compare. */
    void stayUnexposed(int wave) {
        for (Weights set : weights) {
            set.carryUnexposed(wave, unexposed);
        }
    }

    /** Steps 3 to 5, for exposure that begins at this wave. */
    void part(int wave) {
        law.lift(wave).evaluate(unexposed.features, outcomeIfExposed);
        Columns.add(unexposed.outcome, outcomeIfExposed);
        support.mark(wave, propensity, insideOverlap);
        for (Weights set : weights) {
            set.part(wave, unexposed, propensity);
        }
        count(wave, new Weights.Arm(outcomeIfExposed, propensity), new Weights.Arm(unexposed.outcome, propensity));
    }

    /** Step 6. */
    void drawOutcome(int wave) {
        unexposed.drawOutcome(wave, unexposed.outcome);
    }

    /** Starts the exposed path from the wave at which the regimes have just parted. */
    void branchExposed(int wave) {
        PseudoPeople people = exposed.get();
        people.copy(unexposed);
        Arrays.fill(people.exposure(wave), 1);
        people.drawOutcome(wave, outcomeIfExposed);
        Columns.copy(propensity, propensityAtOnset);
        Columns.copy(propensity, exposedSinceOnset);
    }

    /** Takes the exposed path through a wave after onset, and compares it with the unexposed one. */
    void stayApart(int wave) {
        PseudoPeople people = exposed.get();
        people.dropOut(wave);
        people.drawConfounders(wave);
        Arrays.fill(people.exposure(wave), 1);
        people.expectOutcome(wave);
        people.drawOutcome(wave, people.outcome);
        Columns.either(propensity, exposedSinceOnset);
        for (Weights set : weights) {
            set.carryUnexposed(wave, unexposed);
            set.carryExposed(people);
        }
        count(
                wave,
                new Weights.Arm(people.outcome, propensityAtOnset),
                new Weights.Arm(unexposed.outcome, exposedSinceOnset));
    }

    private void count(int wave, Weights.Arm ifExposed, Weights.Arm ifUnexposed) {
        overlapTally.countInsideOverlap(wave, Columns.dot(insideOverlap, unexposed.real));
        boolean restrict = plan.specification().overlap() == Specification.Overlap.RESTRICT;
        for (Weights set : weights) {
            set.count(wave, unexposed, ifExposed, ifUnexposed, restrict ? insideOverlap : null);
        }
    }
}
