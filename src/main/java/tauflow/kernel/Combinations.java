package tauflow.kernel;

import tauflow.api.Internal;

/** Sums of many columns. Four share a pass, in the order of adding them one by one, so the bits are the same. */
@Internal
public final class Combinations {
    private Combinations() {}

    /** Adds the first {@code count} columns, each times its factor. */
    public static void add(float[][] columns, float[] factors, int count, float[] to) {
        int k = 0;
        for (; k + 4 <= count; k += 4) {
            addFour(columns, factors, k, to);
        }
        for (; k < count; k++) {
            BlockKernels.BEST.addScaled(columns[k], factors[k], to, to);
        }
    }

    /** Simple enough for the compiler to vectorise. */
    private static void addFour(float[][] columns, float[] factors, int first, float[] to) {
        float[] a = columns[first];
        float[] b = columns[first + 1];
        float[] c = columns[first + 2];
        float[] d = columns[first + 3];
        float ofA = factors[first];
        float ofB = factors[first + 1];
        float ofC = factors[first + 2];
        float ofD = factors[first + 3];
        for (int i = 0; i < to.length; i++) {
            to[i] = to[i] + a[i] * ofA + b[i] * ofB + c[i] * ofC + d[i] * ofD;
        }
    }
}
