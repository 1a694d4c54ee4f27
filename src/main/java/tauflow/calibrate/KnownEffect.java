package tauflow.calibrate;

import java.util.function.ToDoubleFunction;
import tauflow.causal.DrawResult;
import tauflow.cohort.Cohort;

/**
 * What an invented exposure does, and the quantity whose true value is therefore known.
 *
 * @param description what is done, in a sentence
 * @param quantity its name
 * @param inDraw its value in a posterior draw
 */
record KnownEffect(
        String description, Change change, String quantity, double truth, ToDoubleFunction<DrawResult> inDraw) {

    /** Changes, in place, a wave's outcome for someone whose latest exposure is 1. */
    @FunctionalInterface
    interface Change {
        void apply(Cohort cohort, int wave, int person, double uniform);
    }
}
