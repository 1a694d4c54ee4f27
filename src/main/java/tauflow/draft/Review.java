package tauflow.draft;

import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Field;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/** Holds an analysis file, whoever wrote it, against what a draft finds in the same data. */
@Internal
public final class Review {
    private static final int MOST_UNUSED = 200;

    private Review() {}

    /** None where the file reads the data in a way that no draft would. */
    public static List<String> warnings(DataTables data, CohortRules rules) {
        Roles roles = rules.columns();
        Map<String, List<String>> answers = new HashMap<>(Map.of("exposure", lastColumn(roles, roles.exposure())));
        Stream.of(roles.outcome(), roles.died(), roles.vital())
                .filter(name -> name != null && !name.isEmpty())
                .forEach(name -> answers.putIfAbsent("outcome", lastColumn(roles, name)));
        if (!roles.id().equals(Roles.ROW)) {
            answers.put("id", roles.ids());
        }
        Interview interview = new Interview(answers, true);
        SettingLines lines = new SettingLines(interview);
        try {
            Draft.write(narrowed(data.table(), rules.columnsInUse()), interview, lines);
        } catch (DataException | UsageException unlike) {
            return List.of();
        } catch (RuntimeException fault) {
            // The review only advises, so its failure must not stop a check.
            return List.of("The columns could not be reviewed for later information (" + fault.getClass() + ").");
        }
        List<String> warnings = new ArrayList<>(interview.cautions(rules));
        lines.leftOut.forEach((name, reason) -> {
            boolean adjusted =
                    roles.baseline().contains(name) || roles.confounders().contains(name);
            // A list of columns by wave goes by its last one's name.
            if (adjusted && reason.harmful && !roles.byWave().containsKey(name)) {
                warnings.add("Column " + Text.brief(name) + " is adjusted for, but it " + reason.reason
                        + ". Unless it came before the exposure, remove it.");
            }
        });
        return warnings;
    }

    private static List<String> lastColumn(Roles roles, String name) {
        List<String> columns = roles.columnsOf(name);
        return columns.subList(columns.size() - 1, columns.size());
    }

    /** A survey's file may have thousands of columns that no analysis needs. */
    private static Table narrowed(Table table, List<String> used) {
        List<Field> all = table.fields();
        List<Field> early = all.subList(0, Math.min(MOST_UNUSED, all.size()));
        Set<String> kept = new HashSet<>(map(early, Field::name));
        return table.with(where(all, field -> kept.contains(field.name()) || DataTables.among(used, field)), List.of());
    }
}
