package tauflow.cohort;

import java.util.List;

/**
 * Who was read, who was left out and what became of the rest. Counts only, so it may be published.
 *
 * @param read people in the file
 * @param people people in the cohort: those read, less the exclusions
 * @param exclusions in the order applied; a person counts under the first that fits
 */
public record Flow(
        int rows,
        int read,
        int people,
        List<Exclusion> exclusions,
        List<PolicyCount> policies,
        List<VariableType> variables,
        List<WaveCount> waves) {

    /** A reason has a fixed {@code code} for programs, and words for readers. */
    public record Exclusion(String code, String reason, int people) {}

    /** How many people a policy applied to. */
    public record PolicyCount(String policy, String choice, int people) {}

    /** How a column was understood; {@code levels} is 0 for a continuous one. */
    public record VariableType(String name, String role, int levels) {}

    /** {@code alive} is {@code seen + droppedOut}. Dropouts and deaths are running totals. */
    public record WaveCount(
            int wave, String label, int alive, int seen, int droppedOut, int dead, int unknown, int newlyExposed) {}
}
