package tauflow.estimand.survivors;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.estimand.correction.Shifts;
import tauflow.law.block.Columns;
import tauflow.simulator.OutcomeScale;

/** Two regimes at one wave, summed over some histories. Side 0 is the first regime, and side 1 the second. */
@Internal
public final class PairSums {
    private final double[] alive = new double[2];
    private final double[] outcome = new double[2];
    private final double[] strata = new double[3];
    private double total;
    private boolean stratified;

    /**
     * Adds a block.
     *
     * @param within the histories' always-survivors; null where they are found overall
     */
    public void add(PathSums first, PathSums second, @Nullable Strata within, float[] histories) {
        total += Columns.sum(histories);
        for (int side = 0; side < 2; side++) {
            PathSums sums = side == 0 ? first : second;
            alive[side] += sums.total(sums.weight, histories);
            outcome[side] += sums.total(sums.outcome, histories);
        }
        if (within != null) {
            stratified = true;
            strata[0] += Columns.dot(within.share, histories);
            strata[1] += Columns.dot(within.first, histories);
            strata[2] += Columns.dot(within.second, histories);
        }
    }

    public void add(PairSums other) {
        total += other.total;
        Arrays.setAll(alive, k -> alive[k] + other.alive[k]);
        Arrays.setAll(outcome, k -> outcome[k] + other.outcome[k]);
        Arrays.setAll(strata, k -> strata[k] + other.strata[k]);
    }

    /** Moves a side's mean, among its survivors and the always-survivors alike. */
    public void shiftMean(int side, OutcomeScale scale, double by) {
        outcome[side] += alive[side] * Shifts.within(scale, mean(side), by);
        strata[side + 1] += strata[0] * Shifts.within(scale, strata[side + 1] / strata[0], by);
    }

    /** Puts other shares of everyone in the place of a side's survival and risk. */
    public void replace(int side, double aliveShare, double risk) {
        alive[side] = aliveShare * total;
        outcome[side] = risk * total;
    }

    /** p. */
    public double alive(int side) {
        return alive[side] / total;
    }

    /** m: the survivors' mean. */
    public double mean(int side) {
        return outcome[side] / alive[side];
    }

    /** The mean of χ φ over everyone, or an event's risk. */
    public double overEveryone(int side) {
        return outcome[side] / total;
    }

    /**
     * The always-survivors of all the strata together.
     *
     * @param everyone what their share is of
     */
    public AlwaysSurvivors withinStrata(double everyone) {
        return new AlwaysSurvivors(
                Math.min(strata[0], Math.min(alive[0], alive[1])) / everyone,
                strata[1] / strata[0],
                strata[2] / strata[0]);
    }

    /** With strata, the parameters have already been used within each. */
    public AlwaysSurvivors alwaysSurvivors(OutcomeScale scale, double monotonicity, double survivorDifference) {
        if (stratified) {
            return withinStrata(total);
        }
        double ofFirst = AlwaysSurvivors.among(alive[0], alive[1], total, monotonicity);
        double ofSecond = AlwaysSurvivors.among(alive[1], alive[0], total, monotonicity);
        return new AlwaysSurvivors(
                ofFirst * alive(0),
                scale.amongAlwaysSurvivors(mean(0), ofFirst, survivorDifference),
                scale.amongAlwaysSurvivors(mean(1), ofSecond, survivorDifference));
    }
}
