package tauflow.bart;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;
import tauflow.kernel.Kernels;
import tauflow.kernel.RowSet;

/**
 * The rows of a node. A pass over their bits costs as much for a few rows as for all, so a small set that lasts also lists them.
 * Both ways give the same whole numbers.
 */
final class NodeRows {
    /** One row in this many is about what a list can visit in the time of a pass. */
    private static final int SPARSE = 8;

    /** What a list costs however short it is, in rows visited. */
    private static final int OVERHEAD = 256;

    /** Listing takes as long as a few passes, and most sets are proposals that do not last. */
    private static final int PASSES_BEFORE_LISTING = 3;

    final int[] bits;
    private final Lists lists;
    private int count;
    private int passes;

    /** From each row to the next. */
    private short @Nullable [] gaps;

    NodeRows(int[] bits, Lists lists) {
        this.bits = bits;
        this.lists = lists;
    }

    int count() {
        return count;
    }

    /** Whether they are worth listing. */
    boolean few() {
        return count <= lists.capacity;
    }

    /** Follows every change of the bits. */
    void changed(int rows) {
        count = rows;
        passes = 0;
        if (gaps != null) {
            lists.spares.push(gaps);
            gaps = null;
        }
    }

    long sum(int[] values) {
        short[] listed = listed();
        return listed == null ? Kernels.BEST.sum(bits, values) : sum(listed, count, values);
    }

    private static long sum(short[] gaps, int count, int[] values) {
        long sum = 0;
        for (int k = 0, row = 0; k < count; k++) {
            row += gaps[k];
            sum += values[row];
        }
        return sum;
    }

    void add(int[] values, int step) {
        short[] listed = listed();
        if (listed == null) {
            Kernels.BEST.add(bits, values, step);
        } else {
            add(listed, count, values, step);
        }
    }

    private static void add(short[] gaps, int count, int[] values, int step) {
        for (int k = 0, row = 0; k < count; k++) {
            row += gaps[k];
            values[row] += step;
        }
    }

    private short @Nullable [] listed() {
        if (few() && gaps == null && passes++ == PASSES_BEFORE_LISTING) {
            short[] list = lists.take();
            if (RowSet.list(bits, list)) {
                gaps = list;
            } else {
                lists.spares.push(list);
            }
        }
        return gaps;
    }

    /** The spare lists of one forest, so that sampling allocates nothing. */
    static final class Lists {
        private final ArrayDeque<short[]> spares = new ArrayDeque<>();
        private final int capacity;

        Lists(int rows) {
            capacity = rows / SPARSE - OVERHEAD;
        }

        private short[] take() {
            short[] spare = spares.poll();
            return spare != null ? spare : new short[capacity];
        }
    }
}
