package tauflow.kernel;

import java.util.Arrays;
import tauflow.api.Internal;

/**
 * The inner loops of simulating, down columns whose length is a multiple of {@link #LANES}. Every implementation gives
 * the same bits at any vector width. The last column of each is written, and may also be one that is read.
 */
@Internal
public interface BlockKernels {
    /** The fastest implementation that this JVM can run. */
    BlockKernels BEST = KernelChoice.forBlocks(Kernels.BEST);

    /** A floating-point sum runs in this many lanes, which are then added in order. */
    int LANES = 16;

    /** Adds each term's step where its column is above its cut, and subtracts it elsewhere. */
    void addSingles(Terms terms, float[][] columns, float[] sums);

    /** The same for conditions in twos, which must both hold. The second is "above", and has the step. */
    void addPairs(Terms terms, float[][] columns, float[] sums);

    /** The same for conditions in fours, on any sides. The last has the step. */
    void addFours(Terms terms, float[][] columns, float[] sums);

    /** Writes x × factor + offset. */
    void scale(float[] x, float factor, float offset, float[] out);

    void multiply(float[] first, float[] second, float[] out);

    /** Writes x × factor + base. */
    void addScaled(float[] x, float factor, float[] base, float[] out);

    /** Adds slope × x, where x is held within a range. */
    void addLine(float[] x, float lowest, float highest, float slope, float[] to);

    /** Whether a column has one value throughout. */
    static boolean constant(float[] column) {
        int last = column.length - 1;
        return column[0] == column[last] && Arrays.equals(column, 0, last, column, 1, last + 1);
    }

    /** Writes 1 where first > second, and 0 elsewhere. */
    void exceeds(float[] first, float[] second, float[] out);

    /** Φ. */
    void normalCdf(float[] x, float[] out);

    /** The sum of products. */
    double dot(float[] first, float[] second);
}
