package tauflow.cohort.layout;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Field;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** Reads visit, entry and death times, and puts them on the scale of {@code waves.at}. */
@Internal
public final class TimeScale {
    private final Table table;
    private final DataProblems problems;
    private final @Nullable Field entry;
    private final boolean dates;
    private final boolean fromFirstVisit;

    public TimeScale(Table table, CohortRules rules, DataProblems problems) {
        this.table = table;
        this.problems = problems;
        Roles roles = rules.columns();
        entry = roles.entry() == null ? null : table.require(roles.entry());
        boolean calendar = rules.waves().at().stream().anyMatch(TimeScale::isDate);
        dates = calendar
                || roles.times().stream()
                        .flatMap(name -> table.require(name).distinct().stream())
                        .anyMatch(TimeScale::isDate);
        fromFirstVisit = rules.waves().from() == CohortRules.Origin.FIRST_VISIT || (dates && !calendar);
        if (dates && !calendar && entry == null && roles.time() == null) {
            throw new DataException((roles.deathTime() == null ? "columns.event_time" : "columns.death_time")
                    + " holds dates, but waves.at gives numbers. Give waves.at as"
                    + " dates, or name the date that they count from as columns.entry.");
        }
    }

    /** Whether times are dates, and so {@code waves.at} counts days. */
    public boolean dates() {
        return dates;
    }

    /** The difference of two times, free of the rounding error that would push 2.3 - 1.8 across a window of 0.5. */
    public static double since(double origin, double time) {
        return Math.rint((time - origin) * 1e9) / 1e9 + 0.0;
    }

    /** NaN where the time is missing, or is faulty and has been reported. */
    public double read(Field field, int row, String id) {
        Cell cell = field.cell(row);
        if (cell.missing() || (dates ? isDate(cell) : cell.numeric())) {
            return cell.number();
        }
        problems.add(
                place(field, row, id) + Text.quote(cell.shown()) + " is not a " + (dates ? "date" : "number or date"),
                "Visit, entry, event and death times must be all numbers or all dates. Write dates as 2024-01-31, with the"
                        + " year in full. If it means \"missing\", list it under missing." + Text.brief(field.name())
                        + ".");
        return Double.NaN;
    }

    public double origin(String id, List<Integer> rows, double firstVisit) {
        if (entry == null) {
            return fromFirstVisit ? firstVisit : 0;
        }
        double origin = Double.NaN;
        for (int row : rows) {
            double time = read(entry, row, id);
            if (Double.isNaN(origin)) {
                origin = time;
            } else if (!Double.isNaN(time) && time != origin) {
                problems.add(
                        place(entry, row, id) + "differs from the person's other rows",
                        "A person has one time of entry: give the same in each row, or leave the others blank.");
            }
        }
        return origin;
    }

    private String place(Field field, int row, String id) {
        return table.place(row) + ", person " + Text.brief(id) + ", column " + Text.brief(field.name()) + ": ";
    }

    private static boolean isDate(Cell cell) {
        return cell.kind() == Cell.Kind.DATE;
    }
}
