package tauflow.cohort;

import java.util.List;
import tauflow.api.Internal;

/**
 * How a cohort's waves are to be read.
 *
 * @param singleAssignment whether the exposure is given once, after wave 0's measurements; only wave 0's is then read
 * @param event whether the outcome is a first event: 0 until the wave at which it is 1. Nobody has had it at wave 0, and
 *     nothing that follows it is read.
 * @param exposedValues the file's own spellings, and labels, of a 0/1 exposure's 1. Both lists are empty for another
 *     kind of exposure, and for the paper's question.
 * @param unexposedValues likewise, of its 0
 * @param followsAbsent whether people who are away count until the last wave at which their vital status is known, as
 *     they must where returners are kept
 * @param beforeBaseline whether the single assignment came before wave 0's measurements instead
 */
public record Protocol(
        Order order,
        boolean singleAssignment,
        boolean event,
        List<String> exposedValues,
        List<String> unexposedValues,
        boolean followsAbsent,
        @Internal boolean beforeBaseline) {
    public static final Protocol PAPER = new Protocol(Order.SAME_WAVE, false, false, List.of(), List.of());

    public Protocol {
        exposedValues = List.copyOf(exposedValues);
        unexposedValues = List.copyOf(unexposedValues);
        if (singleAssignment && order == Order.SAME_WAVE) {
            throw new IllegalArgumentException("a single assignment follows wave 0's outcome");
        }
    }

    public Protocol(
            Order order,
            boolean singleAssignment,
            boolean event,
            List<String> exposedValues,
            List<String> unexposedValues) {
        this(order, singleAssignment, event, exposedValues, unexposedValues, false);
    }

    public Protocol(
            Order order,
            boolean singleAssignment,
            boolean event,
            List<String> exposedValues,
            List<String> unexposedValues,
            boolean followsAbsent) {
        this(order, singleAssignment, event, exposedValues, unexposedValues, followsAbsent, false);
    }

    public Protocol followingAbsent() {
        return new Protocol(order, singleAssignment, event, exposedValues, unexposedValues, true, beforeBaseline);
    }

    /** The order within a wave of survival S, response R, the confounders W, the exposure Z and the outcome Y. */
    public enum Order {
        /** S, R, W, Z, Y. */
        SAME_WAVE,
        /** S, R, W, Y, Z. */
        NEXT_WAVE,
        /**
         * S, Y, R, W, Z. A wave's outcome closes the interval that the wave before began, so it may be known for someone
         * who was seen then and not now. The last wave may hold only vital status and the outcome.
         */
        INTERVAL
    }
}
