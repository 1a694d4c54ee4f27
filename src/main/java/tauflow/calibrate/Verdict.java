package tauflow.calibrate;

import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import tauflow.api.Internal;
import tauflow.compare.study.Performance;

/**
 * Whether an analysis finds a known truth, from best to worst.
 *
 * <p>All replicates share one cohort's outcomes, so part of each error is common to them all, and no number of
 * replicates averages it out. For a sound method that part is about half a posterior sd, so the limit is twice that. With
 * such a bias, and the rest of the posterior's variance between replicates, 95% intervals cover 87% of the time.
 */
@Internal
public enum Verdict {
    PASSES,
    TOO_FEW_REPLICATES,
    FAILS;

    /** The limits, in words. */
    public static final String RULE =
            "A test fails if its bias is clearly beyond 1 posterior sd, or its coverage clearly"
                    + " below 85%. It passes if its bias is clearly within 1 sd, and its coverage is at least 85% and clearly"
                    + " above 70%. Clearly means by a one-sided test at 5%. All replicates share your cohort's outcomes, so even"
                    + " a sound method can keep a bias of about half an sd.";

    private static final double MOST_BIAS = 1;
    private static final double LEAST_COVERAGE = 0.85;
    /** No 20 replicates can show that coverage is above 85% if one of them misses, so a pass rules out less. */
    private static final double POOR_COVERAGE = 0.70;

    private static final double LEVEL = 0.05;

    /** @param performance of at least two replicates */
    static Verdict of(Performance performance) {
        int count = performance.replicates();
        double bias = Math.abs(performance.bias().value()) / performance.posteriorSd();
        double doubt = TDistribution.of(count - 1.0).inverseSurvivalProbability(LEVEL)
                * performance.bias().error()
                / performance.posteriorSd();
        double coverage = performance.coverage().value();
        int covered = (int) Math.round(coverage * count);
        if (bias - doubt > MOST_BIAS
                || BinomialDistribution.of(count, LEAST_COVERAGE).cumulativeProbability(covered) < LEVEL) {
            return FAILS;
        }
        boolean covers = coverage >= LEAST_COVERAGE
                && BinomialDistribution.of(count, POOR_COVERAGE).survivalProbability(covered - 1) < LEVEL;
        return covers && bias + doubt < MOST_BIAS ? PASSES : TOO_FEW_REPLICATES;
    }

    public String label() {
        return switch (this) {
            case PASSES -> "passes";
            case TOO_FEW_REPLICATES -> "too few replicates to tell";
            case FAILS -> "fails";
        };
    }
}
