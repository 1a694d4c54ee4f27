package tauflow.law.block;

import java.util.ArrayList;
import java.util.List;
import tauflow.api.Internal;
import tauflow.cohort.Column;
import tauflow.cohort.Protocol;
import tauflow.cohort.Wave;

/** One step of a wave. */
@Internal
public enum Step {
    SURVIVAL,
    RESPONSE,
    CONFOUNDERS,
    EXPOSURE,
    OUTCOME;

    /** Its variables at a wave, in causal order. */
    public List<Column> of(Wave wave) {
        return switch (this) {
            case SURVIVAL, RESPONSE -> List.of();
            case CONFOUNDERS -> wave.confounders();
            case EXPOSURE -> wave.exposures();
            case OUTCOME -> wave.outcomes();
        };
    }

    public static List<Step> inOrder(Protocol protocol) {
        List<Step> steps = new ArrayList<>(inOrder(protocol.order()));
        if (protocol.beforeBaseline()) {
            steps.remove(EXPOSURE);
            steps.add(steps.indexOf(CONFOUNDERS), EXPOSURE);
        }
        return steps;
    }

    public static List<Step> inOrder(Protocol.Order order) {
        return switch (order) {
            case SAME_WAVE -> List.of(SURVIVAL, RESPONSE, CONFOUNDERS, EXPOSURE, OUTCOME);
            case NEXT_WAVE -> List.of(SURVIVAL, RESPONSE, CONFOUNDERS, OUTCOME, EXPOSURE);
            case INTERVAL -> List.of(SURVIVAL, OUTCOME, RESPONSE, CONFOUNDERS, EXPOSURE);
        };
    }
}
