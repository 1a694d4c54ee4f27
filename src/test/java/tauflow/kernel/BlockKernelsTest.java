package tauflow.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The vector kernels must give the plain ones' bits, and both must mean what they say. */
class BlockKernelsTest {
    private static final int SIZE = 512;

    private final BlockKernels vector = new VectorBlockKernels();
    private final BlockKernels plain = new PlainBlockKernels();
    private final SplittableRandom random = new SplittableRandom(1);
    private final float[] x = floats();
    private final float[] y = floats();
    private final float[] start = floats();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void aTermsStepIsAddedWhereItHoldsAndSubtractedElsewhere(int conditions) {
        float[][] columns = {x, y, floats()};
        // Seven terms leave the last pass part empty.
        Terms terms = new Terms(7 * conditions);
        float[] expected = start.clone();
        for (int term = 0; term < 7; term++) {
            int step = random.nextInt(-9000, 9000);
            boolean[] fails = new boolean[SIZE];
            for (int k = 1; k <= conditions; k++) {
                int feature = random.nextInt(columns.length);
                // Cuts are taken from the values, so that ties are tried too.
                float cut = columns[feature][random.nextInt(SIZE)];
                boolean above = (k == conditions && conditions < 4) || random.nextBoolean();
                terms.add(feature, cut, above ? Terms.ABOVE : Terms.BELOW, step);
                IntStream.range(0, SIZE).forEach(i -> fails[i] |= columns[feature][i] > cut != above);
            }
            IntStream.range(0, SIZE).forEach(i -> expected[i] += fails[i] ? -step : step);
        }
        assertGives(i -> expected[i], (kernels, out) -> {
            switch (conditions) {
                case 1 -> kernels.addSingles(terms, columns, out);
                case 2 -> kernels.addPairs(terms, columns, out);
                default -> kernels.addFours(terms, columns, out);
            }
        });
    }

    @Test
    void arithmeticIsThatOfOneValueAtATime() {
        assertGives(i -> x[i] * y[i], (kernels, out) -> kernels.multiply(x, y, out));
        assertGives(i -> x[i] * 0.3f + 7, (kernels, out) -> kernels.scale(x, 0.3f, 7, out));
        assertGives(i -> x[i] * 0.3f + y[i], (kernels, out) -> kernels.addScaled(x, 0.3f, y, out));
        assertGives(i -> x[i] > y[i] ? 1 : 0, (kernels, out) -> kernels.exceeds(x, y, out));
        assertGives(
                i -> start[i] + 0.3f * Math.max(-1, Math.min(2, x[i])),
                (kernels, out) -> kernels.addLine(x, -1, 2, 0.3f, out));
        assertThat(vector.dot(x, y))
                .isEqualTo(plain.dot(x, y))
                .isCloseTo(
                        IntStream.range(0, SIZE)
                                .mapToDouble(i -> (double) x[i] * y[i])
                                .sum(),
                        within(1e-3));
    }

    @Test
    void oneOddValueAnywhereMakesAColumnVary() {
        float[] column = new float[SIZE];
        Arrays.fill(column, 3);
        assertThat(BlockKernels.constant(column)).isTrue();
        for (int i = 0; i < SIZE; i++) {
            column[i] = 4;
            assertThat(BlockKernels.constant(column)).isFalse();
            column[i] = 3;
        }
    }

    @Test
    void normalCdfIsAccurateAndNeverZero() {
        float[] z = new float[4096];
        float[] p = new float[z.length];
        float[] same = new float[z.length];
        IntStream.range(0, z.length).forEach(i -> z[i] = (i - 2048) / 100f);
        vector.normalCdf(z, p);
        plain.normalCdf(z, same);
        assertThat(p).isEqualTo(same);
        for (int i = 0; i < z.length; i++) {
            // The formula's 1.5e-7, plus single-precision rounding raised to the 16th power.
            assertThat((double) p[i])
                    .isPositive()
                    .isCloseTo(NormalDistribution.of(0, 1).cumulativeProbability(z[i]), within(1.5e-6));
        }
    }

    private void assertGives(IntToDoubleFunction value, BiConsumer<BlockKernels, float[]> kernel) {
        float[] expected = new float[SIZE];
        IntStream.range(0, SIZE).forEach(i -> expected[i] = (float) value.applyAsDouble(i));
        for (BlockKernels kernels : List.of(plain, vector)) {
            float[] out = start.clone();
            kernel.accept(kernels, out);
            assertThat(out).isEqualTo(expected);
        }
    }

    private float[] floats() {
        float[] values = new float[SIZE];
        IntStream.range(0, SIZE).forEach(i -> values[i] = (float) (3 * random.nextGaussian()));
        return values;
    }
}
