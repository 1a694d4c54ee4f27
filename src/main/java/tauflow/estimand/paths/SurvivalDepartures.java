package tauflow.estimand.paths;

import java.util.HashMap;
import java.util.Map;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.model.Link;
import tauflow.random.Key;
import tauflow.simulator.Departures;
import tauflow.simulator.LinkShift;

/** How u and κ change the chance of living through a wave, for people whose exposure a regime sets. */
final class SurvivalDepartures {
    private final Departures departures;
    private final Map<Double, LinkShift> shifts = new HashMap<>();
    private final float[] u = Scratch.column();

    SurvivalDepartures(Departures departures) {
        this.departures = departures;
    }

    /** By Bayes' rule, where the living are exposed with chance π and the dead with π + u (1 - π). */
    void exposureAmongDead(int wave, Key blockKey, float[] propensity, boolean exposed, float[] survival) {
        departures.fill(Parameter.EXPOSURE_AMONG_DEAD, wave, blockKey, u);
        for (int i = 0; i < survival.length; i++) {
            float living = survival[i] * (exposed ? propensity[i] : 1);
            float dead = (1 - survival[i]) * (exposed ? propensity[i] + u[i] * (1 - propensity[i]) : 1 - u[i]);
            survival[i] = living / (living + dead + Columns.TINY);
        }
    }

    /**
     * Those overruled into exposure are κ hardier than the exposed, and those overruled out of it κ frailer than the
     * unexposed.
     *
     * @param unprompted k: the chance that each would have taken their exposure anyway
     * @param kept any chance that includes k; it becomes that chance among those who live
     */
    void mortalityConfounding(int wave, float[] unprompted, float[] exposure, float[] survival, float[] kept) {
        double kappa = departures.value(Parameter.MORTALITY_CONFOUNDING, wave);
        if (kappa == 0) {
            return;
        }
        LinkShift hardier = shifts.computeIfAbsent(kappa, shift -> new LinkShift(Link.PROBIT, shift));
        LinkShift frailer = shifts.computeIfAbsent(-kappa, shift -> new LinkShift(Link.PROBIT, shift));
        for (int i = 0; i < survival.length; i++) {
            if (unprompted[i] < 1) {
                float own = survival[i];
                survival[i] += (1 - unprompted[i]) * (float) ((exposure[i] == 1 ? hardier : frailer).of(own) - own);
                kept[i] *= own / (survival[i] + Columns.TINY);
            }
        }
    }
}
