package tauflow.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tauflow.GoodnessOfFit;
import tauflow.causal.Moments;
import tauflow.causal.Prior;

class PoolTest {
    @Test
    void aPersonsValueIsUniformAndIndependentBetweenKeys() {
        long[] cells = new long[25];
        float[] first = new float[512];
        float[] second = new float[512];
        for (int block = 0; block < 20_000; block++) {
            Pool.UNIFORM.fill(Key.of(1).and(block).and(1), first);
            Pool.UNIFORM.fill(Key.of(1).and(block).and(2), second);
            cells[5 * (int) (5 * first[511]) + (int) (5 * second[511])]++;
        }
        // One seed in a thousand would fail.
        assertThat(GoodnessOfFit.uniformPValue(cells)).isGreaterThan(0.001);
    }

    @Test
    void errorPoolsHaveTheirDistributionsMomentsAndTails() {
        float[] ring = new float[1 << 15];
        Pool.errors(Double.POSITIVE_INFINITY).fill(Key.of(1), ring);
        Moments normal = Moments.of(
                IntStream.range(0, ring.length).mapToDouble(i -> ring[i]).toArray());
        assertThat(normal.mean()).isCloseTo(0, within(1e-9));
        assertThat(normal.sd()).isCloseTo(1, within(1e-4));
        Pool.errors(3).fill(Key.of(1), ring);
        assertThat((double) IntStream.range(0, ring.length)
                                .filter(i -> ring[i] > 3.182446)
                                .count()
                        / ring.length)
                .isCloseTo(0.025, within(1e-4));
    }

    @Test
    void priorsHaveTheirQuantilesAndMeans() {
        assertThat(new Prior.Normal(1, 2).quantile(0.975)).isCloseTo(1 + 2 * 1.959964, within(1e-5));
        Prior triangular = new Prior.Triangular(0, 1, 4);
        assertThat(triangular.quantile(0.25)).isCloseTo(1, within(1e-12));
        assertThat(IntStream.range(0, 10_000)
                        .mapToDouble(k -> triangular.quantile((k + 0.5) / 10_000))
                        .average()
                        .orElseThrow())
                .isCloseTo(triangular.mean(), within(1e-4));
    }
}
