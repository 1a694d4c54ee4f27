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

    /** Bins with up to 100 quantile cut points a predictor. */
    static Bins of(Training training) {
        return new Bins(training, index -> quantileCuts(training.predictor(index)));
    }

    Bins(Training training, IntFunction<double[]> cutPoints) {
        rows = training.response().length;
        cuts = new double[training.predictors()][];
        planes = new int[cuts.length][][];
        for (int predictor = 0; predictor < cuts.length; predictor++) {
            cuts[predictor] = cutPoints.apply(predictor);
            planes[predictor] = planes(training.predictor(predictor), cuts[predictor]);
        }
    }

    /** Midpoints between neighbouring values: all of them, or those just above evenly spaced quantiles. */
    static double[] quantileCuts(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int[] gaps = IntStream.range(1, sorted.length)
                .filter(i -> sorted[i] > sorted[i - 1])
                .toArray();
        IntStream chosen = gaps.length <= MOST_CUTS
                ? Arrays.stream(gaps)
                : IntStream.rangeClosed(1, MOST_CUTS)
                        .map(k -> Arrays.binarySearch(gaps, (int) ((long) k * sorted.length / (MOST_CUTS + 1))))
                        .map(found -> gaps[Math.min(gaps.length - 1, found < 0 ? -found - 1 : found)])
                        .distinct();
        return chosen.mapToDouble(i -> between(sorted[i - 1], sorted[i])).toArray();
    }

    private static double between(double lower, double upper) {
        double middle = lower / 2 + upper / 2;
        return middle < upper ? middle : lower;
    }

    private static int[][] planes(double[] values, double[] cuts) {
        int[][] planes = new int[Integer.SIZE - Integer.numberOfLeadingZeros(cuts.length)][];
        Arrays.setAll(planes, bit -> RowSet.none(values.length));
        for (int row = 0; row < values.length; row++) {
            int found = Arrays.binarySearch(cuts, values[row]);
            int bin = found < 0 ? -found - 1 : found;
            for (int bit = 0; bit < planes.length; bit++) {
                planes[bit][RowSet.word(row)] |= RowSet.bit(row) & -(bin >> bit & 1);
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
