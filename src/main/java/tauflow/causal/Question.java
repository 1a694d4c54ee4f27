package tauflow.causal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Protocol;
import tauflow.regime.Regime;

/**
 * Which regimes an analysis compares, and how.
 *
 * @param regimes by name, in the order written; empty for the paper's question, and for a single assignment whose
 *     values are its regimes
 * @param reference the regime that the others are compared with; by default the last
 * @param from the first wave that regimes set; by default 1 where exposure acts in the same wave, and otherwise 0
 * @param deathValue adds a composite in which the dead count as this outcome
 * @param outcome of several, the one that τ describes; by default the last
 */
public record Question(
        Map<String, Regime> regimes,
        @Nullable String reference,
        OptionalInt from,
        OptionalDouble deathValue,
        Competing competing,
        Strata strata,
        SurvivalGiven survivalGiven,
        Among among,
        @Internal @Nullable String outcome,
        @Internal List<RegimeFamily> families) {
    public static final Question PAPER =
            new Question(Map.of(), null, OptionalInt.empty(), OptionalDouble.empty(), Competing.KEPT, Strata.AUTO);

    public Question {
        regimes = Collections.unmodifiableMap(new LinkedHashMap<>(regimes));
    }

    /** Of the last outcome. */
    public Question(
            Map<String, Regime> regimes,
            @Nullable String reference,
            OptionalInt from,
            OptionalDouble deathValue,
            Competing competing,
            Strata strata,
            SurvivalGiven survivalGiven,
            Among among) {
        this(regimes, reference, from, deathValue, competing, strata, survivalGiven, among, null, List.of());
    }

    /** For everyone, with the question's usual form of u. */
    public Question(
            Map<String, Regime> regimes,
            @Nullable String reference,
            OptionalInt from,
            OptionalDouble deathValue,
            Competing competing,
            Strata strata) {
        this(regimes, reference, from, deathValue, competing, strata, SurvivalGiven.AUTO, Among.EVERYONE);
    }

    /** Whether the analysis writes its regimes out. A single assignment need not. */
    @Internal
    public boolean listsRegimes() {
        return !regimes().isEmpty();
    }

    /** Whether it asks for the effect of first exposure, under this protocol. */
    @Internal
    public boolean ofFirstExposure(Protocol protocol) {
        return !listsRegimes() && !protocol.singleAssignment();
    }

    public Question with(Strata other) {
        return new Question(
                regimes, reference, from, deathValue, competing, other, survivalGiven, among, outcome, families);
    }

    public Question with(SurvivalGiven other) {
        return new Question(regimes, reference, from, deathValue, competing, strata, other, among, outcome, families);
    }

    public Question with(Among other) {
        return new Question(
                regimes, reference, from, deathValue, competing, strata, survivalGiven, other, outcome, families);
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

    /**
     * Whom u acts on: only people who were not seen, as in the paper, or everyone. {@code AUTO} is everyone for regimes,
     * and else the paper's.
     */
    public enum SurvivalGiven {
        AUTO,
        RESPONSE,
        HISTORY
    }

    /** Whose effect it is: everyone's, or that of people who would take the exposure if left alone. */
    public enum Among {
        EVERYONE,
        EXPOSED
    }
}
