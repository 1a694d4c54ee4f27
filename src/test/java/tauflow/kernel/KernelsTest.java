package tauflow.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The vector kernels must give the plain ones' bits, and the plain ones must mean what they say. */
class KernelsTest {
    private final Kernels vector = new VectorKernels();
    private final Kernels plain = new PlainKernels();
    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(ints = {1, 255, 256, 1000, 1025, 5000})
    void rowKernelsAgree(int rows) {
        int[] set = RowSet.none(rows);
        int[] values = random.ints(RowSet.padded(rows), -(1 << 21) + 1, 1 << 21).toArray();
        long sum = 0;
        int count = 0;
        for (int row = 0; row < rows; row++) {
            if (row == 0 || random.nextBoolean()) {
                set[RowSet.word(row)] |= RowSet.bit(row);
                sum += values[row];
                count++;
            }
        }
        assertThat(RowSet.count(set)).isEqualTo(count);
        assertThat(plain.sum(set, values)).isEqualTo(sum);
        assertThat(vector.sum(set, values)).isEqualTo(sum);

        int[] copy = values.clone();
        plain.add(set, values, -7);
        vector.add(set, copy, -7);
        assertThat(copy).isEqualTo(values);
        assertThat(plain.sum(set, values)).isEqualTo(sum - 7L * count);

        float[] weights = floats(values.length);
        float[] start = floats(values.length);
        assertThat(vector.sum(set, weights)).isEqualTo(plain.sum(set, weights));
        assertSame(start, (kernels, out) -> kernels.add(set, out, weights, 0.37f));
    }

    @Test
    void theWarmUpKeepsWithinEachKernelsLimits() {
        assertThatCode(WarmUp::run).doesNotThrowAnyException();
    }

    @Test
    void sumsOfTheLargestValuesDoNotOverflow() {
        int[] values = new int[RowSet.padded(50_000)];
        Arrays.fill(values, (1 << 21) - 1);
        assertThat(vector.sum(RowSet.all(50_000), values)).isEqualTo(50_000L * values[0]);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void bitPlanesCompareAsTheirNumbersDo(int bits) {
        int[] bins = random.ints(700, 0, 1 << bits).toArray();
        int[][] planes = new int[bits][];
        for (int bit = 0; bit < planes.length; bit++) {
            planes[bit] = RowSet.none(bins.length);
            for (int row = 0; row < bins.length; row++) {
                planes[bit][RowSet.word(row)] |= (bins[row] >> bit & 1) == 1 ? RowSet.bit(row) : 0;
            }
        }
        for (Kernels kernels : List.of(plain, vector)) {
            for (int cut = 0; cut < 1 << bits; cut++) {
                int[] above = RowSet.all(bins.length);
                int[] rest = RowSet.none(bins.length);
                kernels.above(planes, cut, RowSet.all(bins.length), above);
                kernels.intersect(RowSet.all(bins.length), above, -1, rest);
                int[] inPlace = RowSet.all(bins.length);
                kernels.above(planes, cut, inPlace, inPlace);
                assertThat(inPlace).isEqualTo(above);
                int limit = cut;
                assertThat(IntStream.range(0, bins.length))
                        .allMatch(row -> RowSet.contains(above, row) == bins[row] > limit);
                assertThat(IntStream.range(0, bins.length))
                        .allMatch(row -> RowSet.contains(rest, row) == bins[row] <= limit);
            }
        }
    }

    @Test
    @SuppressWarnings("deprecation")
    void theBlockKernelsOfTheLastReleaseStillWork() {
        float[] x = {0, 1, 2, 3, 4, 5, 6, 7};
        float[] out = new float[x.length];
        Kernels.Conditions above = new Kernels.Conditions(new float[][] {x, x, x, x}, new float[] {0, 2, 4, 6});
        vector.addFourSingles(above, new float[] {1, 1, 1, 1}, out);
        assertThat(out).containsExactly(0, 1, 1, 2, 2, 3, 3, 4);
        vector.addTwoPairs(
                above, new Kernels.Conditions(new float[][] {x, x}, new float[] {5, 1}), new float[] {10, 20}, out);
        assertThat(out).containsExactly(0, 1, 1, 22, 22, 23, 33, 34);
        vector.exceeds(out, x, out);
        assertThat(vector.dot(out, x)).isEqualTo(3 + 4 + 5 + 6 + 7);
        vector.normalCdf(x, out);
        assertThat(out[1]).isCloseTo(0.841345f, within(2e-6f));
    }

    private void assertSame(float[] start, BiConsumer<Kernels, float[]> kernel) {
        float[] first = start.clone();
        float[] second = start.clone();
        kernel.accept(plain, first);
        kernel.accept(vector, second);
        assertThat(second).isEqualTo(first).isNotEqualTo(start);
    }

    private float[] floats(int size) {
        float[] values = new float[size];
        for (int i = 0; i < size; i++) {
            values[i] = (float) (3 * random.nextGaussian());
        }
        return values;
    }
}
