package tauflow.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.random.Key;

/**
 * Orders levels and rows by the data alone, so that no spelling, code or file order can steer a random stream.
 *
 * <p>A column with at most two values counts as a category, so 0/1, 1/2 and no/yes are the same variable.
 */
public final class Canonical {
    private static final int REFINEMENTS = 3;

    private Canonical() {}

    /** The cohort with its people in canonical order. */
    public static Cohort sorted(Cohort cohort) {
        List<double[]> keys = new ArrayList<>();
        for (int j = 0; j <= cohort.lastWave(); j++) {
            Wave wave = cohort.wave(j);
            keys.add(Arrays.stream(wave.status()).mapToDouble(Canonical::rank).toArray());
            for (Column column : j == 0 ? cohort.baseline() : List.<Column>of()) {
                keys.add(ranks(column.values(), levels(cohort, 0, column)));
            }
            for (Column column : wave.confounders()) {
                keys.add(ranks(column.values(), levels(cohort, j, column)));
            }
            for (Column column : wave.exposures()) {
                keys.add(column.categorical() ? ranks(column.values(), levels(cohort, j, column)) : column.values());
            }
            wave.outcomes().forEach(column -> keys.add(column.values()));
            if (j == 0) {
                keys.add(cohort.weights());
            }
        }
        // These come last, so they only order people whom the waves cannot tell apart.
        for (ExactTimes.Ends ends :
                List.of(cohort.times().death(), cohort.times().event())) {
            if (ends.given()) {
                keys.add(ends.time());
                keys.add(IntStream.range(0, cohort.people())
                        .mapToDouble(person -> ends.happened()[person] ? 1 : 0)
                        .toArray());
            }
        }
        if (cohort.lastDue().length > 0) {
            keys.add(Arrays.stream(cohort.lastDue()).asDoubleStream().toArray());
        }
        cohort.tested().forEach(column -> keys.add(ranks(column.values(), levels(cohort, 0, column))));
        return cohort.clustered() ? withClustersInOrder(cohort, keys) : cohort.select(rowOrder(keys));
    }

    /**
     * People who are alike are told apart by who else is in their cluster, and clusters are numbered as they are met. Two
     * clusters of the same signature have the same rows, so their order cannot matter.
     */
    private static Cohort withClustersInOrder(Cohort cohort, List<double[]> keys) {
        double[] clusters = Arrays.stream(cohort.clusters()).asDoubleStream().toArray();
        long[] rows = rowSignatures(clusters.length, List.of(), keys);
        Map<Double, Long> signatures = sumByLevel(clusters, row -> Key.mix(rows[row] + 1));
        keys.add(Arrays.stream(clusters)
                .map(cluster -> signatures.getOrDefault(cluster, 0L).doubleValue())
                .toArray());
        keys.add(clusters);
        Cohort sorted = cohort.select(rowOrder(keys));
        Map<Integer, Integer> numbers = new HashMap<>();
        Arrays.setAll(
                sorted.clusters(), person -> numbers.computeIfAbsent(sorted.clusters()[person], met -> numbers.size()));
        return sorted;
    }

    /**
     * The values that a baseline column (at wave 0) or a confounder takes at a wave, commonest first; empty for a
     * continuous one. No later wave has a say.
     */
    public static double[] levels(Cohort cohort, int wave, Column column) {
        if (!discrete(column)) {
            return new double[0];
        }
        List<Column> others = new ArrayList<>(cohort.baseline());
        List<double[]> numbers = new ArrayList<>();
        List<double[]> exposures = new ArrayList<>();
        for (Wave earlier : cohort.waves().subList(0, wave + 1)) {
            others.addAll(earlier.confounders());
            earlier.exposures()
                    .forEach(exposure -> (exposure.categorical() ? exposures : numbers).add(exposure.values()));
            earlier.outcomes().forEach(outcome -> numbers.add(outcome.values()));
        }
        List<double[]> categories = new ArrayList<>(exposures);
        others.forEach(other -> (discrete(other) ? categories : numbers).add(other.values()));
        return levels(column.values(), categories, numbers);
    }

    /** The values that a variable takes over several waves of a sorted cohort, likewise. */
    @Internal
    public static double[] levels(List<Column> byWave) {
        double[] values = byWave.stream()
                .flatMapToDouble(column -> Arrays.stream(column.values()))
                .toArray();
        return discrete(new Column("", values, byWave.get(0).labels()))
                ? levels(
                        values,
                        List.of(),
                        List.<double[]>of(IntStream.range(0, values.length)
                                .asDoubleStream()
                                .toArray()))
                : new double[0];
    }

    /**
     * The distinct values of a category, commonest first. Equally common ones are told apart by what else their
     * rows hold (colour refinement).
     */
    public static double[] levels(double[] values, List<double[]> categories, List<double[]> numbers) {
        Map<Double, Long> counts = sumByLevel(values, row -> 1);
        Comparator<Double> order = Comparator.comparingLong(level -> -counts.getOrDefault(level, 0L));
        if (new HashSet<>(counts.values()).size() < counts.size()) {
            long[] rows = rowSignatures(values.length, categories, numbers);
            Map<Double, Long> signatures = sumByLevel(values, row -> rows[row]);
            order = order.thenComparingLong(level -> signatures.getOrDefault(level, 0L));
        }
        return counts.keySet().stream()
                .sorted()
                .sorted(order)
                .mapToDouble(level -> level)
                .toArray();
    }

    /** Each value's place among the levels, or the values themselves where there are no levels. */
    public static double[] ranks(double[] values, double[] levels) {
        if (levels.length == 0) {
            return values;
        }
        Map<Double, Double> rank = new HashMap<>();
        for (int level = 0; level < levels.length; level++) {
            rank.put(levels[level], (double) level);
        }
        return Arrays.stream(values)
                .map(value -> rank.getOrDefault(value + 0.0, Double.NaN))
                .toArray();
    }

    /** Row indices in dictionary order of the keys. */
    public static int[] rowOrder(List<double[]> keys) {
        double[][] columns = keys.toArray(double[][]::new);
        Comparator<Integer> order = (a, b) -> {
            for (double[] column : columns) {
                int sign = Double.compare(column[a] + 0.0, column[b] + 0.0);
                if (sign != 0) {
                    return sign;
                }
            }
            return 0;
        };
        return IntStream.range(0, columns[0].length)
                .boxed()
                .sorted(order)
                .mapToInt(row -> row)
                .toArray();
    }

    private static boolean discrete(Column column) {
        return column.categorical() || atMostTwoValues(column.values());
    }

    private static boolean atMostTwoValues(double[] values) {
        double first = Double.NaN;
        double second = Double.NaN;
        for (double value : values) {
            if (value != first && value != second && !Double.isNaN(value)) {
                if (!Double.isNaN(second)) {
                    return false;
                }
                second = first;
                first = value;
            }
        }
        return true;
    }

    private static double rank(Status status) {
        return switch (status) {
            case SEEN -> 0;
            case ALIVE_UNSEEN -> 1;
            case DEAD -> 2;
            case UNKNOWN -> 3;
        };
    }

    private static long[] rowSignatures(int size, List<double[]> categories, List<double[]> numbers) {
        long[] rows = new long[size];
        for (double[] column : numbers) {
            Arrays.setAll(rows, row -> Key.mix(rows[row] + Double.doubleToLongBits(column[row] + 0.0)));
        }
        for (int round = 0; round < REFINEMENTS; round++) {
            for (double[] column : categories) {
                Map<Double, Long> colours = sumByLevel(column, row -> Key.mix(rows[row] + 1));
                Arrays.setAll(rows, row -> Key.mix(rows[row] + colours.getOrDefault(column[row] + 0.0, 0L)));
            }
        }
        return rows;
    }

    private static Map<Double, Long> sumByLevel(double[] values, IntToLongFunction term) {
        Map<Double, Long> sums = new HashMap<>();
        for (int row = 0; row < values.length; row++) {
            if (!Double.isNaN(values[row])) {
                // Adding zero folds -0.0 into 0.0.
                sums.merge(values[row] + 0.0, term.applyAsLong(row), Long::sum);
            }
        }
        return sums;
    }
}
