package tauflow.compare.weighting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Wave;
import tauflow.linear.Vectors;
import tauflow.summary.Samples;

/**
 * The people known to be alive at one wave, with their history up to it. Those seen longest come first and columns
 * are in time order, so every regression uses the first so many rows of the first so many columns.
 *
 * @param people each row's place in the cohort
 * @param counts how many times each row is in the sample
 * @param columns an intercept, the baseline, then each wave's confounders, exposure and outcome; zero where unseen
 * @param outcome at this wave, in its own units
 * @param seen for each wave up to this one, how many rows were seen
 */
record Survivors(int[] people, double[] counts, double[][] columns, double[] outcome, int[] seen, Layout layout) {

    /**
     * Where each wave's columns lie.
     *
     * @param exposure for each wave after baseline, its exposure's column
     * @param earlier for each wave after baseline, how many columns come before its confounders
     */
    record Layout(int[] exposure, int[] earlier, boolean confounded) {}

    static Survivors at(int wave, Cohort cohort) {
        int[] people = Arrays.stream(
                        cohort.where(p -> cohort.wave(wave).status()[p].alive()))
                .boxed()
                .sorted(Comparator.comparingLong(p -> cohort.waves().subList(0, wave + 1).stream()
                        .filter(visit -> !visit.seen(p))
                        .count()))
                .mapToInt(p -> p)
                .toArray();
        List<double[]> columns = new ArrayList<>();
        double[] ones = new double[people.length];
        Arrays.fill(ones, 1);
        columns.add(ones);
        cohort.baseline().forEach(column -> columns.addAll(terms(cohort, 0, column, people)));
        Layout layout = new Layout(
                new int[wave + 1],
                new int[wave + 1],
                !cohort.wave(0).confounders().isEmpty());
        int[] seen = new int[wave + 1];
        for (int k = 0; k <= wave; k++) {
            Wave visit = cohort.wave(k);
            seen[k] = (int) Arrays.stream(people).filter(visit::seen).count();
            layout.earlier()[k] = columns.size();
            for (Column confounder : visit.confounders()) {
                columns.addAll(terms(cohort, k, confounder, people));
            }
            if (k > 0) {
                layout.exposure()[k] = columns.size();
                columns.add(indicator(visit.exposure().select(people).values(), 1));
            }
            if (k < wave) {
                columns.add(standardised(visit.outcome().select(people).values()));
            }
        }
        double[] outcome = cohort.wave(wave).outcome().select(people).values();
        return new Survivors(people, ones, columns.toArray(double[][]::new), outcome, seen, layout);
    }

    int wave() {
        return seen.length - 1;
    }

    int size() {
        return people.length;
    }

    double total() {
        return Vectors.dot(counts, columns[0]);
    }

    double[] exposure(int wave) {
        return columns[layout.exposure()[wave]];
    }

    /** Whether both a newly exposed and an unexposed person were seen at this wave. */
    boolean hasContrast() {
        int wave = wave();
        return IntStream.range(0, seen[wave]).anyMatch(row -> exposure(wave)[row] == 0)
                && IntStream.range(0, seen[wave])
                        .anyMatch(row -> exposure(wave)[row] == 1 && (wave == 1 || exposure(wave - 1)[row] == 0));
    }

    /** The same table for a resample, given how many times it holds each person of the cohort. */
    Survivors resample(int[] times) {
        int[] rows = new int[size()];
        int[] stillSeen = new int[seen.length];
        int kept = 0;
        int row = 0;
        for (int k = wave(); k >= 0; k--) {
            for (; row < seen[k]; row++) {
                rows[kept] = row;
                kept += Math.min(times[people[row]], 1);
            }
            stillSeen[k] = kept;
        }
        int[] chosen = new int[kept];
        double[] weights = new double[kept];
        for (int i = 0; i < kept; i++) {
            chosen[i] = people[rows[i]];
            weights[i] = times[chosen[i]];
        }
        double[][] picked = new double[columns.length][];
        Arrays.setAll(picked, k -> pick(columns[k], rows, chosen.length));
        return new Survivors(chosen, weights, picked, pick(outcome, rows, kept), stillSeen, layout);
    }

    private static double[] pick(double[] values, int[] rows, int size) {
        double[] picked = new double[size];
        for (int i = 0; i < size; i++) {
            picked[i] = values[rows[i]];
        }
        return picked;
    }

    /** A number's one main term, or an indicator for each level of a category but the commonest. */
    private static List<double[]> terms(Cohort cohort, int wave, Column column, int[] people) {
        double[] values = column.select(people).values();
        double[] levels = Canonical.levels(cohort, wave, column);
        return levels.length == 0
                ? List.of(standardised(values))
                : Arrays.stream(levels)
                        .skip(1)
                        .mapToObj(level -> indicator(values, level))
                        .toList();
    }

    private static double[] indicator(double[] values, double level) {
        return Arrays.stream(values).map(value -> value == level ? 1 : 0).toArray();
    }

    /** Changes no fitted value, but keeps a variable far from zero distinct from the intercept. */
    private static double[] standardised(double[] values) {
        double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
        double mean = Samples.mean(known);
        double sd = Math.sqrt(Samples.variance(known));
        return Arrays.stream(values)
                .map(value -> sd > 0 && Double.isFinite(value) ? (value - mean) / sd : 0)
                .toArray();
    }
}
