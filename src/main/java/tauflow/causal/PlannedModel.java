package tauflow.causal;

import java.util.List;
import tauflow.api.Internal;

/**
 * One factor of the law in an {@link AnalysisPlan}. A variable may have several at a wave, as a category does.
 *
 * @param name its variable's, with the part or the people that it covers
 * @param pooled whether it serves its waves together, with the wave's number as a predictor
 * @param reason why it has this family
 */
@Internal
public record PlannedModel(
        Variable variable,
        String name,
        List<Integer> waves,
        boolean pooled,
        int rows,
        int predictors,
        Family family,
        Errors errors,
        String reason) {
    /** A column by its name, or survival or response. */
    public record Variable(Role role, String name) {}

    public enum Role {
        SURVIVAL,
        SURVIVAL_AFTER_DROPOUT,
        RESPONSE,
        CONFOUNDER,
        EXPOSURE,
        OUTCOME,
        /** A column of the rows that pseudo-people start from, which has a model only to impute its blanks. */
        IMPUTED
    }

    public enum Family {
        /** The response is the same in every row, so nothing is fitted. */
        CONSTANT,
        LINEAR,
        BART,
        /** With a plain slope for each exposure. */
        BART_WITH_SLOPES,
        BART_WITH_LINEAR_TERMS,
        /** The effect forest of release 0.1, which had no linear terms. */
        PLAIN_EFFECT_FOREST,
        EFFECT_FOREST,
        FLEXIBLE_EFFECT_FOREST
    }

    public enum Errors {
        /** The response is 0 or 1. */
        NONE,
        NORMAL,
        T,
        MIXTURE,
        EMPIRICAL
    }

    public boolean fitted() {
        return family != Family.CONSTANT;
    }
}
