package tauflow.bart;

import java.util.Arrays;
import java.util.function.BiConsumer;
import tauflow.kernel.Kernels;
import tauflow.kernel.RowSet;

/** Residuals of rows that all weigh 1. They are integers, so sums are exact and never drift. */
final class EqualResiduals implements Residuals {
    /** Half of what the summing kernel can take, which leaves room for a sweep's passing values. */
    private static final int LIMIT = 1 << 20;

    private final int rowCount;
    private final int[] target;
    private final int[] stored;
    private final int[] everyone;
    /** Added to every stored value, so that raising all rows needs no pass over them. */
    private int shift;

    private long total;

    EqualResiduals(int[] target) {
        rowCount = target.length;
        this.target = Arrays.copyOf(target, RowSet.padded(rowCount));
        stored = this.target.clone();
        everyone = RowSet.all(rowCount);
        total = Arrays.stream(target).asLongStream().sum();
    }

    /** Gives each row the residual that {@code draw} picks for its fit, by moving the row's target. */
    void redraw(BiConsumer<int[], int[]> draw) {
        // Each loop does one thing, so that the compiler vectorises it.
        int common = shift;
        for (int row = 0; row < rowCount; row++) {
            target[row] -= stored[row] + common;
        }
        draw.accept(target, stored);
        for (int row = 0; row < rowCount; row++) {
            target[row] += stored[row];
        }
        shift = 0;
        total = Kernels.BEST.sum(everyone, stored);
        checkRange();
    }

    int at(int row) {
        return stored[row] + shift;
    }

    double sumOfSquares() {
        int common = shift;
        for (int row = 0; row < rowCount; row++) {
            stored[row] += common;
        }
        shift = 0;
        checkRange();
        long sum = 0;
        for (int row = 0; row < rowCount; row++) {
            sum += (long) stored[row] * stored[row];
        }
        return (double) sum;
    }

    private void checkRange() {
        int spread = 0;
        for (int row = 0; row < rowCount; row++) {
            spread |= stored[row] + LIMIT;
        }
        if ((spread & -2 * LIMIT) != 0) {
            throw new ArithmeticException("a residual left the range that the sampler can sum exactly");
        }
    }

    @Override
    public double totalWeight() {
        return rowCount;
    }

    @Override
    public double totalPull() {
        return (double) total;
    }

    @Override
    public boolean visitsRight(TreeNode split) {
        return !split.left().rows.few();
    }

    @Override
    public double weight(NodeRows rows) {
        return rows.count();
    }

    @Override
    public double pull(NodeRows rows, double weight) {
        return (double) rows.sum(stored) + weight * shift;
    }

    @Override
    public void raise(NodeRows rows, double weight, int step) {
        rows.add(stored, -step);
        total -= ((long) weight) * step;
    }

    @Override
    public void raiseAll(int step) {
        shift -= step;
        total -= (long) rowCount * step;
    }
}
