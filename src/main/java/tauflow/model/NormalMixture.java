package tauflow.model;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.statistics.distribution.NormalDistribution;
import tauflow.api.Internal;
import tauflow.kernel.Exponentials;
import tauflow.random.Key;
import tauflow.random.Pool;

/**
 * A mixture of normals, which a draw keeps at the end of its coefficients. As an {@link ErrorLaw} it is centred, and
 * its mean belongs to the model's function.
 */
@Internal
public final class NormalMixture implements ErrorLaw {
    /** Where the Dirichlet process is cut off. With a concentration of 1, the last has a prior weight under 1%. */
    static final int COMPONENTS = 8;

    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
    private static final double FURTHEST = 1e-12;

    final double[] shares;
    final double[] means;
    final double[] sds;
    private final double mean;

    NormalMixture(double[] shares, double[] means, double[] sds) {
        this.shares = shares;
        this.means = means;
        this.sds = sds;
        mean = sum(k -> shares[k] * means[k]);
    }

    static NormalMixture of(ModelDraw draw) {
        double[] all = draw.coefficients();
        IntFunction<double[]> fromEnd =
                n -> Arrays.copyOfRange(all, all.length - n * COMPONENTS, all.length - (n - 1) * COMPONENTS);
        return new NormalMixture(fromEnd.apply(3), fromEnd.apply(2), fromEnd.apply(1));
    }

    /** A model's draw with these errors, whose σ is their sd. */
    public ModelDraw draw(byte[] trees, double[] coefficients) {
        return new ModelDraw(
                trees,
                Stream.of(coefficients, shares, means, sds)
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                Math.sqrt(sum(k -> shares[k] * (sds[k] * sds[k] + (means[k] - mean) * (means[k] - mean)))));
    }

    NormalMixture times(double unit) {
        return new NormalMixture(
                shares.clone(),
                Arrays.stream(means).map(value -> value * unit).toArray(),
                Arrays.stream(sds).map(value -> value * unit).toArray());
    }

    @Override
    public double centre() {
        return mean;
    }

    @Override
    public double logDensity(double error) {
        double nearest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < COMPONENTS; k++) {
            nearest = Math.min(nearest, halfSquare(error, k));
        }
        double density = 0;
        for (int k = 0; k < COMPONENTS; k++) {
            density += shares[k] / sds[k] * Exponentials.exp(nearest - halfSquare(error, k));
        }
        return StrictMath.log(density) - nearest;
    }

    /** Its normal score, rounded, since the library's last bits depend on the platform. */
    @Override
    public double standardised(double error) {
        double below = sum(k -> shares[k] * NORMAL.cumulativeProbability((error + mean - means[k]) / sds[k]));
        return (float) NORMAL.inverseCumulativeProbability(Math.max(FURTHEST, Math.min(1 - FURTHEST, below)));
    }

    @Override
    public ContinuousSampler sampler(UniformRandomProvider random) {
        ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
        return () -> error(random.nextDouble(), normal.sample());
    }

    @Override
    public void add(float[] to, Key key, float[] noise, float[] out) {
        float[] uniform = new float[out.length];
        Pool.UNIFORM.fill(key.and("component"), uniform);
        Pool.errors(Double.POSITIVE_INFINITY).fill(key, noise);
        for (int i = 0; i < out.length; i++) {
            out[i] = to[i] + (float) error(uniform[i], noise[i]);
        }
    }

    private double error(double uniform, double normal) {
        int k = 0;
        for (double left = uniform; k < COMPONENTS - 1 && left >= shares[k]; k++) {
            left -= shares[k];
        }
        return means[k] - mean + sds[k] * normal;
    }

    private double halfSquare(double error, int k) {
        double z = (error + mean - means[k]) / sds[k];
        return z * z / 2;
    }

    private static double sum(IntToDoubleFunction term) {
        double sum = 0;
        for (int k = 0; k < COMPONENTS; k++) {
            sum += term.applyAsDouble(k);
        }
        return sum;
    }
}
