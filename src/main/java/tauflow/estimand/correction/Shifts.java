package tauflow.estimand.correction;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.simulator.OutcomeScale;

/** What one posterior draw's correction adds to each regime's mean, or to its chance of an event or of surviving a wave. */
@Internal
public final class Shifts {
    public static final int EVERYONE = -1;
    public static final Shifts NONE = new Shifts();

    private final Map<List<Integer>, double[]> byRegimeAndWave = new HashMap<>();

    /** Takes everyone's shift, and then each subgroup's. */
    public void put(int regime, int wave, double[] byGroup) {
        byRegimeAndWave.put(List.of(regime, wave), byGroup);
    }

    public boolean any() {
        return !byRegimeAndWave.isEmpty();
    }

    public double of(int regime, int wave, int group) {
        double[] byGroup = byRegimeAndWave.get(List.of(regime, wave));
        return byGroup == null ? 0 : byGroup[group + 1];
    }

    /** As much of a shift as leaves a mean within its range. */
    public static double within(OutcomeScale scale, double mean, double shift) {
        return scale.linear() ? shift : Double.isNaN(mean) ? 0 : Math.max(-mean, Math.min(1 - mean, shift));
    }
}
