package tauflow.causal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.model.Surface;
import tauflow.random.Key;

/** Where pseudo-people start: baseline cells, or whole wave-0 rows, with weights drawn anew for each posterior draw. */
final class Population {
    private static final int MOST_VALUES = 12;
    private static final int FEWEST_A_CELL = 5;

    private final boolean dirichlet;
    private final int[] features;
    /** For each row, the value of each of those features. */
    private final float[][] rows;

    private final int[] rowOfPerson;
    private final double[] surveyWeights;

    Population(Cohort cohort, Layout layout, Subgroups subgroups, Modifiers modifiers, boolean dirichlet) {
        this.dirichlet = dirichlet;
        surveyWeights = cohort.weights();
        List<Field> fields = dirichlet ? layout.baseline() : modifiers.appendTo(layout.history(0, 0));
        features = IntStream.concat(
                        fields.stream().flatMapToInt(f -> IntStream.range(f.feature(), f.feature() + f.width())),
                        subgroups.large().stream().mapToInt(Subgroups.Group::feature))
                .toArray();
        rowOfPerson = new int[cohort.people()];
        rows = Arrays.stream(dirichlet ? cells(fields) : people(fields))
                .map(values -> encode(values, fields, subgroups))
                .toArray(float[][]::new);
    }

    /** Whether to take the Dirichlet over cells, and not the Bayesian bootstrap. */
    static boolean dirichlet(Cohort cohort, ModelOptions.Baseline choice) {
        if (choice != ModelOptions.Baseline.AUTO) {
            return choice == ModelOptions.Baseline.DIRICHLET;
        }
        // Survey weights may depend on wave 0's items, which only whole rows carry.
        return !weighted(cohort.weights())
                && cohort.baseline().stream().allMatch(column -> distinct(column).length <= MOST_VALUES)
                && !sparse(cohort);
    }

    static double cellCount(Cohort cohort) {
        return cohort.baseline().stream()
                .mapToDouble(column -> distinct(column).length)
                .reduce(1, (a, b) -> a * b);
    }

    static boolean sparse(Cohort cohort) {
        return cohort.people() < FEWEST_A_CELL * cellCount(cohort);
    }

    static boolean weighted(double[] weights) {
        return Arrays.stream(weights).anyMatch(weight -> weight != weights[0]);
    }

    static double[] distinct(Column column) {
        return Arrays.stream(column.values())
                .map(value -> value + 0.0)
                .distinct()
                .sorted()
                .toArray();
    }

    private double[][] people(List<Field> fields) {
        Arrays.setAll(rowOfPerson, person -> person);
        return Arrays.stream(rowOfPerson)
                .mapToObj(p ->
                        fields.stream().mapToDouble(f -> f.column().values()[p]).toArray())
                .toArray(double[][]::new);
    }

    /** Every combination of the baseline's values. */
    private double[][] cells(List<Field> fields) {
        double[][] cells = {new double[0]};
        for (Field field : fields) {
            double[] values = field.discrete() ? field.levels() : distinct(field.column());
            double[] ranks = Canonical.ranks(field.column().values(), values);
            Arrays.setAll(rowOfPerson, person -> rowOfPerson[person] * values.length + (int) ranks[person]);
            cells = Arrays.stream(cells)
                    .flatMap(cell -> Arrays.stream(values)
                            .mapToObj(value -> DoubleStream.concat(Arrays.stream(cell), DoubleStream.of(value))
                                    .toArray()))
                    .toArray(double[][]::new);
        }
        return cells;
    }

    private float[] encode(double[] values, List<Field> fields, Subgroups subgroups) {
        float[] row = new float[features.length];
        int next = 0;
        for (int f = 0; f < values.length; f++) {
            for (int k = 0; k < fields.get(f).width(); k++) {
                row[next++] = fields.get(f).encode(values[f], k);
            }
        }
        for (Subgroups.Group group : subgroups.large()) {
            row[next++] = group.holds(values[group.column()]) ? 1 : 0;
        }
        return row;
    }

    /** Whether wave 0's confounders and outcome are left to their models. */
    boolean simulatesWaveZero() {
        return dirichlet;
    }

    /** Each row's values of the features that a population sets. */
    float[][] rows() {
        return rows;
    }

    /**
     * One posterior draw of the rows' weights, not normalised. A unit exponential for each person, and one more for
     * each cell, add up to the gamma variables of Dirichlet(1 + counts).
     */
    double[] drawWeights(Key key, boolean surveyWeighted) {
        ContinuousSampler exponential = ZigguratSampler.Exponential.of(key.stream());
        boolean weigh = surveyWeighted && weighted(surveyWeights);
        double[] weights = new double[rows.length];
        if (dirichlet) {
            double typical = weigh ? Arrays.stream(surveyWeights).average().orElseThrow() : 1;
            Arrays.setAll(weights, cell -> typical * exponential.sample());
        }
        for (int person = 0; person < rowOfPerson.length; person++) {
            weights[rowOfPerson[person]] += exponential.sample() * (weigh ? surveyWeights[person] : 1);
        }
        return weights;
    }

    /** Systematic sampling: each row gets its expected number of pseudo-people, rounded up or down at random. */
    Sample sample(double[] weights, int size, Key key) {
        double total = 0;
        for (double weight : weights) {
            total += weight;
        }
        int[] ends = new int[weights.length];
        double below = 0;
        for (int row = 0; row < ends.length; row++) {
            below += weights[row];
            ends[row] = Math.min(size, (int) (below / total * size + key.uniform()));
        }
        return new Sample(ends, size);
    }

    /** N* pseudo-people, in blocks. */
    final class Sample {
        /** One past each row's last pseudo-person. */
        private final int[] ends;

        private final int size;

        private Sample(int[] ends, int size) {
            this.ends = ends;
            this.size = size;
        }

        int size() {
            return size;
        }

        int blocks() {
            return (size + Surface.BLOCK - 1) / Surface.BLOCK;
        }

        /** Sets a block's starting features, and returns how many of its places hold a pseudo-person. */
        int fill(int block, float[][] columns) {
            int first = block * Surface.BLOCK;
            int count = Math.min(Surface.BLOCK, size - first);
            int found = Arrays.binarySearch(ends, first);
            int filled = 0;
            for (int row = found < 0 ? -found - 1 : found; filled < count; row++) {
                int end = Math.min(count, ends[row] - first);
                for (int k = 0; end > filled && k < features.length; k++) {
                    Arrays.fill(columns[features[k]], filled, end, rows[row][k]);
                }
                filled = end;
            }
            return count;
        }
    }
}
