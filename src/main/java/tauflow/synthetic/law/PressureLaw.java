package tauflow.synthetic.law;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.causal.Question;
import tauflow.cohort.Filter;
import tauflow.cohort.Protocol;
import tauflow.regime.Regime;

/** Treatment is started and stopped by blood pressure. It lowers the pressure, and so spares the kidneys. */
@Internal
public final class PressureLaw extends CohortLaw {
    @Override
    public Study study() {
        return new Study(
                List.of("age", "male"),
                "sbp",
                "treated",
                "egfr",
                4,
                new Protocol(Protocol.Order.NEXT_WAVE, false, false, List.of("1"), List.of("0")));
    }

    @Override
    public Question question() {
        Map<String, Regime> regimes = new LinkedHashMap<>();
        regimes.put("always", ALWAYS);
        regimes.put("never", NEVER);
        regimes.put("usual", new Regime.Natural());
        regimes.put("late", new Regime.Sequence(List.of(NEVER, ALWAYS, ALWAYS)));
        regimes.put("likelier", new Regime.Odds(3));
        regimes.put(
                "when_high",
                new Regime.When(List.of(new Filter("sbp", List.of(), List.of(), 140.0, null)), ALWAYS, NEVER, false));
        return compare(regimes, "never");
    }

    @Override
    public double survival(PersonState h) {
        return 1.6 - 0.03 * h.older - 0.012 * (h.confounder - 135) + 0.01 * (h.outcome - 85) + 0.2 * h.exposure;
    }

    @Override
    public double response(PersonState h) {
        return 1.4 + 0.01 * (h.outcome - 85) - 0.1 * h.baseline.male();
    }

    @Override
    public double confounder(PersonState h, double noise) {
        return h.wave == 0
                ? 135 + 0.5 * h.older + 15 * noise
                : 139 + 0.2 * h.older + 0.6 * (h.confounder - 135) - 10 * h.exposure + 10 * noise;
    }

    @Override
    public double outcome(PersonState h, double noise) {
        return h.wave == 0
                ? 85 - 0.6 * h.older - 0.1 * (h.confounder - 135) + 10 * noise
                : 15
                        + 0.8 * h.outcome
                        - 0.12 * h.older
                        - 0.25 * Math.max(h.confounder - 130, 0)
                        + h.exposure
                        + 5 * noise;
    }

    @Override
    public double exposure(PersonState h, double noise) {
        return h.wave == 0
                ? -0.3 + 0.03 * (h.confounder - 135) + 0.01 * h.older
                : -0.8 + 1.5 * h.exposure + 0.035 * (h.confounder - 135);
    }
}
