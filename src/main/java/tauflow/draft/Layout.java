package tauflow.draft;

import static tauflow.draft.Lists.first;
import static tauflow.draft.Lists.where;
import static tauflow.draft.Statistics.near;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A table's columns by person, from the baseline on.
 *
 * @param columns all but the id; a wide table's repeated measurements are there as templates
 * @param when each row's wave, or its time where there are no waves; null with one row a person
 * @param clocks the numbers and dates that advance with the rows
 * @param waves as the file names them
 * @param afterExposure whether even the first row's measurements follow the exposure
 */
record Layout(
        Shape shape,
        List<Series> columns,
        @Nullable Series when,
        List<Series> clocks,
        List<String> waves,
        Subject subject,
        boolean afterExposure) {
    enum Shape {
        WIDE,
        WAVES,
        VISITS
    }

    @Nullable
    Series exposure() {
        return find(columns, subject.exposure());
    }

    @Nullable
    Series outcome() {
        return find(columns, subject.outcome());
    }

    boolean longTable() {
        return shape != Shape.WIDE;
    }

    /** Whether there is one follow-up measurement at most. */
    boolean twoTimes() {
        return !longTable() && waves.size() <= 2;
    }

    /** Whether the exposure is given once. */
    boolean assigned() {
        Series exposure = exposure();
        return exposure == null || !exposure.varies();
    }

    /** Those that pass a test, of all but the exposure and what orders the rows. */
    List<Series> others(Predicate<Series> test) {
        return where(columns, one -> !one.name().equals(subject.exposure()) && !one.equals(when) && test.test(one));
    }

    /** The same, of those that never change within a person. */
    List<Series> fixed(Predicate<Series> test) {
        return others(column -> !column.varies() && test.test(column));
    }

    static @Nullable Series find(List<Series> columns, @Nullable String name) {
        return first(columns, column -> column.name().equals(name));
    }

    /** Whether each row stops where the next starts. */
    static boolean abut(Series start, Series stop) {
        IntPredicate meets = row -> near(start.number(row), stop.number(row - 1));
        return start.shareOfRows(row -> !start.opens(row), meets) > 0.9;
    }
}
