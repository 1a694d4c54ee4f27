package tauflow.bart;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tauflow.kernel.Kernels;
import tauflow.kernel.RowSet;
import tauflow.model.Training;

/** Predictors as small integers: a row's bin is the number of cut points below its value. Stored one bit at a time. */
final class Bins {
    static final int MOST_CUTS = 100;

    private final int rows;
    private final double[][] cuts;
    private final int[][][] planes;
    private final boolean changing;

    /** Bins with up to 100 quantile cut points a predictor. */
    static Bins of(Training training) {
        return new Bins(training, index -> quantileCuts(training.predictor(index)));
    }

    Bins(Training training, IntFunction<double[]> cutPoints) {
        this(training, cutPoints, false);
    }

    private Bins(Training training, IntFunction<double[]> cutPoints, boolean changing) {
        this.changing = changing;
        rows = training.response().length;
        cuts = new double[training.predictors()][];
        planes = new int[cuts.length][][];
        for (int predictor = 0; predictor < cuts.length; predictor++) {
            cuts[predictor] = cutPoints.apply(predictor);
            planes[predictor] = planes(training.predictor(predictor), cuts[predictor]);
        }
    }

    /** The same cut points, for rows that imputation changes. */
    Bins with(Training changed) {
        return new Bins(changed, this::cuts, true);
    }

    /** Where rows change, a leaf may be empty: a prior that forbade it would depend on the imputed values. */
    boolean allowsEmptyLeaves() {
        return changing;
    }

    /** Midpoints between neighbouring values: all of them, or those just above evenly spaced quantiles. */
    static double[] quantileCuts(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int[] gaps = rises(sorted);
        IntStream chosen = gaps.length <= MOST_CUTS
                ? Arrays.stream(gaps)
                : IntStream.rangeClosed(1, MOST_CUTS)
                        .map(k -> Arrays.binarySearch(gaps, (int) ((long) k * sorted.length / (MOST_CUTS + 1))))
                        .map(found -> gaps[Math.min(gaps.length - 1, found < 0 ? -found - 1 : found)])
                        .distinct();
        return chosen.mapToDouble(i -> between(sorted[i - 1], sorted[i])).toArray();
    }

    private static int[] rises(double[] sorted) {
        int[] places = new int[sorted.length];
        int count = 0;
        for (int i = 1; i < sorted.length; i++) {
            if (sorted[i] > sorted[i - 1]) {
                places[count++] = i;
            }
        }
        return Arrays.copyOf(places, count);
    }

    private static double between(double lower, double upper) {
        double middle = lower / 2 + upper / 2;
        return middle < upper ? middle : lower;
    }

    private static int[][] planes(double[] values, double[] cuts) {
        int[][] planes = new int[Integer.SIZE - Integer.numberOfLeadingZeros(cuts.length)][];
        Arrays.setAll(planes, bit -> RowSet.none(values.length));
        double[] padded = Arrays.copyOf(cuts, 1 << planes.length);
        Arrays.fill(padded, cuts.length, padded.length, Double.POSITIVE_INFINITY);
        // A binary search that finds one bit of every row's bin at a time, and so has no branch to mispredict.
        int[] bins = new int[values.length];
        for (int bit = planes.length - 1; bit >= 0; bit--) {
            int[] plane = planes[bit];
            int step = 1 << bit;
            for (int row = 0; row < values.length; row++) {
                int above = (int) (Double.doubleToRawLongBits(padded[bins[row] + step - 1] - values[row]) >> 63);
                bins[row] += step & above;
                plane[RowSet.word(row)] |= RowSet.bit(row) & above;
            }
        }
        return planes;
    }

    int rows() {
        return rows;
    }

    int predictors() {
        return cuts.length;
    }

    double[] cuts(int predictor) {
        return cuts[predictor];
    }

    /** Writes the rows of {@code parent} whose value lies above a cut point. */
    void above(int predictor, int cut, int[] parent, int[] out) {
        Kernels.BEST.above(planes[predictor], cut, parent, out);
    }
}
