package tauflow.law.block;

import java.util.List;
import tauflow.api.Internal;
import tauflow.cohort.Protocol;

/** One step of a wave. */
@Internal
public enum Step {
    SURVIVAL,
    RESPONSE,
    CONFOUNDERS,
    EXPOSURE,
    OUTCOME;

    public static List<Step> inOrder(Protocol.Order order) {
        return switch (order) {
            case SAME_WAVE -> List.of(SURVIVAL, RESPONSE, CONFOUNDERS, EXPOSURE, OUTCOME);
            case NEXT_WAVE -> List.of(SURVIVAL, RESPONSE, CONFOUNDERS, OUTCOME, EXPOSURE);
            case INTERVAL -> List.of(SURVIVAL, OUTCOME, RESPONSE, CONFOUNDERS, EXPOSURE);
        };
    }
}
