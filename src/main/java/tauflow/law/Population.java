package tauflow.law;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.api.Internal;
import tauflow.causal.ModelOptions;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.law.block.Band;
import tauflow.law.block.Field;
import tauflow.model.Surface;
import tauflow.random.Key;

/** Where pseudo-people start: baseline cells, or whole wave-0 rows, with weights drawn anew for each posterior draw. */
@Internal
public final class Population {
    private static final int MOST_VALUES = 12;
    private static final int FEWEST_A_CELL = 5;

    private final boolean dirichlet;
    private final List<Field> given;
    private final List<Band> bands;
    private final int[] features;
    /** For each row, the value of each of those features. */
    private final float[][] rows;

    private final int[] rowOfPerson;
    private final double[] surveyWeights;
    private final int[] clusters;

    /** @param given the fields that a row sets; with {@code dirichlet}, the baseline's */
    public Population(Cohort cohort, List<Field> given, List<Band> bands, boolean dirichlet) {
        this.dirichlet = dirichlet;
        this.given = given;
        this.bands = bands;
        surveyWeights = cohort.weights();
        clusters = cohort.clusters();
        features = IntStream.concat(
                        given.stream().flatMapToInt(f -> IntStream.range(f.feature(), f.feature() + f.width())),
                        bands.stream().mapToInt(Band::feature))
                .toArray();
        rowOfPerson = new int[cohort.people()];
        rows = Arrays.stream(dirichlet ? cells(given) : people(given))
                .map(values -> encode(values, given, bands))
                .toArray(float[][]::new);
    }

    private Population(Population other, float[][] rows) {
        dirichlet = other.dirichlet;
        given = other.given;
        bands = other.bands;
        features = other.features;
        rowOfPerson = other.rowOfPerson;
        surveyWeights = other.surveyWeights;
        clusters = other.clusters;
        this.rows = rows;
    }

    /** Whole rows, with some people's value of a given field replaced. */
    public Population with(Field field, int[] people, double[] values) {
        int column = given.indexOf(field);
        int first = given.stream().limit(column).mapToInt(Field::width).sum();
        float[][] changed = rows.clone();
        for (int i = 0; i < people.length; i++) {
            float[] row = rows[people[i]].clone();
            for (int k = 0; k < field.width(); k++) {
                row[first + k] = field.encode(values[i], k);
            }
            for (int b = 0; b < bands.size(); b++) {
                if (bands.get(b).column() == column) {
                    row[row.length - bands.size() + b] = bands.get(b).holds(values[i]) ? 1 : 0;
                }
            }
            changed[people[i]] = row;
        }
        return new Population(this, changed);
    }

    public static boolean anyBlankAtBaseline(Cohort cohort) {
        return cohort.baseline().stream()
                .flatMapToDouble(column -> Arrays.stream(column.values()))
                .anyMatch(Double::isNaN);
    }

    /** Whether to take the Dirichlet over cells, and not the Bayesian bootstrap. */
    public static boolean dirichlet(Cohort cohort, ModelOptions.Baseline choice) {
        if (choice != ModelOptions.Baseline.AUTO) {
            return choice == ModelOptions.Baseline.DIRICHLET;
        }
        // Survey weights may depend on wave 0's items, which only whole rows carry.
        return !needsWholeRows(cohort)
                && !weighted(cohort.weights())
                && !anyBlankAtBaseline(cohort)
                && cohort.baseline().stream().allMatch(column -> distinct(column).length <= MOST_VALUES)
                && !sparse(cohort);
    }

    /** Whether pseudo-people need values beyond the baseline cells: a cluster, or a column that only a regime tests. */
    public static boolean needsWholeRows(Cohort cohort) {
        return cohort.clustered() || !cohort.tested().isEmpty();
    }

    public static double cellCount(Cohort cohort) {
        return cohort.baseline().stream()
                .mapToDouble(column -> distinct(column).length)
                .reduce(1, (a, b) -> a * b);
    }

    public static boolean sparse(Cohort cohort) {
        return cohort.people() < FEWEST_A_CELL * cellCount(cohort);
    }

    public static boolean weighted(double[] weights) {
        return Arrays.stream(weights).anyMatch(weight -> weight != weights[0]);
    }

    public static double[] distinct(Column column) {
        return Arrays.stream(column.values())
                .filter(value -> !Double.isNaN(value))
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

    private float[] encode(double[] values, List<Field> fields, List<Band> bands) {
        float[] row = new float[features.length];
        int next = 0;
        for (int f = 0; f < values.length; f++) {
            for (int k = 0; k < fields.get(f).width(); k++) {
                row[next++] = fields.get(f).encode(values[f], k);
            }
        }
        for (Band band : bands) {
            row[next++] = band.holds(values[band.column()]) ? 1 : 0;
        }
        return row;
    }

    /** How many cells or people there are to start from. */
    public int rows() {
        return rows.length;
    }

    /** For each row, the share of its people who pass a test; 1 for a cell that has none. */
    public float[] shares(IntPredicate test) {
        int[] all = new int[rows.length];
        float[] shares = new float[rows.length];
        for (int person = 0; person < rowOfPerson.length; person++) {
            all[rowOfPerson[person]]++;
            shares[rowOfPerson[person]] += test.test(person) ? 1 : 0;
        }
        for (int row = 0; row < shares.length; row++) {
            shares[row] = all[row] == 0 ? 1 : shares[row] / all[row];
        }
        return shares;
    }

    /** Whether rows are real people's, and hold all of wave 0 that precedes the regimes. */
    public boolean wholeRows() {
        return !dirichlet;
    }

    /**
     * One posterior draw of the rows' weights, not normalised. A unit exponential for each person, and one more for
     * each cell, add up to the gamma variables of Dirichlet(1 + counts). People in a cluster share theirs.
     */
    public double[] drawWeights(Key key, boolean surveyWeighted) {
        return drawWeights(key, surveyWeighted, new double[rowOfPerson.length]);
    }

    /** Each person's own part in the same draw of the weights. */
    public double[] personWeights(Key key) {
        double[] byPerson = new double[rowOfPerson.length];
        drawWeights(key, true, byPerson);
        return byPerson;
    }

    private double[] drawWeights(Key key, boolean surveyWeighted, double[] byPerson) {
        ContinuousSampler exponential = ZigguratSampler.Exponential.of(key.stream());
        boolean weigh = surveyWeighted && weighted(surveyWeights);
        double[] weights = new double[rows.length];
        if (dirichlet) {
            double typical = weigh ? Arrays.stream(surveyWeights).average().orElseThrow() : 1;
            Arrays.setAll(weights, cell -> typical * exponential.sample());
        }
        double[] byCluster = DoubleStream.generate(exponential::sample)
                .limit(Arrays.stream(clusters).max().orElse(-1) + 1L)
                .toArray();
        for (int person = 0; person < rowOfPerson.length; person++) {
            byPerson[person] = (clusters.length > 0 ? byCluster[clusters[person]] : exponential.sample())
                    * (weigh ? surveyWeights[person] : 1);
            weights[rowOfPerson[person]] += byPerson[person];
        }
        return weights;
    }

    /** Systematic sampling: each row gets its expected number of pseudo-people, rounded up or down at random. */
    public Sample sample(double[] weights, int size, Key key) {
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
        float[] ones = new float[ends.length];
        Arrays.fill(ones, 1);
        return new Sample(ends, ones, size);
    }

    /**
     * Every row about equally often, with its weight shared among its pseudo-people. That adds no noise, where a sample
     * hardly larger than the cohort would add as much again as the posterior has.
     *
     * @param size at least the number of rows
     */
    public Sample spread(double[] weights, int size) {
        double total = Arrays.stream(weights).sum();
        int[] ends = new int[weights.length];
        float[] each = new float[weights.length];
        for (int row = 0; row < ends.length; row++) {
            ends[row] = (int) ((row + 1L) * size / ends.length);
            each[row] = (float) (weights[row] / total * size / (ends[row] - (row == 0 ? 0 : ends[row - 1])));
        }
        return new Sample(ends, each, size);
    }

    /** Pseudo-people in blocks. Their weights add up to their number. */
    public final class Sample {
        /** With more rows than this in a block, their runs are too short to be worth filling one by one. */
        private static final int MANY_ROWS = 32;

        /** One past each row's last pseudo-person. */
        private final int[] ends;

        private final float[] weightInRow;
        private final int size;

        private Sample(int[] ends, float[] weightInRow, int size) {
            this.ends = ends;
            this.weightInRow = weightInRow;
            this.size = size;
        }

        public int size() {
            return size;
        }

        /** How many of them are in a block. */
        public int size(int block) {
            return Math.min(Surface.BLOCK, size - block * Surface.BLOCK);
        }

        public int blocks() {
            return (size + Surface.BLOCK - 1) / Surface.BLOCK;
        }

        /** Gives each of a block's pseudo-people the value of the row that they start from; a spare place gets 0. */
        public void byRow(int block, float[] values, float[] out) {
            int row = 0;
            for (int i = 0; i < out.length; i++) {
                while (row < ends.length && ends[row] <= block * Surface.BLOCK + i) {
                    row++;
                }
                out[i] = row < ends.length ? values[row] : 0;
            }
        }

        /** Sets a block's starting features and weights. A spare place in the last block weighs nothing. */
        public void fill(int block, float[][] columns, float[] weights) {
            int first = block * Surface.BLOCK;
            int count = Math.min(Surface.BLOCK, size - first);
            int found = Arrays.binarySearch(ends, first);
            int firstRow = found < 0 ? -found - 1 : found;
            if (firstRow + MANY_ROWS < ends.length && ends[firstRow + MANY_ROWS] < first + count) {
                fillByPerson(firstRow, first, count, columns, weights);
            } else {
                fillByRow(firstRow, first, count, columns, weights);
            }
            Arrays.fill(weights, count, weights.length, 0);
        }

        private void fillByRow(int firstRow, int first, int count, float[][] columns, float[] weights) {
            int filled = 0;
            for (int row = firstRow; filled < count; row++) {
                int end = Math.min(count, ends[row] - first);
                for (int k = 0; end > filled && k < features.length; k++) {
                    Arrays.fill(columns[features[k]], filled, end, rows[row][k]);
                }
                Arrays.fill(weights, filled, end, weightInRow[row]);
                filled = end;
            }
        }

        private void fillByPerson(int firstRow, int first, int count, float[][] columns, float[] weights) {
            float[][] own = new float[count][];
            int row = firstRow;
            for (int i = 0; i < count; i++) {
                while (ends[row] <= first + i) {
                    row++;
                }
                own[i] = rows[row];
                weights[i] = weightInRow[row];
            }
            for (int k = 0; k < features.length; k++) {
                float[] column = columns[features[k]];
                for (int i = 0; i < count; i++) {
                    column[i] = own[i][k];
                }
            }
        }
    }
}
