package tauflow.cohort.merge;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Limits;
import tauflow.cohort.Table;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.cohort.layout.DataProblems;
import tauflow.cohort.layout.NumericDates;
import tauflow.cohort.layout.RowArranger;
import tauflow.cohort.layout.RowLayout;
import tauflow.cohort.layout.TimeScale;
import tauflow.error.DataException;

/** Finds the mistakes in an update that would otherwise go unnoticed. */
@Internal
public final class UpdateChecks {
    /** From this many lost values on, a blank column is more likely an export's mistake than a correction. */
    private static final int MANY_BLANKED = 5;

    private UpdateChecks() {}

    public static void refuseBlankColumns(List<Table> update, RowChanges changes) {
        changes.blanked().forEach((name, count) -> {
            if (count >= MANY_BLANKED
                    && update.stream()
                            .flatMap(file -> file.field(name).stream())
                            .flatMap(field -> field.distinct().stream())
                            .allMatch(Cell::missing)) {
                throw new DataException(
                        "Column " + Text.quote(name) + " is blank in every row of the update, and would erase "
                                + values(count)
                                + ". Remove the column to keep them, or erase them with --allow-blanks (over HTTP, allow_blanks=true).");
            }
        });
    }

    /** Warns of erased values and of rows after the last wave, given the table with the update in it. */
    public static List<String> warnings(Table table, RowChanges changes, CohortRules rules) {
        List<String> warnings = new ArrayList<>();
        changes.blanked().entrySet().stream()
                .limit(Limits.LISTED)
                .forEach(column -> warnings.add("Blanks in column " + Text.quote(column.getKey()) + " erase "
                        + values(column.getValue()) + "."));
        long late = afterLastWave(table, changes.touched(), rules);
        if (late > 0) {
            String setting = rules.columns().time() != null ? "waves.at" : "waves.use";
            warnings.add(Text.count(late, "new or changed row falls", "new or changed rows fall")
                    + " after the last wave of " + setting
                    + ", so no wave takes their measurements. To use them, add a wave to " + setting
                    + " and submit the analysis again.");
        }
        return warnings;
    }

    /** Names the ignored columns that look like a misspelling of one that the file lacks. */
    public static List<String> misspelt(List<Table> upload, List<String> ignored, CohortRules rules) {
        List<String> absent = rules.columnsInUse().stream()
                .filter(name ->
                        upload.stream().allMatch(file -> file.field(name).isEmpty()) && !Template.is(name))
                .toList();
        return ignored.stream()
                .flatMap(column -> Text.near(column, absent).stream()
                        .map(meant -> "Column " + Text.quote(column)
                                + " is not in the analysis, so its values were ignored. If it is " + Text.quote(meant)
                                + ", rename it and send the file again."))
                .limit(Limits.LISTED)
                .toList();
    }

    private static long afterLastWave(Table table, BitSet touched, CohortRules rules) {
        boolean fixedWaves = rules.columns().time() != null
                || (rules.columns().wave() != null && !rules.waves().use().isEmpty());
        if (touched.isEmpty() || !fixedWaves) {
            return 0;
        }
        Table timed = NumericDates.read(table, rules);
        DataProblems problems = new DataProblems();
        RowLayout layout = new RowArranger(
                        timed, rules, new TimeScale(timed, rules, problems), problems, new ArrayList<>())
                .arrange();
        double last = layout.positions()[layout.positions().length - 1];
        double window = requireNonNullElse(rules.waves().window(), 0.0);
        return layout.people().stream()
                .flatMap(person -> person.occasions().stream())
                .filter(visit -> touched.get(visit.row()) && TimeScale.since(last, visit.position()) > window)
                .count();
    }

    private static String values(int count) {
        return Text.count(count, "stored value", "stored values");
    }
}
