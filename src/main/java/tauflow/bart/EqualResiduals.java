package tauflow.bart;

import java.util.Arrays;
import tauflow.kernel.Kernels;
import tauflow.kernel.RowSet;

/** Residuals of rows that all weigh 1. They are integers, so sums are exact and never drift. */
final class EqualResiduals implements Residuals {
    /** Half of what the summing kernel can take, which leaves room for a sweep's passing values. */
    private static final int LIMIT = 1 << 20;

    private final int[] target;
    private final int[] stored;
    /** Added to every stored value, so that raising all rows needs no pass over them. */
    private int shift;

    private long total;

    EqualResiduals(int[] target) {
        this.target = target.clone();
        stored = Arrays.copyOf(target, RowSet.padded(target.length));
        total = Arrays.stream(target).asLongStream().sum();
    }

    /** Gives each row the residual that {@code draw} picks for its fit, by moving the row's target. */
    void redraw(ResidualDraw draw) {
        long sum = 0;
        int largest = 0;
        for (int row = 0; row < target.length; row++) {
            int fit = target[row] - stored[row] - shift;
            int residual = draw.given(row, fit);
            target[row] = fit + residual;
            stored[row] = residual;
            sum += residual;
            largest |= Math.abs(residual);
        }
        total = sum;
        settled(largest);
    }

    double sumOfSquares() {
        long sum = 0;
        int largest = 0;
        for (int row = 0; row < target.length; row++) {
            int residual = stored[row] + shift;
            stored[row] = residual;
            sum += (long) residual * residual;
            largest |= Math.abs(residual);
        }
        settled(largest);
        return (double) sum;
    }

    private void settled(int largest) {
        shift = 0;
        if (largest >= LIMIT) {
            throw new ArithmeticException("a residual left the range that the sampler can sum exactly");
        }
    }

    @Override
    public double totalWeight() {
        return target.length;
    }

    @Override
    public double totalPull() {
        return (double) total;
    }

    @Override
    public double weight(int[] rows, int count) {
        return count;
    }

    @Override
    public double pull(int[] rows, double weight) {
        return (double) Kernels.BEST.sum(rows, stored) + weight * shift;
    }

    @Override
    public void raise(int[] rows, double weight, int step) {
        Kernels.BEST.add(rows, stored, -step);
        total -= ((long) weight) * step;
    }

    @Override
    public void raiseAll(int step) {
        shift -= step;
        total -= (long) target.length * step;
    }

    @FunctionalInterface
    interface ResidualDraw {
        int given(int row, int fit);
    }
}
