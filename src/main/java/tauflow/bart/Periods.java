package tauflow.bart;

import java.util.Arrays;
import java.util.stream.IntStream;
import tauflow.model.Binding;

/**
 * The runs of waves within which a pooled model's slopes are the same. Each wave is its own, unless there are many.
 *
 * @param predictor the one that holds the wave's number
 * @param starts the first wave of each period after the first
 */
record Periods(int predictor, double[] starts) {
    static final Periods ONE = new Periods(0, new double[0]);

    /** A draw holds every slope of every period, so this bounds its size. */
    private static final int MOST = 12;
    /** Slopes change most while the history is still short, so these first waves never share a period. */
    private static final int EARLY = 3;

    static Periods of(double[][] predictors, int predictor) {
        double[] waves =
                Arrays.stream(predictors[predictor]).distinct().sorted().toArray();
        return new Periods(
                predictor,
                IntStream.range(1, Math.min(MOST, waves.length))
                        .map(period -> waves.length <= MOST || period <= EARLY
                                ? period
                                : EARLY + (period - EARLY) * (waves.length - EARLY) / (MOST - EARLY))
                        .mapToDouble(first -> waves[first])
                        .toArray());
    }

    int count() {
        return starts.length + 1;
    }

    /** The period of a binding, which must fix the wave. */
    int of(Binding binding) {
        return count() == 1 ? 0 : of(binding.fixed()[predictor]);
    }

    /** Each period's rows. */
    int[][] rows(double[][] predictors, int rows) {
        return IntStream.range(0, count())
                .mapToObj(period -> IntStream.range(0, rows)
                        .filter(row -> count() == 1 || of(predictors[predictor][row]) == period)
                        .toArray())
                .toArray(int[][]::new);
    }

    private int of(double wave) {
        int found = Arrays.binarySearch(starts, wave);
        return found < 0 ? -found - 1 : found + 1;
    }
}
