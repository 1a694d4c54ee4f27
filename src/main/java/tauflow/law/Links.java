package tauflow.law;

import org.apache.commons.statistics.distribution.NormalDistribution;
import tauflow.api.Internal;
import tauflow.kernel.BlockKernels;
import tauflow.model.Link;

/** From a binary model's scale to probabilities. None is ever exactly 0, so that ratios of them are defined. */
@Internal
public final class Links {
    /** A value at which either link gives a probability of 1, to single precision. */
    public static final double CERTAIN = 30;

    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private Links() {}

    public static void probabilities(Link link, float[] latent, float[] out) {
        if (link == Link.PROBIT) {
            BlockKernels.BEST.normalCdf(latent, out);
        } else {
            for (int i = 0; i < out.length; i++) {
                out[i] = (float) logistic(Math.max(-CERTAIN, latent[i]));
            }
        }
    }

    public static double probability(Link link, double latent) {
        // Rounded, since the library's last bits depend on the platform's exponential.
        return link == Link.PROBIT ? (float) NORMAL.cumulativeProbability(latent) : logistic(latent);
    }

    private static double logistic(double latent) {
        return 1 / (1 + StrictMath.exp(-latent));
    }
}
