package tauflow.random;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Random numbers for a block of people at the cost of a copy. A pool holds a distribution's evenly spaced quantiles
 * in a shuffled ring, and a key picks where in the ring a block starts. So each person's value is uniform over the
 * quantiles, and independent from key to key, which is all that an expectation depends on.
 */
public final class Pool {
    private static final int SIZE = 1 << 15;
    private static final int[] SHUFFLE = shuffle();
    private static final Map<Double, Pool> ERRORS = new ConcurrentHashMap<>();

    public static final Pool UNIFORM = of(share -> share);

    private final float[] ring;

    private Pool(IntToDoubleFunction byRank) {
        ring = new float[SIZE];
        for (int i = 0; i < SIZE; i++) {
            ring[i] = (float) byRank.applyAsDouble(SHUFFLE[i]);
        }
    }

    public static Pool of(DoubleUnaryOperator quantile) {
        return new Pool(rank -> quantile.applyAsDouble((rank + 0.5) / SIZE));
    }

    /** Student's t, or the standard normal for infinite degrees of freedom. */
    public static Pool errors(double degreesOfFreedom) {
        return ERRORS.computeIfAbsent(degreesOfFreedom, df -> {
            DoubleUnaryOperator quantile = Double.isInfinite(df)
                    ? NormalDistribution.of(0, 1)::inverseCumulativeProbability
                    : TDistribution.of(df)::inverseCumulativeProbability;
            double[] lower = new double[SIZE / 2];
            Arrays.setAll(lower, rank -> quantile.applyAsDouble((rank + 0.5) / SIZE));
            return new Pool(rank -> rank < SIZE / 2 ? lower[rank] : -lower[SIZE - 1 - rank]);
        });
    }

    public void fill(Key key, float[] out) {
        int start = (int) key.high() & SIZE - 1;
        int beforeWrap = Math.min(out.length, SIZE - start);
        System.arraycopy(ring, start, out, 0, beforeWrap);
        System.arraycopy(ring, 0, out, beforeWrap, out.length - beforeWrap);
    }

    private static int[] shuffle() {
        return org.apache.commons.rng.sampling.ArraySampler.shuffle(
                Key.of(0).and("pool").stream(), IntStream.range(0, SIZE).toArray());
    }
}
