package tauflow.linear;

import java.util.Arrays;

/** Sums over columns. Their order is fixed, so every processor gives the same bits. */
public final class Vectors {
    private Vectors() {}

    /** The inner product of the first {@code size} entries. Four running sums hide the latency of addition. */
    public static double dot(double[] left, double[] right, int size) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = 0;
        for (; i < size - 3; i += 4) {
            first += left[i] * right[i];
            second += left[i + 1] * right[i + 1];
            third += left[i + 2] * right[i + 2];
            fourth += left[i + 3] * right[i + 3];
        }
        for (; i < size; i++) {
            first += left[i] * right[i];
        }
        return (first + second) + (third + fourth);
    }

    public static double dot(double[] left, double[] right) {
        return dot(left, right, left.length);
    }

    /** Overwrites the first {@code size} entries of {@code out} with the columns' weighted sum. */
    public static void combine(double[][] columns, double[] coefficients, double[] out, int size) {
        Arrays.fill(out, 0, size, 0);
        for (int k = 0; k < coefficients.length; k++) {
            double[] column = columns[k];
            double coefficient = coefficients[k];
            for (int i = 0; i < size; i++) {
                out[i] += coefficient * column[i];
            }
        }
    }

    /** Overwrites {@code out} with the products of the first {@code size} entries. */
    public static void multiply(double[] left, double[] right, double[] out, int size) {
        for (int i = 0; i < size; i++) {
            out[i] = left[i] * right[i];
        }
    }
}
