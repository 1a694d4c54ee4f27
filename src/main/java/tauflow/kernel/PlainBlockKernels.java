package tauflow.kernel;

import static tauflow.kernel.Terms.CUT;
import static tauflow.kernel.Terms.FEATURE;
import static tauflow.kernel.Terms.FIELDS;
import static tauflow.kernel.Terms.SIDE;
import static tauflow.kernel.Terms.STEP;

import java.util.Arrays;

/** The block kernels one value at a time: their definition, and the fallback for a JVM without the Vector API. */
final class PlainBlockKernels implements BlockKernels {
    @Override
    public void addSingles(Terms terms, float[][] columns, float[] sums) {
        add(terms, 1, columns, sums);
    }

    @Override
    public void addPairs(Terms terms, float[][] columns, float[] sums) {
        add(terms, 2, columns, sums);
    }

    @Override
    public void addFours(Terms terms, float[][] columns, float[] sums) {
        add(terms, 4, columns, sums);
    }

    private static void add(Terms terms, int conditions, float[][] columns, float[] sums) {
        int[] met = new int[sums.length];
        for (int term = 0; term < terms.size; term += conditions * FIELDS) {
            Arrays.fill(met, -1);
            for (int at = term; at < term + conditions * FIELDS; at += FIELDS) {
                float[] x = columns[terms.fields[at + FEATURE]];
                float cut = Float.intBitsToFloat(terms.fields[at + CUT]);
                int side = terms.fields[at + SIDE];
                for (int i = 0; i < sums.length; i++) {
                    met[i] &= Terms.above(x[i], cut) ^ side;
                }
            }
            float step = terms.fields[term + (conditions - 1) * FIELDS + STEP];
            for (int i = 0; i < sums.length; i++) {
                sums[i] += step * (-2 * met[i] - 1);
            }
        }
    }

    @Override
    public void scale(float[] x, float factor, float offset, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = x[i] * factor + offset;
        }
    }

    @Override
    public void multiply(float[] first, float[] second, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = first[i] * second[i];
        }
    }

    @Override
    public void addScaled(float[] x, float factor, float[] base, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = x[i] * factor + base[i];
        }
    }

    @Override
    public void addLine(float[] x, float lowest, float highest, float slope, float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] += slope * (x[i] < lowest ? lowest : x[i] > highest ? highest : x[i]);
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
            float a = Math.min(Math.abs(x[i]), Kernels.CDF_LIMIT);
            float t = ((a * Kernels.D6 + Kernels.D5) * a + Kernels.D4) * a + Kernels.D3;
            t = ((t * a + Kernels.D2) * a + Kernels.D1) * a + 1;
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
        for (int lane = 0; lane < LANES; lane++) {
            float part = 0;
            for (int i = lane; i < first.length; i += LANES) {
                part += first[i] * second[i];
            }
            sum += part;
        }
        return sum;
    }
}
