package tauflow.estimand.sums;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.simulator.OutcomeScale;

/** What one posterior draw's correction adds to each regime's mean, or to its chance of an event or of surviving a wave. */
@Internal
public final class Shifts {
    static final int EVERYONE = -1;
    public static final Shifts NONE = new Shifts();

    private final Map<List<Integer>, double[]> byRegimeAndWave = new HashMap<>();

    /** Takes everyone's shift, and then each subgroup's. */
    public void put(int regime, int wave, double[] byGroup) {
        byRegimeAndWave.put(List.of(regime, wave), byGroup);
    }

    boolean any() {
        return !byRegimeAndWave.isEmpty();
    }

    private double of(int regime, int wave, int group) {
        double[] byGroup = byRegimeAndWave.get(List.of(regime, wave));
        return byGroup == null ? 0 : byGroup[group + 1];
    }

    /** As much of a shift as leaves a mean within its range. */
    static double within(OutcomeScale scale, double mean, double shift) {
        return scale.linear() ? shift : Double.isNaN(mean) ? 0 : Math.max(-mean, Math.min(1 - mean, shift));
    }

    /** Moves one side of a contrast's finished sums, which run from wave 0 on. */
    void apply(Measure target, OutcomeScale scale, PairSums[] byWave, int side, int regime, int group) {
        double aliveBefore = 1;
        double riskBefore = 0;
        double alive = 1;
        double risk = 0;
        for (int wave = 1; wave < byWave.length; wave++) {
            PairSums pair = byWave[wave];
            if (target == Measure.ALWAYS_SURVIVORS) {
                pair.shiftMean(side, scale, of(regime, wave, group));
                continue;
            }
            // A product-limit estimate, with the correction in the factor that the question is about.
            double events = pair.overEveryone(side) - riskBefore;
            double lived = share(pair.alive(side) + events, aliveBefore);
            double hazard = share(events, pair.alive(side) + events);
            alive *= target == Measure.ALIVE ? chance(lived + of(regime, wave, group)) : lived;
            double struck = target == Measure.RISK ? alive * chance(hazard + of(regime, wave, group)) : 0;
            alive -= struck;
            risk += struck;
            aliveBefore = pair.alive(side);
            riskBefore = pair.overEveryone(side);
            pair.replace(side, alive, risk);
        }
    }

    private static double share(double part, double whole) {
        return whole > 0 ? part / whole : 0;
    }

    private static double chance(double value) {
        return Math.max(0, Math.min(1, value));
    }
}
