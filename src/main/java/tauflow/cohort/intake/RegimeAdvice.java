package tauflow.cohort.intake;

import tauflow.cohort.CohortRules;

/** The lines of an analysis file that a refusal offers, where regimes would cure it. */
final class RegimeAdvice {
    private RegimeAdvice() {}

    /** With codes of the user's own, 1 and 0 could be taken for those. */
    static String alwaysAndNever(CohortRules rules) {
        return rules.codes().exposed().isEmpty()
                ? "  regimes:\n    always: 1\n    never: 0"
                : "  regimes:\n    always: exposed\n    never: unexposed";
    }

    static String forValues(boolean amounts) {
        return amounts
                ? "  regimes:\n    less: {shift: -1, min: 0}\n    usual: natural"
                : "  regimes:\n    treated: ONE_VALUE\n    control: ANOTHER_VALUE";
    }
}
