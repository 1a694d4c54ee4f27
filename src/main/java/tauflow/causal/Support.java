package tauflow.causal;

import java.util.Arrays;
import tauflow.kernel.Kernels;

/** At each wave, the propensities that both the newly exposed and the unexposed were seen to have. */
record Support(float[] lowest, float[] highest) {
    static Support of(Plan plan, Law law) {
        Support support = new Support(new float[plan.lastWave() + 1], new float[plan.lastWave() + 1]);
        for (int wave : plan.partingWaves()) {
            float[] lowest = {1, 1};
            float[] highest = {0, 0};
            plan.observed().propensities(wave, law, (exposed, propensity) -> {
                int group = exposed ? 1 : 0;
                lowest[group] = propensity < lowest[group] ? propensity : lowest[group];
                highest[group] = propensity > highest[group] ? propensity : highest[group];
            });
            support.lowest[wave] = Math.max(lowest[0], lowest[1]);
            support.highest[wave] = Math.min(highest[0], highest[1]);
        }
        return support;
    }

    /** Writes 1 for a propensity within both ranges, ends included, and 0 for any other. */
    void mark(int wave, float[] propensity, float[] out) {
        Arrays.fill(out, 0);
        if (lowest[wave] <= highest[wave]) {
            Kernels.BEST.addWhere(propensity, Math.nextDown(lowest[wave]), 1, out);
            Kernels.BEST.addWhere(propensity, highest[wave], -1, out);
        }
    }
}
