package tauflow.model;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.api.Internal;
import tauflow.kernel.BlockKernels;
import tauflow.random.Key;
import tauflow.random.Pool;

/** One posterior draw of the distribution of a continuous response's errors, in the response's units. */
@Internal
public interface ErrorLaw {
    static ErrorLaw of(Likelihood likelihood, ModelDraw draw) {
        return likelihood.mixture() ? NormalMixture.of(draw) : symmetric(likelihood, draw.sigma());
    }

    static ErrorLaw symmetric(Likelihood likelihood, double sigma) {
        return new Symmetric(sigma, likelihood.degreesOfFreedom());
    }

    /** What a model adds to its function, so that the errors have a mean of zero. */
    default double centre() {
        return 0;
    }

    /** An error on the scale that the model checks hold against t, or the standard normal. */
    double standardised(double error);

    /** Writes a block's values plus errors. {@code noise} is overwritten. */
    void add(float[] to, Key key, float[] noise, float[] out);

    /** Up to a constant that all draws of one likelihood share. */
    double logDensity(double error);

    ContinuousSampler sampler(UniformRandomProvider random);

    /** Student's t, or the normal for infinite degrees of freedom. */
    final class Symmetric implements ErrorLaw {
        private final double sigma;
        private final double logSigma;
        private final double degreesOfFreedom;

        Symmetric(double sigma, double degreesOfFreedom) {
            this.sigma = sigma;
            this.degreesOfFreedom = degreesOfFreedom;
            logSigma = StrictMath.log(sigma);
        }

        @Override
        public double standardised(double error) {
            return error / sigma;
        }

        @Override
        public void add(float[] to, Key key, float[] noise, float[] out) {
            Pool.errors(degreesOfFreedom).fill(key, noise);
            BlockKernels.BEST.addScaled(noise, (float) sigma, to, out);
        }

        @Override
        public double logDensity(double error) {
            double square = error * error / (sigma * sigma);
            return -logSigma
                    - (Double.isInfinite(degreesOfFreedom)
                            ? square / 2
                            : (degreesOfFreedom + 1) / 2 * StrictMath.log1p(square / degreesOfFreedom));
        }

        @Override
        public ContinuousSampler sampler(UniformRandomProvider random) {
            ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
            if (Double.isInfinite(degreesOfFreedom)) {
                return () -> sigma * normal.sample();
            }
            ContinuousSampler chiSquared = AhrensDieterMarsagliaTsangGammaSampler.of(random, degreesOfFreedom / 2, 2);
            return () -> sigma * normal.sample() / Math.sqrt(chiSquared.sample() / degreesOfFreedom);
        }
    }
}
