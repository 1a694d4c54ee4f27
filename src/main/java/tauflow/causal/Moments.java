package tauflow.causal;

import java.util.Arrays;

/** The count, mean and sample standard deviation of the values that are not NaN. */
public record Moments(int count, double mean, double sd) {
    public static Moments of(double[] values) {
        double[] known =
                Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
        double sum = 0;
        for (double value : known) {
            sum += value;
        }
        double mean = sum / known.length;
        double squares = 0;
        for (double value : known) {
            squares += (value - mean) * (value - mean);
        }
        return new Moments(known.length, mean, known.length < 2 ? 0 : Math.sqrt(squares / (known.length - 1)));
    }
}
