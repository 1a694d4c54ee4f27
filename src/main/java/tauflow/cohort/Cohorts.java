package tauflow.cohort;

import tauflow.cohort.intake.CohortBuilder;
import tauflow.cohort.merge.TableMerge;

/** @deprecated use {@link CohortBuilder#build} and {@link TableMerge#merge} */
@Deprecated
public final class Cohorts {
    private Cohorts() {}

    public static Intake build(Table table, CohortRules rules) {
        return CohortBuilder.build(table, rules);
    }

    public static Table merge(Table stored, Table update, CohortRules rules) {
        return TableMerge.merge(stored, update, rules);
    }
}
