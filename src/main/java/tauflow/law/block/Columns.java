package tauflow.law.block;

import java.util.Arrays;
import tauflow.api.Internal;
import tauflow.kernel.BlockKernels;

/** Arithmetic down the columns of a block. */
@Internal
public final class Columns {
    /** Keeps 0/0 at 0, and is lost in the rounding of any other denominator. */
    public static final float TINY = 1e-30f;

    private static final float[] ONES = ones();

    private Columns() {}

    public static float[] ones() {
        float[] ones = Scratch.column();
        Arrays.fill(ones, 1);
        return ones;
    }

    public static void add(float[] values, float[] to) {
        BlockKernels.BEST.addScaled(values, 1, to, to);
    }

    /** Writes first less second. */
    public static void subtract(float[] first, float[] second, float[] out) {
        BlockKernels.BEST.addScaled(second, -1, first, out);
    }

    public static void multiply(float[] first, float[] second, float[] out) {
        BlockKernels.BEST.multiply(first, second, out);
    }

    public static void scale(float factor, float[] values) {
        BlockKernels.BEST.scale(values, factor, 0, values);
    }

    /** Writes 1 less each chance. */
    public static void complement(float[] chances, float[] out) {
        BlockKernels.BEST.scale(chances, -1, 1, out);
    }

    /** Adds each size times first less second. */
    public static void addChange(float[] size, float[] first, float[] second, float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] += size[i] * (first[i] - second[i]);
        }
    }

    /** For two independent events, the chance of either. */
    public static void either(float[] chance, float[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] += (1 - into[i]) * chance[i];
        }
    }

    /** Keeps the share of each weight that escapes an event. */
    public static void escape(float[] chance, float[] weight) {
        for (int i = 0; i < weight.length; i++) {
            weight[i] -= weight[i] * chance[i];
        }
    }

    public static void copy(float[] from, float[] to) {
        System.arraycopy(from, 0, to, 0, to.length);
    }

    public static double sum(float[] values) {
        return dot(values, ONES);
    }

    public static double dot(float[] first, float[] second) {
        return BlockKernels.BEST.dot(first, second);
    }
}
