package tauflow.model;

import static tauflow.model.NormalMixture.COMPONENTS;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.api.Internal;
import tauflow.kernel.Exponentials;

/**
 * Errors from a Dirichlet-process mixture of normals (George et al. 2019), by the blocked Gibbs sampler of Ishwaran and
 * James (2001). Given its component, a row is an ordinary one with an offset and a weight, which any model can fit.
 *
 * <p>With s² a rough estimate of the errors' variance, a component's mean is Normal(0, s²), and its variance is scaled
 * inverse-χ²(4, s² / 2). The concentration is 1.
 */
@Internal
public final class MixtureSampler {
    private static final double DEGREES_OF_FREEDOM = 4;

    private final double roughVariance;
    private final UniformRandomProvider random;
    private final ContinuousSampler normal;
    private final double[][] odds;
    private final int[] component;
    private final double[] offsets;
    private final double[] weights;
    private NormalMixture mixture;

    public MixtureSampler(int rows, double roughVariance, UniformRandomProvider random) {
        this.roughVariance = roughVariance;
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        odds = new double[COMPONENTS][rows];
        component = new int[rows];
        offsets = new double[rows];
        weights = new double[rows];
        Arrays.fill(weights, 1);
        // Components merge far more readily than they split, so a chain starts with several.
        mixture = new NormalMixture(
                        new double[] {0.4, 0.4, 0.15, 0.01, 0.01, 0.01, 0.01, 0.01},
                        new double[COMPONENTS],
                        new double[] {0.5, 1, 2, 1, 1, 1, 1, 1})
                .times(Math.sqrt(roughVariance));
    }

    /**
     * Draws each row's component, and then the components.
     *
     * @param errors the responses less the model's function
     */
    public void update(double[] errors) {
        assign(errors);
        double[] counts = new double[COMPONENTS];
        double[] sums = new double[COMPONENTS];
        double[] squares = new double[COMPONENTS];
        for (int row = 0; row < errors.length; row++) {
            int k = component[row];
            counts[k]++;
            sums[k] += errors[row];
            squares[k] += (errors[row] - mixture.means[k]) * (errors[row] - mixture.means[k]);
        }
        double[] shares = new double[COMPONENTS];
        double[] means = new double[COMPONENTS];
        double[] sds = new double[COMPONENTS];
        double later = errors.length;
        double stick = 1;
        for (int k = 0; k < COMPONENTS; k++) {
            double variance = (DEGREES_OF_FREEDOM * roughVariance / 2 + squares[k])
                    / (2 * gamma((DEGREES_OF_FREEDOM + counts[k]) / 2));
            double precision = counts[k] / variance + 1 / roughVariance;
            sds[k] = Math.sqrt(variance);
            means[k] = sums[k] / variance / precision + normal.sample() / Math.sqrt(precision);
            later -= counts[k];
            double taken = gamma(1 + counts[k]);
            double left = k == COMPONENTS - 1 ? 0 : gamma(1 + later);
            shares[k] = stick * taken / (taken + left);
            stick *= left / (taken + left);
        }
        mixture = new NormalMixture(shares, means, sds);
        for (int row = 0; row < errors.length; row++) {
            offsets[row] = means[component[row]];
            weights[row] = roughVariance / (sds[component[row]] * sds[component[row]]);
        }
    }

    /**
     * Takes up a draw's components.
     *
     * @param unit how much of the response's units one of this sampler's is
     */
    public void restore(ModelDraw draw, double unit) {
        mixture = NormalMixture.of(draw).times(1 / unit);
    }

    public NormalMixture mixture(double unit) {
        return mixture.times(unit);
    }

    /** The mean of each row's component. */
    public double[] offsets() {
        return offsets;
    }

    /** Each row's precision, where a row of weight 1 has the rough variance. */
    public double[] weights() {
        return weights;
    }

    private void assign(double[] errors) {
        int rows = errors.length;
        double[] nearest = new double[rows];
        Arrays.fill(nearest, Double.POSITIVE_INFINITY);
        for (int k = 0; k < COMPONENTS; k++) {
            double[] squares = odds[k];
            double mean = mixture.means[k];
            double precision = 1 / (mixture.sds[k] * mixture.sds[k]);
            double penalty = -2 * StrictMath.log(mixture.shares[k] / mixture.sds[k]);
            for (int row = 0; row < rows; row++) {
                squares[row] = (errors[row] - mean) * (errors[row] - mean) * precision + penalty;
                nearest[row] = Math.min(nearest[row], squares[row]);
            }
        }
        double[] total = new double[rows];
        for (double[] column : odds) {
            for (int row = 0; row < rows; row++) {
                column[row] -= nearest[row];
            }
            Exponentials.exp(-0.5, column, rows);
            for (int row = 0; row < rows; row++) {
                total[row] += column[row];
            }
        }
        for (int row = 0; row < rows; row++) {
            int k = 0;
            for (double left = random.nextDouble() * total[row]; k < COMPONENTS - 1 && left >= odds[k][row]; k++) {
                left -= odds[k][row];
            }
            component[row] = k;
        }
    }

    private double gamma(double shape) {
        return AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1).sample();
    }
}
