package tauflow.synthetic.law;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.causal.Question;
import tauflow.cohort.Protocol;
import tauflow.regime.Regime;

/** Statins lower cholesterol and the hazard of a first stroke, which death may forestall. */
@Internal
public final class EventsLaw extends CohortLaw {
    @Override
    public Study study() {
        return new Study(
                List.of("age", "male"),
                "ldl",
                "statin",
                "stroke",
                9,
                new Protocol(Protocol.Order.NEXT_WAVE, false, true, List.of("1"), List.of("0")));
    }

    @Override
    public Question question() {
        Map<String, Regime> regimes = new LinkedHashMap<>();
        regimes.put("always", ALWAYS);
        regimes.put("never", NEVER);
        regimes.put("usual", new Regime.Natural());
        return compare(regimes, "never");
    }

    @Override
    public double survival(PersonState h) {
        return 2.1 - 0.03 * h.older - 0.15 * h.baseline.male();
    }

    @Override
    public double response(PersonState h) {
        return 1.9 + 0.2 * h.exposure;
    }

    @Override
    public double confounder(PersonState h, double noise) {
        return h.wave == 0 ? 3.5 + 0.9 * noise : 1.1 + 0.7 * h.confounder - 0.35 * h.exposure + 0.5 * noise;
    }

    @Override
    public double outcome(PersonState h, double noise) {
        return -1.95 + 0.02 * h.older + 0.3 * (h.confounder - 3.5) - 0.1 * h.exposure;
    }

    @Override
    public double exposure(PersonState h, double noise) {
        return h.wave == 0
                ? -0.3 + 0.5 * (h.confounder - 3.5) + 0.015 * h.older
                : -1.3 + 2.6 * h.exposure + 0.4 * (h.confounder - 3.5);
    }
}
