package tauflow;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** Pearson's test of counts against probabilities. */
public final class GoodnessOfFit {
    private GoodnessOfFit() {}

    /** The p-value, with cells that expect under 10 pooled into one. */
    public static double pValue(long[] counts, double[] probabilities) {
        long total = Arrays.stream(counts).sum();
        double statistic = 0;
        int cells = 0;
        double rareExpected = 0;
        long rareCount = 0;
        for (int k = 0; k < counts.length; k++) {
            double expected = total * probabilities[k];
            if (expected < 10) {
                rareExpected += expected;
                rareCount += counts[k];
            } else {
                statistic += Math.pow(counts[k] - expected, 2) / expected;
                cells++;
            }
        }
        if (rareExpected > 0 || rareCount > 0) {
            statistic += Math.pow(rareCount - rareExpected, 2) / rareExpected;
            cells++;
        }
        return ChiSquaredDistribution.of(cells - 1).survivalProbability(statistic);
    }

    public static double uniformPValue(long[] counts) {
        double[] equal = new double[counts.length];
        Arrays.fill(equal, 1.0 / counts.length);
        return pValue(counts, equal);
    }
}
