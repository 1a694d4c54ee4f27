package tauflow.estimand.sums;

import tauflow.api.Internal;
import tauflow.law.block.Columns;
import tauflow.simulator.OutcomeScale;

/** Two regimes at one wave, summed over some histories. Side 0 is the first regime, and side 1 the second. */
@Internal
public final class PairSums {
    private final double[] alive = new double[2];
    private final double[] outcome = new double[2];
    private final double[] exposedShare = new double[2];
    /** The total weight, which is the denominator of every proportion. */
    private double everyone;
    /** The part of that weight that enters the sums, alive or not. */
    private double entered;

    /** The always-survivors that are found within each history: their number, and on each side the sum of their outcomes. */
    private double inStrata;

    private final double[] outcomeInStrata = new double[2];
    private final double[] aliveInHistories = new double[2];
    private double histories;

    public void count(double ofEveryone, double entering) {
        everyone += ofEveryone;
        entered += entering;
    }

    /** Adds one side of a block, as each history's mean over its paths. */
    public void add(int side, PathSums paths, float[] weights) {
        alive[side] += paths.total(paths.weight, weights);
        outcome[side] += paths.total(paths.outcome, weights);
    }

    /**
     * Adds one side of one path of a block.
     *
     * @param exposedShares the chance that each is exposed when left alone
     */
    public void add(int side, float[] weights, float[] outcomes, float[] exposedShares) {
        alive[side] += Columns.sum(weights);
        outcome[side] += Columns.dot(weights, outcomes);
        exposedShare[side] += Columns.dot(weights, exposedShares);
    }

    void add(Strata within, PathSums first, PathSums second, float[] weights, double ofHistories) {
        histories += ofHistories;
        inStrata += Columns.dot(within.share, weights);
        outcomeInStrata[0] += Columns.dot(within.first, weights);
        outcomeInStrata[1] += Columns.dot(within.second, weights);
        aliveInHistories[0] += first.total(first.weight, weights);
        aliveInHistories[1] += second.total(second.weight, weights);
    }

    void add(PairSums other) {
        count(other.everyone, other.entered);
        histories += other.histories;
        inStrata += other.inStrata;
        for (int side = 0; side < 2; side++) {
            alive[side] += other.alive[side];
            outcome[side] += other.outcome[side];
            exposedShare[side] += other.exposedShare[side];
            outcomeInStrata[side] += other.outcomeInStrata[side];
            aliveInHistories[side] += other.aliveInHistories[side];
        }
    }

    /** Moves a side's mean, among its survivors and the always-survivors alike. */
    void shiftMean(int side, OutcomeScale scale, double by) {
        outcome[side] += alive[side] * Shifts.within(scale, mean(side), by);
        outcomeInStrata[side] += inStrata * Shifts.within(scale, outcomeInStrata[side] / inStrata, by);
    }

    /** Replaces a side's survival and risk with these proportions of the total weight. */
    void replace(int side, double aliveShare, double risk) {
        alive[side] = aliveShare * everyone;
        outcome[side] = risk * everyone;
    }

    public double everyone() {
        return everyone;
    }

    public double entered() {
        return entered;
    }

    public double survivors(int side) {
        return alive[side];
    }

    /** p. */
    public double alive(int side) {
        return alive[side] / everyone;
    }

    /** P / p: the always-survivors' share of a side's survivors, where P = p q + ρ (min(p, q) - p q). */
    public double amongSurvivors(int side, double monotonicity) {
        return monotonicity * Math.min(1, alive[1 - side] / alive[side])
                + (1 - monotonicity) * alive[1 - side] / entered;
    }

    /** m: the survivors' mean. */
    public double mean(int side) {
        return outcome[side] / alive[side];
    }

    /** The share of a side's survivors who would be exposed in the natural course. */
    public double exposedShare(int side) {
        return exposedShare[side] / alive[side];
    }

    /** The mean of χ φ over everyone, or an event's risk. */
    public double overEveryone(int side) {
        return outcome[side] / everyone;
    }

    /** The always-survivors of all the strata together. The sensitivity parameters have already been used within each. */
    public AlwaysSurvivors withinStrata() {
        return new AlwaysSurvivors(
                Math.min(inStrata, Math.min(aliveInHistories[0], aliveInHistories[1])) / histories,
                outcomeInStrata[0] / inStrata,
                outcomeInStrata[1] / inStrata);
    }
}
