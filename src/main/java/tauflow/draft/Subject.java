package tauflow.draft;

import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.sole;
import static tauflow.draft.Lists.where;

import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Text;
import tauflow.draft.Question.Option;
import tauflow.error.UsageException;

/** The names of the exposure and the outcome. No data can tell what the user wants to know, so both are always asked. */
record Subject(@Nullable String exposure, @Nullable String outcome) {
    private static final String EXPOSURE = "Which column is the exposure, whose effect you want?";
    private static final String OUTCOME =
            "Which column is the outcome: a measurement, an event's flag, or vital status to ask about survival?";

    static Subject ask(List<Series> columns, Interview interview) {
        List<Series> usable = where(columns, column -> column.levels().size() > 1);
        List<Series> measured = where(usable, one -> one.measurement() && one.countRows(row -> one.step(row) < 0) > 0);
        List<Option> options = map(usable, column -> new Option(column.name(), describe(column)));
        List<Series> takenUp = where(usable, column -> any(measured, outcome -> takenUp(column, outcome)));
        String exposure = interview.one("exposure", EXPOSURE, options, sole(map(takenUp, Series::name)), false);
        String outcome = interview.one("outcome", OUTCOME, options, sole(map(measured, Series::name)), false);
        if (exposure != null && exposure.equals(outcome)) {
            throw new UsageException("The exposure " + Text.quote(exposure) + " is the outcome too. Name two columns.");
        }
        return new Subject(exposure, outcome);
    }

    static String describe(Series column) {
        String plain = column.measurement()
                ? "a number"
                : column.coded() ? column.levels().size() + " values" : "text";
        return (column.dates() ? "dates" : column.flag() ? "yes or no" : plain) + (column.varies() ? ", by wave" : "");
    }

    /** Whether it has a value that people take up and keep, and go on being measured with. */
    private static boolean takenUp(Series column, Series measured) {
        boolean alike = column.coded()
                && column.varies()
                && column.rows().count() == measured.rows().count();
        return alike
                && any(column.levels(), level -> {
                    IntPredicate has = column.is(level);
                    IntPredicate kept = row -> !column.opens(row) && has.test(row - 1) && has.test(row);
                    return ExposureDraft.lasting(column, level) && column.shareOfRows(kept, measured::blank) < 0.5;
                });
    }
}
