package tauflow.draft;

import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.every;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;
import static tauflow.draft.Statistics.correlation;
import static tauflow.draft.Statistics.near;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.Value;

/** The evidence in a column's values that it is no covariate. */
record Screening(Layout layout, Ending ending, List<Series> endFlags) {
    private static final int MOST_LEVELS = 20;
    private static final int MOST_SUMMARISED = 50;

    Screening(Layout layout, Ending ending) {
        this(layout, ending, layout.fixed(one -> one.coded() && (ending.used.contains(one) || ending.tellsOf(one))));
    }

    /** Null if there is none. */
    @Nullable
    Exclusion against(Series column) {
        Series outcome = layout.outcome();
        Series exposure = layout.exposure();
        Series when = layout.when();
        if (layout.afterExposure() && column.varies()) {
            return Exclusion.AFTER_EXPOSURE;
        }
        if (ending.tellsOf(column)) {
            return Exclusion.FOLLOW_UP;
        }
        boolean clock = layout.clocks().contains(column)
                && column.named(Hint.TIME, Hint.WAVE)
                && !column.named(Hint.BACKGROUND);
        if (column.dates() || clock || (when != null && column.varies() && determines(when, column))) {
            return Exclusion.TIME;
        }
        // A number with a mistyped cell is offered, so that the cell is named and the column is not lost.
        int levels = column.levels().size();
        int texts = where(column.levels(), level -> !level.cell().numeric()).size();
        if (levels < 2 || (levels > MOST_LEVELS && 2 * texts > levels)) {
            return Exclusion.UNUSABLE;
        }
        if (exposure != null && blankJustFor(column, exposure)) {
            return Exclusion.BLANK_BY_EXPOSURE;
        }
        if (exposure != null
                && (restates(column, exposure)
                        || (column.coded() && exposure.coded() && determines(column, exposure)))) {
            return Exclusion.EXPOSURE;
        }
        boolean measuredAgain = outcome != null && outcome.varies() && outcome.measurement();
        if (outcome != null && measuredAgain && !column.varies() && agreement(column, outcome::opening) > 0.98) {
            return Exclusion.FIRST_OUTCOME;
        }
        if (outcome != null && (restates(column, outcome) || changeIn(column, outcome))) {
            return Exclusion.OUTCOME;
        }
        if (!column.varies() && when != null && column.numeric() && summarises(column)) {
            return Exclusion.SUMMARY;
        }
        if ((outcome != null && tellsWhoIsMissing(column, outcome)) || (!column.varies() && followsTheEnd(column))) {
            return Exclusion.FOLLOW_UP;
        }
        Stream<Value> atFirst = column.everyone().mapToObj(column::opening).filter(value -> !value.missing());
        boolean constant =
                layout.assigned() && atFirst.map(Value::key).distinct().count() < 2;
        return constant || column.blankAtFirst() > 0.5 ? Exclusion.UNUSABLE : null;
    }

    private static boolean restates(Series column, Series other) {
        if (column.measurement() && other.measurement()) {
            return Math.abs(correlation(column.numbers(), other.numbers())) > 0.995;
        }
        return (column.coded() && other.coded())
                ? determines(other, column)
                : (column.flag() && other.measurement() && cuts(column, other));
    }

    /** Whether a flag is a number cut at some threshold. */
    private static boolean cuts(Series flag, Series number) {
        List<DoubleSummaryStatistics> sides = map(List.of(0, 1), side -> {
            IntStream rows = flag.rows().filter(row -> flag.at(row).flag() == side && !number.blank(row));
            return rows.mapToDouble(number::number).summaryStatistics();
        });
        return every(sides, side -> side.getCount() >= 10)
                && (sides.get(0).getMax() < sides.get(1).getMin()
                        || sides.get(1).getMax() < sides.get(0).getMin());
    }

    /** Whether each value of one column goes with only one of another. */
    private static boolean determines(Series first, Series second) {
        Map<String, Value> seen = new HashMap<>();
        IntPredicate both = row -> !first.blank(row) && !second.blank(row);
        IntFunction<Value> partner = row -> seen.computeIfAbsent(first.at(row).key(), key -> second.at(row));
        return first.rows()
                        .filter(both)
                        .allMatch(row -> second.is(partner.apply(row)).test(row))
                && first.countRows(both) >= 5 * seen.size()
                && Set.copyOf(seen.values()).size() > 1;
    }

    /** Whether it moves step for step with the outcome, as a change from baseline does. */
    private static boolean changeIn(Series column, Series outcome) {
        IntPredicate moves = row -> Math.abs(outcome.step(row)) > 0 && Double.isFinite(column.step(row));
        IntPredicate alike = row -> Math.abs(column.step(row) / outcome.step(row) - 1) < 0.02;
        return column.varies() && column.measurement() && column.shareOfRows(moves, alike) > 0.9;
    }

    /** Such as a cause of death, an age at exit, or a flag for death or relapse. */
    private boolean followsTheEnd(Series column) {
        if (any(endFlags, flag -> blankJustFor(column, flag) || implies(flag, column) || implies(column, flag))) {
            return true;
        }
        List<Series> times = where(ending.times.all(), time -> column.measurement() && !time.equals(column));
        List<Series> starts =
                layout.fixed(one -> one.measurement() && one.named(Hint.BACKGROUND, Hint.ENTRY, Hint.BIRTH));
        List<double[]> spans = map(starts, start -> column.each(person -> column.end(person) - start.end(person)));
        return any(
                times,
                one -> restates(column, one) || any(spans, span -> correlation(span, one.each(one::end)) > 0.98));
    }

    /** Of two flags, beyond what chance would give once in 10,000 times. */
    private static boolean implies(Series first, Series second) {
        IntPredicate has = person -> first.first(person).flag() == 1;
        IntPredicate also = person -> second.first(person).flag() == 1;
        boolean always = first.flag() && second.flag() && first.share(has, also) == 1;
        return always && Math.pow(second.share(also), first.count(has)) < 1e-4;
    }

    private static boolean blankJustFor(Series column, Series code) {
        Predicate<IntPredicate> just = under -> code.countRows(under) >= 10
                && column.shareOfRows(under, column::blank) > 0.98
                && column.shareOfRows(under.or(code::blank).negate(), column::blank) < 0.3;
        return code.coded() && column.varies() == code.varies() && any(map(code.levels(), code::is), just);
    }

    private static boolean tellsWhoIsMissing(Series column, Series outcome) {
        IntPredicate gone = row -> column.varies()
                ? outcome.blank(row)
                : outcome.closing(outcome.owner(row)).missing();
        Predicate<IntPredicate> marks =
                has -> column.shareOfRows(row -> true, row -> has.test(row) == gone.test(row)) > 0.995;
        return column.coded() && outcome.countRows(gone) >= 10 && any(map(column.levels(), column::is), marks);
    }

    /** Whether a fixed column is the last, the extreme or the mean of a changing one, or follows from a person's number of rows. */
    private boolean summarises(Series column) {
        Series counted = column.with(row ->
                Value.of(Cell.of((double) column.rows(column.owner(row)).count()), Map.of()));
        Stream<Series> changing = layout.columns().stream().filter(other -> other.varies() && other.numeric());
        return determines(counted, column)
                || changing.limit(MOST_SUMMARISED).anyMatch(other -> summarises(column, other));
    }

    private static boolean summarises(Series column, Series other) {
        IntPredicate present = person -> !other.first(person).missing();
        int[] matches = new int[4];
        other.everyone().filter(present).forEach(person -> {
            DoubleStream course = other.rows(person).mapToDouble(other::number).filter(Double::isFinite);
            DoubleSummaryStatistics all = course.summaryStatistics();
            double[] summaries = {other.end(person), all.getMax(), all.getMin(), all.getAverage()};
            Arrays.setAll(matches, k -> matches[k] + (Math.abs(summaries[k] - column.end(person)) <= 0.006 ? 1 : 0));
        });
        return Arrays.stream(matches).anyMatch(count -> count > 0.98 * other.count(present))
                && other.count(other.ever(row -> Math.abs(other.elapsed(row)) > 0)) >= 10
                && !(agreement(column, other::first) > 0.98);
    }

    /** The share of people whose fixed value is a given one. */
    static double agreement(Series column, IntFunction<Value> given) {
        IntPredicate same = person -> column.startsAt(given.apply(person)).test(person)
                || near(column.end(person), Series.number(given.apply(person)));
        return column.share(person -> !given.apply(person).missing(), same);
    }
}
