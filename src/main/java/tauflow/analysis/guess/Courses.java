package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import tauflow.cohort.Value;
import tauflow.cohort.WaveLabels;

/** What the order of people's values shows of a column, whatever it is called. */
final class Courses {
    private Courses() {}

    /**
     * How people come to have a value.
     *
     * @param atStart the share who have it when first recorded
     * @param onsets the people who take it on later
     * @param reversions the people who have it and then do not
     */
    record Uptake(double atStart, int onsets, int reversions) {}

    static Uptake uptake(ColumnByWave column, Predicate<Value> has) {
        int onsets = 0;
        int reversions = 0;
        for (int person = 0; person < column.people().size(); person++) {
            List<Boolean> course = column.course(person).stream().map(has::test).toList();
            int first = course.indexOf(true);
            onsets += first > 0 ? 1 : 0;
            reversions += first >= 0 && course.lastIndexOf(false) > first ? 1 : 0;
        }
        return new Uptake(column.shareAtBaseline(value -> !value.missing() && has.test(value)), onsets, reversions);
    }

    /** Whether a value occurs, and is nobody's but in their last row. */
    static boolean onlyInLastRow(ColumnByWave column, Predicate<Value> has) {
        return column.filled().anyMatch(has)
                && column.people().stream()
                        .flatMap(own -> own.subList(0, own.size() - 1).stream())
                        .noneMatch(value -> !value.missing() && has.test(value));
    }

    /** Whether some people's rows stop early at a value that nobody has a row after. */
    static boolean endsRows(ColumnByWave column) {
        int most = column.people().stream().mapToInt(List::size).max().orElse(0);
        return column.varies()
                && column.levels().size() <= 4
                && column.levels().stream()
                        .anyMatch(level -> onlyInLastRow(column, same(level))
                                && column.everyone()
                                                .filter(person -> column.people()
                                                                        .get(person)
                                                                        .size()
                                                                < most
                                                        && same(level).test(column.last(person)))
                                                .count()
                                        >= 3);
    }

    /** Of the measurements that could be in the rows with this value, the share that are; NaN with nothing to go on. */
    static double measuredWith(ColumnByWave column, Predicate<Value> has, List<ColumnByWave> measurements) {
        int cells = 0;
        int filled = 0;
        for (ColumnByWave other : measurements) {
            for (int person = 0; person < column.people().size() && !other.equals(column); person++) {
                List<Value> own = column.people().get(person);
                List<Value> theirs = other.people().get(person);
                for (int row = 0; row < own.size() && own.size() == theirs.size(); row++) {
                    if (!own.get(row).missing() && has.test(own.get(row))) {
                        cells++;
                        filled += theirs.get(row).missing() ? 0 : 1;
                    }
                }
            }
        }
        return filled / (double) cells;
    }

    /** Whether it only keeps time: it rises in step with the rows, or with the column that orders them. */
    static boolean isClock(ColumnByWave column, ColumnByWave when) {
        if (!column.varies() || column.levels().size() < 3 || !(column.numeric() || column.dates())) {
            return false;
        }
        List<double[]> steps = steps(column, when);
        long rising = steps.stream().filter(step -> step[0] > 0).count();
        if (steps.isEmpty() || rising < 0.98 * steps.size()) {
            return false;
        }
        return column.dates()
                || column.hints(Hint.TIME, Hint.WAVE, Hint.START, Hint.STOP, Hint.AGE)
                || holdsNext(column, when)
                || steady(steps.stream().mapToDouble(step -> step[0]).toArray())
                || steady(steps.stream().mapToDouble(step -> step[0] / step[1]).toArray());
    }

    /** Whether it numbers each person's rows from 1. */
    static boolean countsRows(ColumnByWave column) {
        return column.varies()
                && column.people().stream()
                        .allMatch(own -> IntStream.range(0, own.size())
                                .allMatch(row -> own.get(row).cell().number() == row + 1));
    }

    /** Whether each row holds what the other column has in the person's next row. */
    static boolean holdsNext(ColumnByWave column, ColumnByWave other) {
        int pairs = 0;
        int misses = 0;
        for (int person = 0; person < column.people().size(); person++) {
            List<Value> own = column.people().get(person);
            List<Value> theirs = other.people().get(person);
            for (int row = 1; row < Math.min(own.size(), theirs.size()); row++) {
                if (!own.get(row - 1).missing() && !theirs.get(row).missing()) {
                    pairs++;
                    misses += own.get(row - 1).key().equals(theirs.get(row).key()) ? 0 : 1;
                }
            }
            if (misses > 20 && misses > 0.1 * pairs) {
                return false;
            }
        }
        return pairs >= 10 && misses <= (column.measurement() ? 0.02 * pairs : 0);
    }

    /** Whether one value a person is the last, greatest, least, sum or mean of their values in another column. */
    static boolean summarises(ColumnByWave fixed, ColumnByWave varying) {
        if (!fixed.numeric() && !fixed.flag()) {
            return false;
        }
        int[] matches = new int[6];
        int people = 0;
        for (int person = 0; person < fixed.people().size(); person++) {
            double own = number(fixed.first(person));
            double[] course =
                    varying.course(person).stream().mapToDouble(Courses::number).toArray();
            if (Double.isNaN(own) || course.length == 0) {
                continue;
            }
            DoubleSummaryStatistics all = Arrays.stream(course).summaryStatistics();
            double[] summaries = {
                course[0], course[course.length - 1], all.getMax(), all.getMin(), all.getSum(), all.getAverage()
            };
            people++;
            for (int k = 0; k < summaries.length; k++) {
                matches[k] += Math.abs(own - summaries[k]) <= 0.005 * Math.abs(own) ? 1 : 0;
            }
        }
        int best = IntStream.of(matches).skip(1).max().orElse(0);
        return people >= 10 && best >= 0.99 * people && best > matches[0] + 2;
    }

    static Predicate<Value> same(Value level) {
        return value -> value.key().equals(level.key());
    }

    private static double number(Value value) {
        return Double.isNaN(value.flag()) ? value.cell().number() : value.flag();
    }

    /** Each change between two rows, with the time that it took. */
    private static List<double[]> steps(ColumnByWave column, ColumnByWave when) {
        List<double[]> steps = new ArrayList<>();
        for (int person = 0; person < column.people().size(); person++) {
            List<Value> own = column.people().get(person);
            List<Value> times = when.people().get(person);
            for (int row = 1; row < own.size(); row++) {
                double change =
                        own.get(row).cell().number() - own.get(row - 1).cell().number();
                if (!Double.isNaN(change)) {
                    steps.add(new double[] {
                        change,
                        WaveLabels.number(times.get(row).cell())
                                - WaveLabels.number(times.get(row - 1).cell())
                    });
                }
            }
        }
        return steps;
    }

    private static boolean steady(double[] rates) {
        double usual = Associations.quantile(rates, 0.5);
        return Associations.quantile(rates, 0.05) >= 0.95 * usual && Associations.quantile(rates, 0.95) <= 1.05 * usual;
    }
}
