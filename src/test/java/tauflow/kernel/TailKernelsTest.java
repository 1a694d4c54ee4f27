package tauflow.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.GoodnessOfFit;
import tauflow.random.Key;

class TailKernelsTest {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    @Test
    void theVectorKernelGivesThePlainOnesBits() {
        SplittableRandom random = new SplittableRandom(1);
        float[] plain = new float[5008];
        IntStream.range(0, plain.length).forEach(row -> plain[row] = (float) random.nextDouble(0.01, 1));
        float[] vector = plain.clone();
        new PlainTailKernels().upperTails(plain, -77);
        new VectorTailKernels().upperTails(vector, -77);
        assertThat(vector).isEqualTo(plain);
    }

    @Test
    void wholeNumbersGoToUnitsAndBack() {
        int[] values =
                new SplittableRandom(1).ints(64, -(1 << 22) + 9, (1 << 22) - 9).toArray();
        values[0] = 1 << 28;
        values[1] = -(1 << 28);
        float[] signs = new float[values.length];
        IntStream.range(0, signs.length).forEach(row -> signs[row] = row % 3 == 0 ? -1 : 1);
        for (TailKernels kernels : List.of(new PlainTailKernels(), new VectorTailKernels())) {
            float[] units = new float[values.length];
            int[] back = new int[values.length];
            kernels.toUnits(values, 5, signs, 0.25f, units);
            kernels.toSteps(units, signs, 4, back);
            assertThat(units[3]).isEqualTo(-(values[3] + 5) / 4f);
            assertThat(back)
                    .startsWith(TailKernels.MOST_CARRIED, -TailKernels.MOST_CARRIED)
                    .endsWith(Arrays.stream(values)
                            .skip(2)
                            .map(value -> value + 5)
                            .toArray());
        }
    }

    /** A false alarm for one key in a thousand. The outer bins hold a ten-thousandth each. */
    @ParameterizedTest
    @ValueSource(floats = {0.02f, 0.5f, 1})
    void drawsFollowTheirTail(float tail) {
        double[] edges = {1e-4, 1e-3, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999, 0.9999, 1};
        long[] counts = new long[edges.length];
        for (float draw : draws(tail, 1 << 19, Key.of(3).high())) {
            int bin = Arrays.binarySearch(edges, Math.min(1, NORMAL.survivalProbability(draw) / tail));
            counts[bin < 0 ? -bin - 1 : bin]++;
        }
        double[] chances = IntStream.range(0, edges.length)
                .mapToDouble(k -> edges[k] - (k == 0 ? 0 : edges[k - 1]))
                .toArray();
        assertThat(GoodnessOfFit.pValue(counts, chances)).isGreaterThan(0.001);
    }

    @Test
    void aRowsDrawIsTheSameQuantileOfAnyTail() {
        float[] half = draws(0.5f, 1 << 14, 9);
        float[] thin = draws(0.02f, 1 << 14, 9);
        for (int row = 0; row < half.length; row++) {
            // Each of the two is within 2e-5.
            assertThat((double) thin[row])
                    .isCloseTo(
                            NORMAL.inverseSurvivalProbability(NORMAL.survivalProbability(half[row]) / 25),
                            within(4e-5));
        }
    }

    /** Four standard errors of a correlation. */
    @Test
    void neighbouringRowsAndKeysAreUncorrelated() {
        int rows = 1 << 18;
        float[] one = draws(1, rows, Key.of(1).high());
        float[] other = draws(1, rows, Key.of(2).high());
        for (int lag : new int[] {1, 2, 16, 512}) {
            assertThat(IntStream.range(lag, rows)
                            .mapToDouble(row -> one[row] * one[row - lag])
                            .average()
                            .orElseThrow())
                    .isCloseTo(0, within(4 / Math.sqrt(rows)));
        }
        assertThat(IntStream.range(0, rows)
                        .mapToDouble(row -> one[row] * other[row])
                        .average()
                        .orElseThrow())
                .isCloseTo(0, within(4 / Math.sqrt(rows)));
    }

    private static float[] draws(float tail, int rows, long key) {
        float[] values = new float[rows];
        Arrays.fill(values, tail);
        TailKernels.BEST.upperTails(values, key);
        return values;
    }
}
