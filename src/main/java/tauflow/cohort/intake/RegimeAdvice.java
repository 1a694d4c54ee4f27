package tauflow.cohort.intake;

/** The lines of an analysis file that a refusal offers, where regimes would cure it. */
final class RegimeAdvice {
    static final String ALWAYS_AND_NEVER = "  regimes:\n    always: 1\n    never: 0";

    private RegimeAdvice() {}
}
