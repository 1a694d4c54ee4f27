package tauflow.cohort.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.BaselineTable.Figures;
import tauflow.cohort.BaselineTable.Line;
import tauflow.cohort.Column;
import tauflow.cohort.Limits;
import tauflow.cohort.Text;
import tauflow.cohort.describe.ExposureGroups.Members;

/** One variable's lines of the baseline table. */
final class VariableLines {
    /** With no more values than this, a mean and an SD would say little, and could give away each value's count. */
    private static final int FEW_VALUES = 5;

    private static final int MOST_LEVELS = 12;

    private final String name;
    private final Column column;
    private final List<Members> groups;
    /** Everyone's values, and then each group's. They are sorted, so no order of rows changes a sum. */
    private final List<double[]> values = new ArrayList<>();

    private record Level(String kind, String name, int[] counts) {}

    private record Moments(double mean, double variance) {
        static Moments of(double[] values) {
            double mean = DoubleStream.of(values).sum() / values.length;
            return new Moments(
                    mean,
                    DoubleStream.of(values)
                                    .map(value -> (value - mean) * (value - mean))
                                    .sum()
                            / (values.length - 1));
        }
    }

    VariableLines(String name, Column column, List<Members> groups) {
        this.name = name;
        this.column = column;
        this.groups = groups;
        values.add(DoubleStream.of(column.values()).sorted().toArray());
        groups.forEach(group -> values.add(IntStream.of(group.people())
                .mapToDouble(person -> column.values()[person])
                .sorted()
                .toArray()));
    }

    List<Line> lines() {
        double[] distinct = recorded(0).distinct().limit(Limits.LEVELS + 1L).toArray();
        boolean levels = column.categorical() || distinct.length <= FEW_VALUES;
        List<Level> rows = new ArrayList<>(
                levels ? levels(distinct) : List.of(count(Line.MEAN, "", value -> !Double.isNaN(value))));
        Level missing = count(Line.MISSING, "", Double::isNaN);
        if (missing.counts[0] > 0) {
            rows.add(missing);
        }
        BitSet noTotal = withheldTotals(rows);
        BitSet noGroups = SmallCells.withheld(
                rows.stream()
                        .map(row -> Arrays.copyOfRange(row.counts, 1, row.counts.length))
                        .toList(),
                noTotal);
        return IntStream.range(0, rows.size())
                .mapToObj(k -> rows.get(k).kind.equals(Line.MEAN)
                        ? means()
                        : counts(rows.get(k), noTotal.get(k), noGroups.get(k)))
                .toList();
    }

    /** Rare levels are not named, as a name could point to a person. */
    private List<Level> levels(double[] distinct) {
        List<Level> all = DoubleStream.of(distinct)
                .mapToObj(level -> count(Line.LEVEL, Text.brief(column.label(level)), value -> value == level))
                .toList();
        boolean flag = !column.categorical() && DoubleStream.of(distinct).allMatch(value -> value == 0 || value == 1);
        List<Level> named = all.stream()
                .filter(level -> flag || !SmallCells.small(level.counts[0]))
                .sorted(Comparator.comparingInt(level -> -level.counts[0]))
                .limit(MOST_LEVELS)
                .toList();
        List<Level> rows = new ArrayList<>(all.stream().filter(named::contains).toList());
        if (named.size() < all.size()) {
            int[] rest = IntStream.range(0, values.size())
                    .map(group -> all.stream()
                            .filter(level -> !named.contains(level))
                            .mapToInt(level -> level.counts[group])
                            .sum())
                    .toArray();
            rows.add(new Level(Line.LEVEL, "(other values)", rest));
        }
        return rows;
    }

    /** The flow counts each column's blanks, so their total is no cover for a level's. */
    private static BitSet withheldTotals(List<Level> rows) {
        List<int[]> totals = rows.stream().map(row -> new int[] {row.counts[0]}).toList();
        int levels = (int)
                rows.stream().filter(row -> !row.kind.equals(Line.MISSING)).count();
        return SmallCells.withheld(totals, SmallCells.withheld(totals.subList(0, levels), new BitSet()));
    }

    private Line counts(Level level, boolean noTotal, boolean noGroups) {
        List<Figures> cells = IntStream.range(0, values.size())
                .mapToObj(group -> (group == 0 ? noTotal : noGroups)
                        ? Figures.WITHHELD
                        : new Figures(level.counts[group], null, null))
                .toList();
        List<Moments> shares = IntStream.range(0, values.size())
                .mapToDouble(group -> level.counts[group] / (double) values.get(group).length)
                .mapToObj(share -> new Moments(share, share * (1 - share)))
                .toList();
        return new Line(name, level.kind, level.name, cells, noGroups ? null : difference(shares));
    }

    /** One group's mean follows from the others' and everyone's, so all are shown or none. */
    private Line means() {
        List<double[]> known = IntStream.range(0, values.size())
                .mapToObj(group -> recorded(group).toArray())
                .toList();
        List<Moments> moments = known.stream().map(Moments::of).toList();
        boolean byGroup = known.stream().allMatch(VariableLines::blends);
        double sd = Math.sqrt(moments.get(0).variance);
        int decimals = sd > 0 && Double.isFinite(sd) ? Math.max(0, 2 - (int) Math.floor(Math.log10(sd * 2))) : 0;
        List<Figures> cells = IntStream.range(0, values.size())
                .mapToObj(group -> (byGroup || (group == 0 && blends(known.get(0)))) && Double.isFinite(sd)
                        ? new Figures(
                                null,
                                Rounding.toDecimals(moments.get(group).mean, decimals),
                                Rounding.toDecimals(Math.sqrt(moments.get(group).variance), decimals))
                        : Figures.WITHHELD)
                .toList();
        return new Line(name, Line.MEAN, "", cells, byGroup ? difference(moments) : null);
    }

    /** Whether a mean hides its people: they are enough, and not all alike but for a few. */
    private static boolean blends(double[] sorted) {
        return sorted.length >= Limits.PUBLIC_COUNT
                && (sorted.length < 2 * Limits.PUBLIC_COUNT
                        || !SmallCells.small(DoubleStream.of(sorted)
                                .filter(value -> value != sorted[sorted.length / 2])
                                .count()));
    }

    private @Nullable Double difference(List<Moments> moments) {
        List<Moments> compared = IntStream.range(0, groups.size())
                .filter(group -> groups.get(group).known())
                .mapToObj(group -> moments.get(group + 1))
                .toList();
        double largest = 0;
        for (Moments one : compared) {
            for (Moments other : compared) {
                double gap = Math.abs(one.mean - other.mean);
                largest = gap == 0 ? largest : Math.max(largest, gap / Math.sqrt((one.variance + other.variance) / 2));
            }
        }
        return compared.isEmpty() || !Double.isFinite(largest) ? null : Rounding.toDecimals(largest, 2);
    }

    private Level count(String kind, String level, DoublePredicate has) {
        return new Level(
                kind,
                level,
                values.stream()
                        .mapToInt(own -> (int) DoubleStream.of(own).filter(has).count())
                        .toArray());
    }

    private DoubleStream recorded(int group) {
        return DoubleStream.of(values.get(group)).filter(value -> !Double.isNaN(value));
    }
}
