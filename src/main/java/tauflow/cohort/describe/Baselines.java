package tauflow.cohort.describe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.cohort.BaselineTable;
import tauflow.cohort.Cohort;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Column;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.cohort.Wave;

/** Describes everything that was known of a cohort before its exposure. */
@Internal
public final class Baselines {
    /** The table travels with every summary. */
    private static final int MOST_LINES = 200;

    private Baselines() {}

    /** The table for a question that compares regimes, listed or not, or else for the effect of onset. */
    public static BaselineTable of(Cohort cohort, CohortRules rules, boolean regimes, Flow.ExposureValues values) {
        Wave first = cohort.wave(0);
        ExposureGroups split = ExposureGroups.of(
                cohort, rules.design(), regimes, label(first.exposures().get(0), rules), values);
        List<Column> columns = new ArrayList<>(cohort.baseline());
        // If the exposure came before wave 0, that wave's measurements are not baseline covariates.
        if (!cohort.protocol().beforeBaseline()) {
            columns.addAll(first.confounders());
            first.exposures().stream().skip(regimes && split.wave() > 0 ? 0 : 1).forEach(columns::add);
            columns.addAll(cohort.protocol().event() ? List.of() : first.outcomes());
        }
        columns.removeIf(column -> !column.measured());
        List<BaselineTable.Line> lines = new ArrayList<>();
        int shown = 0;
        for (; shown < columns.size() && lines.size() < MOST_LINES; shown++) {
            Column column = columns.get(shown);
            lines.addAll(new VariableLines(label(column, rules), column, split.groups()).lines());
        }
        List<BaselineTable.Group> groups = new ArrayList<>(List.of(new BaselineTable.Group("All", cohort.people())));
        split.groups().forEach(group -> groups.add(new BaselineTable.Group(group.name(), group.people().length)));
        return new BaselineTable(split.words(), groups, lines, columns.size() - shown);
    }

    /** The people in each group of a single assignment's table, by its name. */
    public static Map<String, int[]> arms(Cohort cohort, CohortRules rules, Flow.ExposureValues values) {
        Map<String, int[]> arms = new LinkedHashMap<>();
        if (cohort.protocol().singleAssignment()) {
            ExposureGroups.of(cohort, rules.design(), true, "", values)
                    .groups()
                    .forEach(group -> arms.put(group.name(), group.people()));
        }
        return arms;
    }

    /** A list of columns by wave goes by its last one's name, which would mislabel its first. */
    private static String label(Column column, CohortRules rules) {
        List<String> byWave = rules.columns().byWave().getOrDefault(column.name(), List.of());
        boolean namedByLast = byWave.contains(column.name()) && !byWave.get(0).isEmpty();
        return Text.brief(namedByLast ? byWave.get(0) : rules.columns().label(column.name()));
    }
}
