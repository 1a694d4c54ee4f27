package tauflow.report;

import java.util.List;
import tauflow.api.Internal;
import tauflow.causal.AnalysisPlan;
import tauflow.cohort.Flow;
import tauflow.report.tables.CohortTables;
import tauflow.report.tables.PlanTables;

/** The flow and the plan of an analysis that has not run, as blocks of HTML. */
@Internal
public final class Preview {
    private Preview() {}

    public static List<String> of(Flow flow, AnalysisPlan plan) {
        Page page = new Page((plot, size) -> "", false);
        CohortTables cohort = new CohortTables(flow);
        PlanTables planned = new PlanTables(plan, flow);
        List.of(cohort.people(), cohort.waves(), planned.regimes(), planned.models())
                .forEach(page::table);
        return page.head();
    }
}
