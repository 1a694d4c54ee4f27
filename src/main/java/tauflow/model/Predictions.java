package tauflow.model;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Runs a surface over rows that are held as whole columns. */
public final class Predictions {
    private Predictions() {}

    /** The binding under which predictor k is column k of a block, less the given origin. */
    public static Binding direct(double[] origins) {
        double[] free = new double[origins.length];
        Arrays.fill(free, Double.NaN);
        return new Binding(IntStream.range(0, origins.length).toArray(), origins, free, 0);
    }

    /** A surface's value in each row. It must have been made with {@code direct(origins)}. */
    public static double[] of(Surface surface, Training rows, double[] origins) {
        double[][] columns =
                IntStream.range(0, rows.predictors()).mapToObj(rows::predictor).toArray(double[][]::new);
        double[] values = new double[rows.response().length];
        float[][] block = new float[columns.length][Surface.BLOCK];
        float[] out = new float[Surface.BLOCK];
        for (int from = 0; from < values.length; from += Surface.BLOCK) {
            int size = Math.min(Surface.BLOCK, values.length - from);
            for (int column = 0; column < columns.length; column++) {
                for (int i = 0; i < size; i++) {
                    block[column][i] = (float) (columns[column][from + i] - origins[column]);
                }
            }
            surface.evaluate(block, out);
            for (int i = 0; i < size; i++) {
                values[from + i] = out[i];
            }
        }
        return values;
    }
}
