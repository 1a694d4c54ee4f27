package tauflow.causal;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** The names and meanings of the model checks in a {@link DrawResult}. */
public final class Checks {
    /** Half the squared difference between τ and τ on other pseudo-people. Its mean is their share of τ's variance. */
    public static final String NOISE = "noise";
    /** How many pseudo-people a draw has, where the run found that for itself. */
    public static final String PSEUDO_PEOPLE = "pseudo_people";

    /** The simulated value of each of {@link Outline#naturalCourse}. */
    public static final String NATURAL_COURSE = "natural_course";

    /** The imputed values' side of each of {@link Outline#imputed}. */
    public static final String IMPUTED = "imputed";

    /**
     * Followed by a continuous confounder's name. Four sums over the waves: the {@link #skew} of its values less that of
     * its model's, times the people; the people who have that; the residuals that are far out; and all residuals.
     */
    public static final String CONFOUNDER_RESIDUALS = "confounder_residuals/";

    /** Nothing is published about fewer people than this. */
    public static final int FEWEST_PEOPLE = 5;

    public static final int PROPENSITY_BINS = 25;
    /** A residual counts as far out where its assumed distribution leaves this share beyond it, over both tails. */
    public static final double TAIL_SHARE = 0.002;

    private static final double[] PROBABILITIES = {
        0.005, 0.01, 0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975, 0.99, 0.995
    };

    private Checks() {}

    /** The share of one group's propensities in each of equal bins from 0 to 1. */
    public static String propensity(int wave, boolean exposed) {
        return "propensity/" + wave + (exposed ? "/exposed" : "/unexposed");
    }

    /** A model's use of each predictor, by its place in {@link Outline#models}. */
    public static String usage(int model) {
        return "usage/" + model;
    }

    /** The outcome's residuals in units of σ, at {@link #residualProbabilities}. */
    public static String residuals(int wave) {
        return "residuals/" + wave;
    }

    /** The share of the outcome's residuals that are far out. */
    public static String residualTail(int wave) {
        return "residual_tail/" + wave;
    }

    public static double[] residualProbabilities(int people) {
        return Arrays.stream(PROBABILITIES)
                .filter(p -> Math.min(p, 1 - p) * people >= FEWEST_PEOPLE)
                .toArray();
    }

    /**
     * The skew of the 5% and 95% quantiles about the median, from -1 to 1. NaN where too few people give those.
     *
     * @param quantiles at {@link #residualProbabilities}
     */
    public static double skew(double[] quantiles) {
        int low = Arrays.binarySearch(PROBABILITIES, 0.05) - (PROBABILITIES.length - quantiles.length) / 2;
        if (low < 0) {
            return Double.NaN;
        }
        double high = quantiles[quantiles.length - 1 - low];
        return (high + quantiles[low] - 2 * quantiles[quantiles.length / 2]) / (high - quantiles[low]);
    }

    /** A quantile of the assumed errors, in units of σ. Under a mixture, residuals are given as normal scores. */
    public static double errorQuantile(ModelOptions options, double probability) {
        return (float)
                (options.errors() == ModelOptions.Errors.T
                        ? TDistribution.of(options.degreesOfFreedom()).inverseCumulativeProbability(probability)
                        : NormalDistribution.of(0, 1).inverseCumulativeProbability(probability));
    }
}
