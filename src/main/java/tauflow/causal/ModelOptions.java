package tauflow.causal;

import java.util.Locale;
import java.util.OptionalInt;
import tauflow.api.Internal;
import tauflow.bart.SplitPrior;

/**
 * Which models to fit.
 *
 * @param degreesOfFreedom of t errors; above 2
 * @param history how many earlier measurements of each variable a model sees, or {@link #WHOLE_HISTORY}; empty for all
 *     of them in a wave's own model, and two in a pooled one
 * @param linearTerms whether every forest has linear terms beside it
 */
public record ModelOptions(
        Family family,
        Errors errors,
        double degreesOfFreedom,
        int trees,
        Baseline baseline,
        OptionalInt history,
        Outcome outcome,
        OutcomeType outcomeType,
        SurvivalAfterDropout survivalAfterDropout,
        SplitPrior splitPrior,
        PoolWaves poolWaves,
        Correction correction,
        Preset preset,
        boolean linearTerms) {
    /** All of the history, of which pooled models see the older part as averages. */
    public static final int WHOLE_HISTORY = Integer.MAX_VALUE;

    /** The paper's models. */
    public static final ModelOptions DEFAULTS = new ModelOptions(
            Family.BART,
            Errors.NORMAL,
            3,
            50,
            Baseline.AUTO,
            OptionalInt.empty(),
            Outcome.SINGLE_FOREST,
            OutcomeType.AUTO,
            SurvivalAfterDropout.AS_SEEN,
            SplitPrior.UNIFORM);

    public ModelOptions(
            Family family,
            Errors errors,
            double degreesOfFreedom,
            int trees,
            Baseline baseline,
            OptionalInt history,
            Outcome outcome,
            OutcomeType outcomeType,
            SurvivalAfterDropout survivalAfterDropout,
            SplitPrior splitPrior) {
        this(
                family,
                errors,
                degreesOfFreedom,
                trees,
                baseline,
                history,
                outcome,
                outcomeType,
                survivalAfterDropout,
                splitPrior,
                PoolWaves.UNSET,
                Correction.NONE,
                Preset.NONE);
    }

    /** Without linear terms. */
    public ModelOptions(
            Family family,
            Errors errors,
            double degreesOfFreedom,
            int trees,
            Baseline baseline,
            OptionalInt history,
            Outcome outcome,
            OutcomeType outcomeType,
            SurvivalAfterDropout survivalAfterDropout,
            SplitPrior splitPrior,
            PoolWaves poolWaves,
            Correction correction,
            Preset preset) {
        this(
                family,
                errors,
                degreesOfFreedom,
                trees,
                baseline,
                history,
                outcome,
                outcomeType,
                survivalAfterDropout,
                splitPrior,
                poolWaves,
                correction,
                preset,
                false);
    }

    /**
     * Counts the releases that have changed the models that these options name. Stored results keep the number that
     * they were made with.
     */
    public int revision() {
        return outcome == Outcome.EFFECT_FOREST ? 1 : 0;
    }

    public ModelOptions with(Family other) {
        return with(other, errors, baseline, outcome, survivalAfterDropout, splitPrior, poolWaves);
    }

    public ModelOptions with(Errors other) {
        return with(family, other, baseline, outcome, survivalAfterDropout, splitPrior, poolWaves);
    }

    public ModelOptions with(Baseline other) {
        return with(family, errors, other, outcome, survivalAfterDropout, splitPrior, poolWaves);
    }

    public ModelOptions with(Outcome other) {
        return with(family, errors, baseline, other, survivalAfterDropout, splitPrior, poolWaves);
    }

    public ModelOptions with(SurvivalAfterDropout other) {
        return with(family, errors, baseline, outcome, other, splitPrior, poolWaves);
    }

    public ModelOptions with(SplitPrior other) {
        return with(family, errors, baseline, outcome, survivalAfterDropout, other, poolWaves);
    }

    public ModelOptions with(PoolWaves other) {
        return with(family, errors, baseline, outcome, survivalAfterDropout, splitPrior, other);
    }

    private ModelOptions with(
            Family f, Errors e, Baseline b, Outcome o, SurvivalAfterDropout s, SplitPrior p, PoolWaves w) {
        return new ModelOptions(
                f, e, degreesOfFreedom, trees, b, history, o, outcomeType, s, p, w, correction, preset, linearTerms);
    }

    public ModelOptions with(Correction other) {
        return with(trees, other, preset, history, linearTerms);
    }

    public ModelOptions with(Preset other) {
        return with(trees, correction, other, history, linearTerms);
    }

    public ModelOptions withTrees(int other) {
        return with(other, correction, preset, history, linearTerms);
    }

    public ModelOptions withHistory(OptionalInt other) {
        return with(trees, correction, preset, other, linearTerms);
    }

    public ModelOptions withLinearTerms(boolean other) {
        return with(trees, correction, preset, history, other);
    }

    private ModelOptions with(int t, Correction c, Preset p, OptionalInt h, boolean l) {
        return new ModelOptions(
                family,
                errors,
                degreesOfFreedom,
                t,
                baseline,
                h,
                outcome,
                outcomeType,
                survivalAfterDropout,
                splitPrior,
                poolWaves,
                c,
                p,
                l);
    }

    /** What is added to each draw's effect. */
    public enum Correction {
        NONE,
        DOUBLY_ROBUST
    }

    /** Whether one model a variable serves all later waves. {@code UNSET} is {@code AUTO} for regimes, and else never. */
    public enum PoolWaves {
        UNSET,
        AUTO,
        ALWAYS,
        NEVER
    }

    public enum Family {
        BART,
        LINEAR
    }

    /** The outcome's errors. Continuous confounders have normal ones, unless they are {@code MIXTURE} or {@code EMPIRICAL}. */
    public enum Errors {
        NORMAL,
        T,
        MIXTURE,
        /** Fitted as normal, and simulated as they were observed in people with a similar mean. */
        EMPIRICAL
    }

    public enum Baseline {
        AUTO,
        DIRICHLET,
        BOOTSTRAP
    }

    public enum Outcome {
        SINGLE_FOREST,
        EFFECT_FOREST,
        /** The effect forest, with an effect that may follow the propensity and has deeper trees. */
        FLEXIBLE_EFFECT_FOREST;

        public boolean builtForTheEffect() {
            return this != SINGLE_FOREST;
        }

        /** As an analysis file has it. */
        @Internal
        public String setting() {
            return "model.outcome: " + name().toLowerCase(Locale.ROOT);
        }
    }

    /** {@code AUTO} is binary where every outcome is 0 or 1. */
    public enum OutcomeType {
        AUTO,
        CONTINUOUS,
        BINARY,
        EVENT
    }

    public enum SurvivalAfterDropout {
        AS_SEEN,
        OBSERVED
    }
}
