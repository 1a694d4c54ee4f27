package tauflow.synthetic.law;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.causal.Question;
import tauflow.cohort.Protocol;
import tauflow.regime.Regime;

/** Cigarettes a day, often none, wear down lung function. A cough makes people cut back. */
@Internal
public final class DoseLaw extends CohortLaw {
    @Override
    public Study study() {
        return new Study(
                List.of("age", "male"),
                "cough",
                "cigarettes",
                "fev",
                4,
                new Protocol(Protocol.Order.SAME_WAVE, false, false, List.of(), List.of()));
    }

    @Override
    public Question question() {
        Map<String, Regime> regimes = new LinkedHashMap<>();
        regimes.put("fewer", new Regime.Shift(-5, 0, Double.POSITIVE_INFINITY));
        regimes.put("capped", new Regime.Shift(0, Double.NEGATIVE_INFINITY, 10));
        regimes.put("usual", new Regime.Natural());
        return compare(regimes, "usual");
    }

    @Override
    public double survival(PersonState h) {
        return 1.9 - 0.03 * h.older - 0.015 * h.exposure + 0.01 * (h.outcome - 90);
    }

    @Override
    public double response(PersonState h) {
        return 1.5 - 0.1 * h.confounder;
    }

    @Override
    public double confounder(PersonState h, double noise) {
        return h.wave == 0 ? 0.02 * h.older + noise : 0.5 * h.confounder + 0.04 * (h.exposure - 10) + noise;
    }

    @Override
    public double exposure(PersonState h, double noise) {
        return Math.max(
                0,
                h.wave == 0
                        ? 10 + 3 * h.baseline.male() + 9 * noise
                        : 3 + 0.7 * h.exposure - 2 * h.confounder + 6 * noise);
    }

    @Override
    public double outcome(PersonState h, double noise) {
        return h.wave == 0
                ? 95 - 0.3 * h.older - 0.3 * h.exposure - 2 * h.confounder + 8 * noise
                : 18 + 0.8 * h.outcome - 0.06 * h.older - 1.5 * h.confounder - 0.25 * h.exposure + 4 * noise;
    }

    @Override
    public boolean exposureIsAmount() {
        return true;
    }
}
