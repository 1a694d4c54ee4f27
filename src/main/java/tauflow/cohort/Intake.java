package tauflow.cohort;

import java.util.List;

/** A cohort in canonical order, with the account of how it was made. The flow and warnings hold counts only. */
public record Intake(Cohort cohort, Flow flow, List<String> warnings) {
    public Intake {
        warnings = List.copyOf(warnings);
    }
}
