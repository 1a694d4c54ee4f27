package tauflow.kernel;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The kernels one value at a time: their definition, and the fallback for a JVM without the Vector API. */
final class PlainKernels implements Kernels {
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
    public void addWhere(float[] x, float cut, float step, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] += x[i] > cut ? step : 0;
        }
    }

    @Override
    public void addFourSingles(Conditions x, float[] steps, float[] out) {
        for (int term = 0; term < 4; term++) {
            addWhere(x.columns()[term], x.cuts()[term], steps[term], out);
        }
    }

    @Override
    public void addTwoPairs(Conditions x, Conditions y, float[] steps, float[] out) {
        for (int term = 0; term < 2; term++) {
            for (int i = 0; i < out.length; i++) {
                out[i] += x.columns()[term][i] > x.cuts()[term] && y.columns()[term][i] > y.cuts()[term]
                        ? steps[term]
                        : 0;
            }
        }
    }

    @Override
    public void exceeds(float[] first, float[] second, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = first[i] > second[i] ? 1 : 0;
        }
    }

    @Override
    public void normalCdf(float[] x, float[] out) {
        for (int i = 0; i < out.length; i++) {
            float a = Math.min(Math.abs(x[i]), CDF_LIMIT);
            float t = (((((a * D6 + D5) * a + D4) * a + D3) * a + D2) * a + D1) * a + 1;
            for (int squaring = 0; squaring < 4; squaring++) {
                t *= t;
            }
            float tail = 0.5f / t;
            out[i] = x[i] > 0 ? 1 - tail : tail;
        }
    }

    @Override
    public double dot(float[] first, float[] second) {
        double sum = 0;
        for (int lane = 0; lane < RowSet.LANES; lane++) {
            float part = 0;
            for (int i = lane; i < first.length; i += RowSet.LANES) {
                part += first[i] * second[i];
            }
            sum += part;
        }
        return sum;
    }

    @Override
    public String name() {
        return "plain";
    }
}
