package tauflow.analysis.guess;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tauflow.cohort.Value;

/** Ties between columns that are too close to be those of a cause and its effect. */
final class Associations {
    /** A pattern less likely than this is not put down to chance. */
    private static final double CHANCE = 1e-5;

    private static final int FEW_LEVELS = 8;

    private Associations() {}

    /** Whether everyone with the first trait has the second, and they are too many for chance. */
    static boolean implies(int people, IntPredicate first, IntPredicate second) {
        long with = IntStream.range(0, people).filter(first).count();
        double share = IntStream.range(0, people).filter(second).count() / (double) people;
        return IntStream.range(0, people).filter(first).allMatch(second) && Math.pow(share, (double) with) < CHANCE;
    }

    /** Whether one of a column's few values marks exactly the people with a trait. */
    static boolean marks(ColumnByWave column, IntPredicate trait) {
        int people = column.people().size();
        return column.levels().size() <= FEW_LEVELS
                && column.levels().stream().anyMatch(level -> {
                    IntPredicate has = person -> Courses.same(level).test(column.last(person));
                    return implies(people, has, trait) && implies(people, trait, has);
                });
    }

    /** Whether one column is the other recoded, grouped or rescaled. */
    static boolean restates(ColumnByWave one, ColumnByWave other) {
        List<Value[]> pairs = one.everyone()
                .filter(person -> one.people().get(person).size()
                        == other.people().get(person).size())
                .boxed()
                .flatMap(person -> IntStream.range(0, one.people().get(person).size())
                        .mapToObj(row -> new Value[] {
                            one.people().get(person).get(row),
                            other.people().get(person).get(row)
                        }))
                .filter(pair -> !pair[0].missing() && !pair[1].missing())
                .toList();
        if (pairs.size() < 20) {
            return false;
        }
        if (one.measurement() && other.measurement()) {
            return Math.abs(correlation(side(pairs, 0), side(pairs, 1))) > 0.995;
        }
        return determines(pairs, 0, one, other) || determines(pairs, 1, other, one);
    }

    /** Over the places at which both are numbers. */
    static double correlation(double[] x, double[] y) {
        int[] both = IntStream.range(0, x.length)
                .filter(i -> !Double.isNaN(x[i] + y[i]))
                .toArray();
        double meanX = IntStream.of(both).mapToDouble(i -> x[i]).average().orElse(0);
        double meanY = IntStream.of(both).mapToDouble(i -> y[i]).average().orElse(0);
        double xy = 0;
        double xx = 0;
        double yy = 0;
        for (int i : both) {
            xy += (x[i] - meanX) * (y[i] - meanY);
            xx += (x[i] - meanX) * (x[i] - meanX);
            yy += (y[i] - meanY) * (y[i] - meanY);
        }
        return xy / Math.sqrt(xx * yy);
    }

    /** Of the values that are numbers; NaN if none is. */
    static double quantile(double[] values, double share) {
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : sorted[(int) Math.min(sorted.length - 1, share * sorted.length)];
    }

    private static boolean determines(List<Value[]> pairs, int side, ColumnByWave from, ColumnByWave to) {
        Map<String, DoubleSummaryStatistics> ranges = new HashMap<>();
        Map<String, String> image = new HashMap<>();
        boolean function = true;
        for (Value[] pair : pairs) {
            String result = pair[1 - side].key();
            function &= image.computeIfAbsent(pair[side].key(), key -> result).equals(result);
            ranges.computeIfAbsent(result, key -> new DoubleSummaryStatistics())
                    .accept(pair[side].cell().number());
        }
        long rarer = pairs.size()
                - ranges.values().stream()
                        .mapToLong(DoubleSummaryStatistics::getCount)
                        .max()
                        .orElse(0);
        if (!function || to.levels().size() > FEW_LEVELS || rarer < 5) {
            return false;
        }
        List<DoubleSummaryStatistics> ordered = ranges.values().stream()
                .sorted(Comparator.comparingDouble(DoubleSummaryStatistics::getMin))
                .toList();
        return from.levels().size() <= FEW_LEVELS
                || IntStream.range(1, ordered.size())
                        .allMatch(k ->
                                ordered.get(k - 1).getMax() < ordered.get(k).getMin());
    }

    private static double[] side(List<Value[]> pairs, int side) {
        return pairs.stream().mapToDouble(pair -> pair[side].cell().number()).toArray();
    }
}
