package tauflow.question;

import java.util.List;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.cohort.Column;
import tauflow.cohort.Wave;
import tauflow.law.block.Step;
import tauflow.regime.Regime;

/**
 * A variable that a comparison's regimes may set: an exposure, or a confounder that one of them holds fixed.
 *
 * @param place among the variables of its step
 * @param waves those at which it is set
 */
@Internal
public record Settable(Step step, int place, RegimeVocabulary vocabulary, List<Integer> waves) {
    public boolean isExposure() {
        return step == Step.EXPOSURE;
    }

    public Column at(Wave wave) {
        return step.of(wave).get(place);
    }

    public Regime ruleIn(Regime regime) {
        return regime.ruleFor(vocabulary.column(), isExposure());
    }

    /** Whether a regime does anything to it. */
    public boolean setBy(Regime regime) {
        return !(ruleIn(regime) instanceof Regime.Natural);
    }

    public boolean isAmount() {
        return vocabulary.kind() == Outline.ExposureKind.AMOUNT;
    }
}
