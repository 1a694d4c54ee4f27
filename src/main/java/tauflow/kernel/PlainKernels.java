package tauflow.kernel;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The kernels one value at a time: their definition, and the fallback for a JVM without the Vector API. */
final class PlainKernels extends SupersededKernels {
    private final @Nullable String loadFailure;

    PlainKernels() {
        this(null);
    }

    PlainKernels(@Nullable String loadFailure) {
        this.loadFailure = loadFailure;
    }

    @Override
    public Optional<String> loadFailure() {
        return Optional.ofNullable(loadFailure);
    }

    @Override
    public void above(int[][] planes, int cut, int[] parent, int[] out) {
        for (int word = 0; word < out.length; word++) {
            int above = 0;
            for (int bit = 0; bit < planes.length; bit++) {
                above = (cut >> bit & 1) == 1 ? planes[bit][word] & above : planes[bit][word] | above;
            }
            out[word] = above & parent[word];
        }
    }

    @Override
    public void intersect(int[] first, int[] second, int flip, int[] out) {
        for (int word = 0; word < out.length; word++) {
            out[word] = first[word] & (second[word] ^ flip);
        }
    }

    @Override
    public long sum(int[] rows, int[] values) {
        long sum = 0;
        for (int row = 0; row < values.length; row++) {
            sum += RowSet.contains(rows, row) ? values[row] : 0;
        }
        return sum;
    }

    @Override
    public double sum(int[] rows, float[] values) {
        double sum = 0;
        for (int from = 0; from < values.length; from += ROWS_A_FLUSH) {
            for (int lane = 0; lane < RowSet.LANES; lane++) {
                float part = 0;
                for (int row = from + lane; row < Math.min(values.length, from + ROWS_A_FLUSH); row += RowSet.LANES) {
                    part += RowSet.contains(rows, row) ? values[row] : 0;
                }
                sum += part;
            }
        }
        return sum;
    }

    @Override
    public void add(int[] rows, int[] values, int step) {
        for (int row = 0; row < values.length; row++) {
            values[row] += RowSet.contains(rows, row) ? step : 0;
        }
    }

    @Override
    public void add(int[] rows, float[] values, float[] weights, float step) {
        for (int row = 0; row < values.length; row++) {
            values[row] += weights[row] * (RowSet.contains(rows, row) ? step : 0);
        }
    }

    @Override
    public String name() {
        return "plain";
    }
}
