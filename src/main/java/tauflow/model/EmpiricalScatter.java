package tauflow.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.kernel.BlockKernels;
import tauflow.kernel.TailKernels;
import tauflow.random.Key;
import tauflow.random.Pool;

/**
 * Draws a number as it was observed in people with a similar fitted mean, much as predictive mean matching does (Little
 * 1988). Its draws therefore reproduce the data's skew, unequal variance, limits and discreteness.
 *
 * <p>The rows are binned by their fitted means, and each bin gives a table of quantiles. A draw blends the two tables
 * whose own means lie either side of the mean that is wanted, so that it has exactly that mean.
 */
@Internal
public final class EmpiricalScatter implements Scatter {
    private static final int MOST_BINS = 32;
    private static final int FEWEST_IN_A_BIN = 40;
    private static final int MOST_QUANTILES = 256;
    /** The share of rows that makes the least or the greatest value a floor or a ceiling. */
    private static final double HEAP = 0.02;

    private static final int MOST_STEPS = 20;
    private static final int ROWS_A_STEP = 5;

    private final boolean stepped;
    private final int quantiles;
    /** In the order of their means. The two outermost extrapolate to a limit, or far beyond the data. */
    private final float[] tables;

    private final float[] centres;
    /** One over the gap from each centre to the next. */
    private final float[] perUnit;

    /**
     * @param values at least one, less the origin that blocks subtract
     * @param fitted their means, likewise
     */
    public EmpiricalScatter(double[] values, double[] fitted) {
        stepped = stepped(values);
        double least = Arrays.stream(values).min().orElseThrow();
        double most = Arrays.stream(values).max().orElseThrow();
        double floor = stepped || heaped(values, least) ? least : Double.NEGATIVE_INFINITY;
        double ceiling = stepped || heaped(values, most) ? most : Double.POSITIVE_INFINITY;
        int[] order = IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> fitted[row]))
                .mapToInt(row -> row)
                .toArray();
        int bins = Math.max(1, Math.min(MOST_BINS, values.length / FEWEST_IN_A_BIN));
        quantiles = Math.min(MOST_QUANTILES, values.length / bins);
        List<double[]> sorted = new ArrayList<>();
        for (int bin = 0; bin < bins; bin++) {
            int[] rows = Arrays.copyOfRange(order, share(order.length, bin, bins), share(order.length, bin + 1, bins));
            double centre =
                    mean(Arrays.stream(rows).mapToDouble(row -> fitted[row]).toArray());
            // Moving each value to the bin's centre keeps the bin's own width out of the spread.
            double[] moved = Arrays.stream(rows)
                    .mapToDouble(row -> stepped || values[row] == floor || values[row] == ceiling
                            ? values[row]
                            : Math.max(floor, Math.min(ceiling, values[row] + centre - fitted[row])))
                    .sorted()
                    .toArray();
            sorted.add(IntStream.range(0, quantiles)
                    .mapToDouble(k -> moved[share(moved.length, 2 * k + 1, 2 * quantiles)])
                    .toArray());
        }
        sorted.sort(Comparator.comparingDouble(EmpiricalScatter::mean));
        sorted.add(0, outermost(sorted.get(0), floor, 10 * (least - most)));
        sorted.add(outermost(sorted.get(bins), ceiling, 10 * (most - least)));
        tables = narrowed(sorted.stream().flatMapToDouble(Arrays::stream).toArray());
        centres = narrowed(sorted.stream().mapToDouble(EmpiricalScatter::mean).toArray());
        perUnit = narrowed(IntStream.rangeClosed(0, bins)
                .mapToDouble(k -> centres[k + 1] > centres[k] ? 1.0 / (centres[k + 1] - centres[k]) : 0)
                .toArray());
    }

    /** Whether a number takes so few values, such as the steps of a scale, that its draws take only those. */
    public static boolean stepped(double[] values) {
        long distinct = Arrays.stream(values).distinct().limit(MOST_STEPS + 1).count();
        return distinct <= MOST_STEPS && distinct * ROWS_A_STEP <= values.length;
    }

    /** The loops are short and have no branch on a random number, so that the processor can pipeline many people at once. */
    @Override
    public void draw(float[] means, Key key, float[] noise, float[] out) {
        int[] below = below(means);
        float[] upward = new float[out.length];
        for (int i = 0; i < out.length; i++) {
            noise[i] = (means[i] - centres[below[i]]) * perUnit[below[i]];
        }
        BlockKernels.BEST.addLine(noise, 0, 1, 1, upward);
        if (stepped) {
            Pool.UNIFORM.fill(key.and("table"), noise);
            BlockKernels.BEST.exceeds(upward, noise, upward);
        }
        Pool.UNIFORM.fill(key, noise);
        BlockKernels.BEST.scale(noise, quantiles, -0.5f, noise);
        for (int i = 0; i < out.length; i++) {
            int cell = below[i] * quantiles
                    + Float.floatToRawIntBits(noise[i] + TailKernels.CARRIER)
                    - TailKernels.CARRIER_BITS;
            float lower = tables[cell];
            float upper = tables[cell + quantiles];
            // Each form gives back a step, or a limit, exactly.
            out[i] = stepped ? (1 - upward[i]) * lower + upward[i] * upper : lower + upward[i] * (upper - lower);
        }
    }

    /** For each mean, the last table whose own is not above it, short of the very last. It is a binary search. */
    private int[] below(float[] means) {
        int[] found = new int[means.length];
        for (int left = centres.length - 1; left > 1; left -= left / 2) {
            int half = left / 2;
            for (int i = 0; i < means.length; i++) {
                found[i] += half & ~(Float.floatToRawIntBits(means[i] - centres[found[i] + half]) >> 31);
            }
        }
        return found;
    }

    private static boolean heaped(double[] values, double limit) {
        return Arrays.stream(values).filter(value -> value == limit).count()
                >= Math.max(ROWS_A_STEP, HEAP * values.length);
    }

    private static double[] outermost(double[] nearest, double limit, double shift) {
        return Arrays.stream(nearest)
                .map(value -> Double.isFinite(limit) ? limit : value + shift)
                .toArray();
    }

    private static int share(int whole, int parts, int of) {
        return (int) ((long) whole * parts / of);
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    private static float[] narrowed(double[] values) {
        float[] floats = new float[values.length];
        IntStream.range(0, values.length).forEach(k -> floats[k] = (float) values[k]);
        return floats;
    }
}
