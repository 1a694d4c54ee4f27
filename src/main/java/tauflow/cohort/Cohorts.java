package tauflow.cohort;

import java.util.List;
import java.util.stream.Collectors;
import tauflow.error.DataException;

/** Makes cohorts of tables. */
public final class Cohorts {
    private Cohorts() {}

    /** Applies the rules. Throws a {@link DataException} that lists the first twenty faults, if there are any. */
    public static Intake build(Table table, CohortRules rules) {
        Study study = new Study(table, rules);
        VitalCodes codes = new VitalCodes(study);
        Exposure exposure = new Exposure(study);
        Eligibility eligibility = new Eligibility(study, codes, exposure);
        FollowUp followUp = new FollowUp(study, codes, exposure);
        List<Course> courses = eligibility.select().stream().map(followUp::of).toList();
        if (courses.isEmpty()) {
            study.problems.refuseIfAny();
            throw new DataException("Nobody is left to analyse. Excluded: "
                    + eligibility.exclusions().stream()
                            .map(exclusion -> Text.people(exclusion.people()) + ", " + exclusion.reason())
                            .collect(Collectors.joining("; "))
                    + ".");
        }
        Measurements measurements = new Measurements(study, courses);
        Cohort cohort = measurements.cohort();
        study.problems.refuseIfAny();
        Flow.ExposureValues values = new ExposureCounts(study, exposure, courses).values();
        return new Account(study, Canonical.sorted(cohort))
                .intake(eligibility.exclusions(), measurements.types(), values);
    }

    /**
     * A stored table with an update's new waves, new people and corrections. Rows are matched by person and wave or
     * visit time (by person alone in a wide table), and the update's columns replace the stored ones, blanks included.
     */
    public static Table merge(Table stored, Table update, CohortRules rules) {
        return new Merge(stored, update, rules).table();
    }
}
