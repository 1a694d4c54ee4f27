package tauflow.cohort.intake;

import java.util.List;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Flow;
import tauflow.cohort.Intake;
import tauflow.cohort.Table;
import tauflow.error.DataException;

/** Makes cohorts of tables. */
public final class CohortBuilder {
    private CohortBuilder() {}

    /** Applies the rules. Throws a {@link DataException} that lists the first twenty faults, if there are any. */
    public static Intake build(Table table, CohortRules rules) {
        IntakeContext study = new IntakeContext(table, rules);
        VitalCodes codes = new VitalCodes(study);
        ExposureReader exposure = new ExposureReader(study);
        Eligibility eligibility = new Eligibility(study, codes, exposure);
        FollowUp followUp = new FollowUp(study, codes, exposure);
        List<PersonCourse> courses =
                eligibility.select().stream().map(followUp::of).toList();
        if (courses.isEmpty()) {
            study.problems.refuseIfAny();
            throw eligibility.nobodyLeft();
        }
        TotalRows.check(study, courses);
        Measurements measurements = new Measurements(study, courses);
        Cohort cohort = measurements.cohort();
        study.problems.refuseIfAny();
        Flow.ExposureValues values = new ExposureCounts(study, exposure, courses).values();
        return new FlowBuilder(study, Canonical.sorted(cohort))
                .intake(eligibility.exclusions(), measurements.types(), values);
    }
}
