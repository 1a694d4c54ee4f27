package tauflow.synthetic.law;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.causal.Question;
import tauflow.cohort.Protocol;
import tauflow.regime.Regime;

/** A drug, given at random, improves life and lets the frail survive. They then drag down its arm's mean. */
@Internal
public final class TrialLaw extends CohortLaw {
    @Override
    public Study study() {
        return new Study(
                List.of("age", "male", "frailty"),
                "weight_loss",
                "drug",
                "quality",
                3,
                new Protocol(Protocol.Order.NEXT_WAVE, true, false, List.of("1"), List.of("0")));
    }

    @Override
    public Question question() {
        Map<String, Regime> regimes = new LinkedHashMap<>();
        regimes.put("drug", ALWAYS);
        regimes.put("placebo", NEVER);
        return compare(regimes, "placebo");
    }

    @Override
    public double survival(PersonState h) {
        return 0.7 - 0.9 * h.baseline.frailty() - 0.015 * h.older + 0.7 * h.exposure;
    }

    @Override
    public double response(PersonState h) {
        return 1.5 + 0.02 * (h.outcome - 60);
    }

    @Override
    public double confounder(PersonState h, double noise) {
        return h.wave == 0 ? h.baseline.frailty() + noise : 0.5 * h.confounder + 0.5 * h.baseline.frailty() + noise;
    }

    @Override
    public double outcome(PersonState h, double noise) {
        return h.wave == 0
                ? 60 - 9 * h.baseline.frailty() + 6 * noise
                : 30 + 0.5 * h.outcome - 4.5 * h.baseline.frailty() - h.confounder + 2 * h.exposure + 5 * noise;
    }

    @Override
    public double exposure(PersonState h, double noise) {
        return 0;
    }
}
