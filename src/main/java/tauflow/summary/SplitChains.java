package tauflow.summary;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** The first and second halves of each chain, treated as chains of their own so that drift shows as disagreement. */
final class SplitChains {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private final double[][] halves;
    private final int length;

    private SplitChains(double[][] halves) {
        this.halves = halves;
        this.length = halves[0].length;
    }

    /** A chain of odd length loses its middle draw. */
    static SplitChains of(double[][] chains) {
        int whole = chains[0].length;
        return new SplitChains(Arrays.stream(chains)
                .flatMap(chain ->
                        Stream.of(Arrays.copyOf(chain, whole / 2), Arrays.copyOfRange(chain, whole - whole / 2, whole)))
                .toArray(double[][]::new));
    }

    SplitChains map(DoubleUnaryOperator change) {
        return new SplitChains(Arrays.stream(halves)
                .map(half -> Arrays.stream(half).map(change).toArray())
                .toArray(double[][]::new));
    }

    /** Blom's normal scores of the pooled ranks. Ties share their mean rank. */
    SplitChains normalScores() {
        double[] sorted = pooled().map(draw -> draw + 0.0).sorted().toArray();
        double[] scores = new double[sorted.length];
        int end = 0;
        while (end < sorted.length) {
            int start = end;
            while (end < sorted.length && sorted[end] == sorted[start]) {
                end++;
            }
            double rank = (start + 1 + end) / 2.0;
            // Rounded, since the library's last bits depend on the platform's logarithm.
            float score = (float) NORMAL.inverseCumulativeProbability((rank - 0.375) / (sorted.length + 0.25));
            Arrays.fill(scores, start, end, score);
        }
        return map(draw -> scores[Arrays.binarySearch(sorted, draw + 0.0)]);
    }

    double rhat() {
        double within = withinVariance();
        return constant() ? Double.NaN : Math.sqrt(totalVariance(within) / within);
    }

    double effectiveSize() {
        if (length < 3 || constant()) {
            return Double.NaN;
        }
        double within = withinVariance();
        double total = totalVariance(within);
        double[] correlation = Autocovariance.meanOf(halves);
        Arrays.setAll(correlation, lag -> lag == 0 ? 1 : 1 - (within - correlation[lag]) / total);
        double draws = (double) halves.length * length;
        return draws / Math.max(autocorrelationTime(correlation), 1 / StrictMath.log10(draws));
    }

    /** Geyer's initial monotone sequence over pairs of lags, ended with the next even lag to steady it. */
    private double autocorrelationTime(double[] correlation) {
        double sum = 0;
        double smallest = Double.POSITIVE_INFINITY;
        int lag = 0;
        while (lag + 5 < length && correlation[lag] + correlation[lag + 1] > 0) {
            smallest = Math.min(smallest, correlation[lag] + correlation[lag + 1]);
            sum += smallest;
            lag += 2;
        }
        if (lag == 0) {
            // No pair can be used. R's posterior package then counts half the draws.
            return 2;
        }
        boolean cutShort = correlation[lag] + correlation[lag + 1] >= 0;
        return 2 * sum - 1 + (cutShort ? correlation[lag] : Math.max(correlation[lag], 0));
    }

    private double withinVariance() {
        return Samples.mean(Arrays.stream(halves).mapToDouble(Samples::variance).toArray());
    }

    private double totalVariance(double within) {
        double[] means = Arrays.stream(halves).mapToDouble(Samples::mean).toArray();
        return within * (length - 1) / length + Samples.variance(means);
    }

    private boolean constant() {
        return pooled().allMatch(draw -> draw == halves[0][0]);
    }

    private DoubleStream pooled() {
        return Arrays.stream(halves).flatMapToDouble(Arrays::stream);
    }
}
