package tauflow.causal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The public face of a plan: what each number in a {@link DrawResult} is. It is stored with every version of an
 * analysis, by its components' names, so those must stay.
 *
 * @param baseline {@code dirichlet} or {@code bootstrap}
 */
public record Outline(
        String exposure,
        String outcome,
        boolean binaryOutcome,
        String baseline,
        boolean surveyWeighted,
        List<Contrast> contrasts,
        List<Subgroup> subgroups,
        List<Scenario> scenarios,
        List<Fit> models,
        List<Observation> naturalCourse) {

    /** How many people stand behind a wave's contrast. */
    public record Contrast(int wave, int exposed, int unexposed, int seen) {}

    public record Subgroup(String column, String level, int people) {}

    /** A row of the sensitivity table, or with a parameter, a point on that parameter's curve. */
    public record Scenario(String label, Sensitivity.@Nullable Parameter parameter, double value) {}

    public record Fit(String response, int wave, int rows, List<String> predictors) {}

    /**
     * A mean or share in the cohort, for the natural course to be held against.
     *
     * @param share whether it lies between 0 and 1
     * @param people how many it is taken over
     */
    public record Observation(
            Quantity quantity, String label, boolean share, int wave, double value, double standardError, int people) {}

    public enum Quantity {
        SURVIVAL,
        SURVIVAL_AFTER_DROPOUT,
        RESPONSE,
        EXPOSURE,
        CONFOUNDER,
        OUTCOME
    }
}
