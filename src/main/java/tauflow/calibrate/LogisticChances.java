package tauflow.calibrate;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tauflow.linear.LinearModel;
import tauflow.linear.Logistic;
import tauflow.model.Binding;
import tauflow.model.Likelihood;
import tauflow.model.Rows;
import tauflow.model.Surface;

/** A logistic regression at its posterior mode, on rows in which a blank counts as its column's mean. */
@FunctionalInterface
interface LogisticChances {
    double[] of(int people, IntFunction<double[]> row);

    static LogisticChances fit(double[] response, List<double[]> rows) {
        double share = Arrays.stream(response).average().orElse(0);
        double[][] all = IntStream.range(0, rows.isEmpty() ? 0 : rows.get(0).length)
                .mapToObj(k -> rows.stream().mapToDouble(row -> row[k]).toArray())
                .toArray(double[][]::new);
        int[] varying = IntStream.range(0, all.length)
                .filter(k -> Arrays.stream(all[k])
                                .filter(Double::isFinite)
                                .distinct()
                                .limit(2)
                                .count()
                        == 2)
                .toArray();
        if (share == 0 || share == 1 || varying.length == 0) {
            return (people, row) ->
                    IntStream.range(0, people).mapToDouble(person -> share).toArray();
        }
        double[] means = Arrays.stream(varying)
                .mapToDouble(k ->
                        Arrays.stream(all[k]).filter(Double::isFinite).average().orElseThrow())
                .toArray();
        double[][] columns = new double[varying.length][];
        Arrays.setAll(
                columns,
                k -> Arrays.stream(all[varying[k]])
                        .map(value -> Double.isNaN(value) ? means[k] : value)
                        .toArray());
        LinearModel model = new LinearModel(new Rows(response, columns), Likelihood.BINARY);
        double[] noneFixed = Arrays.stream(means).map(mean -> Double.NaN).toArray();
        Binding binding = new Binding(IntStream.range(0, means.length).toArray(), means, noneFixed, 0);
        return (people, row) -> {
            Surface logOdds = model.surface(model.mode(), binding);
            float[][] block = new float[means.length][Surface.BLOCK];
            float[] out = new float[Surface.BLOCK];
            double[] chances = new double[people];
            for (int start = 0; start < people; start += Surface.BLOCK) {
                int size = Math.min(Surface.BLOCK, people - start);
                for (int i = 0; i < size; i++) {
                    double[] values = row.apply(start + i);
                    for (int k = 0; k < means.length; k++) {
                        double value = values[varying[k]];
                        block[k][i] = Double.isNaN(value) ? 0 : (float) (value - means[k]);
                    }
                }
                logOdds.evaluate(block, out);
                for (int i = 0; i < size; i++) {
                    chances[start + i] = Logistic.expit(out[i]);
                }
            }
            return chances;
        };
    }
}
