package tauflow.kernel;

import tauflow.api.Internal;

/**
 * Calls each kernel, on very little data, until the JVM compiles it. Before that a vector kernel is many times slower, and
 * every worker would pay for that at once.
 */
@Internal
public final class WarmUp {
    /** The launcher's flags have a kernel compiled after 1,200 calls, or more while the compiler is busy. */
    private static final int CALLS = 3000;

    private static final int ROWS = RowSet.TILE;
    private static final int PEOPLE = 32;

    private WarmUp() {}

    /** On a thread of its own. It touches no other package, so it cannot get in the way of another thread's class loading. */
    public static void begin() {
        Thread thread = new Thread(WarmUp::run, "tauflow-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    /** In the order in which an analysis needs them. */
    static void run() {
        for (int call = 0; call < CALLS; call++) {
            fitting(call);
        }
        for (int call = 0; call < CALLS; call++) {
            simulating();
        }
    }

    private static void fitting(int cut) {
        int[] rows = RowSet.none(ROWS);
        int[] values = new int[RowSet.padded(ROWS)];
        Kernels.BEST.sum(rows, values);
        Kernels.BEST.add(rows, values, 1);
        Kernels.BEST.above(new int[][] {rows, rows, rows, rows, rows}, cut, rows, RowSet.none(ROWS));
        Kernels.BEST.intersect(rows, rows, -1, rows);
        float[] column = new float[PEOPLE];
        TailKernels.BEST.toUnits(values, 0, column, 1, column);
        BlockKernels.BEST.normalCdf(column, column);
        TailKernels.BEST.upperTails(column, cut);
        TailKernels.BEST.toSteps(column, column, 1, new int[PEOPLE]);
    }

    private static void simulating() {
        float[] column = new float[PEOPLE];
        float[][] columns = {column};
        Terms terms = new Terms(1);
        terms.add(0, 1, Terms.ABOVE, 1);
        BlockKernels.BEST.addSingles(terms, columns, column);
        BlockKernels.BEST.addPairs(terms, columns, column);
        BlockKernels.BEST.addFours(terms, columns, column);
        BlockKernels.BEST.scale(column, 1, 0, column);
        BlockKernels.BEST.multiply(column, column, column);
        BlockKernels.BEST.addScaled(column, 1, column, column);
        BlockKernels.BEST.addLine(column, 0, 1, 0, column);
        BlockKernels.BEST.exceeds(column, column, column);
        BlockKernels.BEST.dot(column, column);
    }
}
