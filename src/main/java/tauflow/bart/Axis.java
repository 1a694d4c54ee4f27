package tauflow.bart;

import java.util.Arrays;
import tauflow.kernel.BlockKernels;

/** One column's cuts in order, and a quick way to count those below each value. Threads may share it. */
final class Axis {
    private static final int BUCKETS = 1 << 12;
    /** From here on, neighbouring floats are whole numbers, so their bits count. */
    static final float WHOLE = 1 << 23;

    final int feature;
    /** The last is infinite. */
    private final float[] cuts;

    private final float lowest;
    private final float highest;
    private final float slope;
    private final float start;
    private final int firstBucket;
    /** By bucket, how many cuts lie in earlier ones. */
    private final int[] below = new int[BUCKETS];

    /** @param sorted distinct and finite */
    Axis(int feature, float[] sorted) {
        this.feature = feature;
        cuts = Arrays.copyOf(sorted, sorted.length + 1);
        cuts[sorted.length] = Float.POSITIVE_INFINITY;
        lowest = sorted[0];
        highest = sorted[sorted.length - 1];
        float spread = BUCKETS / 2f / (highest - lowest);
        // Where rounding would swamp the buckets, all values fall in the first, and the cuts are tried in turn.
        slope = Math.abs(spread * lowest) < WHOLE ? spread : 0;
        start = 1.5f * WHOLE - slope * lowest;
        firstBucket = Float.floatToRawIntBits(start + slope * lowest);
        for (float cut : sorted) {
            below[Float.floatToRawIntBits(start + slope * cut) - firstBucket + 1]++;
        }
        for (int bucket = 1; bucket < BUCKETS; bucket++) {
            below[bucket] += below[bucket - 1];
        }
    }

    int bins() {
        return cuts.length;
    }

    float cut(int index) {
        return cuts[index];
    }

    /** The first bin above one of its cuts. */
    int binAbove(float cut) {
        return Arrays.binarySearch(cuts, cut) + 1;
    }

    /** Writes how many cuts each value is above. */
    void bin(float[] column, float[] out) {
        Arrays.fill(out, start);
        BlockKernels.BEST.addLine(column, lowest, highest, slope, out);
        int whole = Float.floatToRawIntBits(WHOLE);
        for (int i = 0; i < out.length; i++) {
            int bin = below[Float.floatToRawIntBits(out[i]) - firstBucket & BUCKETS - 1];
            while (column[i] > cuts[bin]) {
                bin++;
            }
            // Quicker than a cast.
            out[i] = Float.intBitsToFloat(whole + bin) - WHOLE;
        }
    }
}
