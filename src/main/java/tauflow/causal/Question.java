package tauflow.causal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import tauflow.regime.Regime;

/**
 * Which regimes an analysis compares, and how.
 *
 * @param regimes by name, in the order written; empty for the paper's question, and for a single assignment whose
 *     values are its regimes
 * @param reference the regime that the others are compared with; by default the last
 * @param from the first wave that regimes set; by default 1 where exposure acts in the same wave, and otherwise 0
 * @param deathValue adds a composite in which the dead count as this outcome
 */
public record Question(
        Map<String, Regime> regimes,
        @Nullable String reference,
        OptionalInt from,
        OptionalDouble deathValue,
        Competing competing,
        Strata strata) {
    public static final Question PAPER =
            new Question(Map.of(), null, OptionalInt.empty(), OptionalDouble.empty(), Competing.KEPT, Strata.AUTO);

    public Question {
        regimes = Collections.unmodifiableMap(new LinkedHashMap<>(regimes));
    }

    /** Some regimes, with every other setting at its default. */
    public static Question of(Map<String, Regime> regimes) {
        return new Question(regimes, null, PAPER.from, PAPER.deathValue, PAPER.competing, PAPER.strata);
    }

    /** Whether death can forestall an event: the total effect of Young et al. (2020), or their direct effect. */
    public enum Competing {
        KEPT,
        REMOVED
    }

    /** Where the always-survivors' formula is used. {@code AUTO} is within each history for regimes, and else overall. */
    public enum Strata {
        AUTO,
        OVERALL,
        GIVEN_HISTORY
    }
}
