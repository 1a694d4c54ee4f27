package tauflow.causal;

import java.util.Arrays;
import tauflow.kernel.Kernels;

/** Arithmetic down the columns of a block. */
final class Columns {
    private static final float[] ONES = Scratch.column();

    static {
        Arrays.fill(ONES, 1);
    }

    private Columns() {}

    static void add(float[] values, float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] += values[i];
        }
    }

    static void multiply(float[] first, float[] second, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = first[i] * second[i];
        }
    }

    /** For two independent events, the chance of either. */
    static void either(float[] chance, float[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] += (1 - into[i]) * chance[i];
        }
    }

    static void copy(float[] from, float[] to) {
        System.arraycopy(from, 0, to, 0, to.length);
    }

    static double sum(float[] values) {
        return dot(values, ONES);
    }

    static double dot(float[] first, float[] second) {
        return Kernels.BEST.dot(first, second);
    }
}
