package tauflow.estimand.checks;

import java.util.Arrays;
import tauflow.causal.Checks;
import tauflow.law.Law;
import tauflow.law.block.Field;
import tauflow.law.block.ObservedPeople;
import tauflow.law.block.Scratch;

/** One model's standardised residuals at a wave, in fine bins, which spares a sort. Empty if the model has no errors. */
final class ResidualHistogram {
    private static final int BINS_A_SIGMA = 32;
    private static final int FURTHEST_SIGMAS = 16;

    private final int[] counts = new int[2 * FURTHEST_SIGMAS * BINS_A_SIGMA];
    private int farOut;

    /** A residual beyond {@code far}, on either side, counts as far out. */
    ResidualHistogram(ObservedPeople observed, int wave, Field field, Law.Mean model, double far) {
        if (model.sigma() == 0) {
            return;
        }
        float[] mean = Scratch.column();
        observed.forEachBlock(wave, (block, people) -> {
            model.surface().evaluate(block, mean);
            for (int i = 0; i < people.length; i++) {
                if (!Double.isNaN(field.column().values()[people[i]])) {
                    double residual = model.errors().standardised(block[field.feature()][i] - mean[i]);
                    int bin = (int) ((residual + FURTHEST_SIGMAS) * BINS_A_SIGMA);
                    counts[Math.max(0, Math.min(counts.length - 1, bin))]++;
                    farOut += Math.abs(residual) > far ? 1 : 0;
                }
            }
        });
    }

    int people() {
        return Arrays.stream(counts).sum();
    }

    int farOut() {
        return farOut;
    }

    /** At {@link Checks#residualProbabilities}. */
    double[] quantiles() {
        int people = people();
        double[] quantiles = Checks.residualProbabilities(people);
        int bin = 0;
        int below = 0;
        for (int k = 0; k < quantiles.length; k++) {
            double rank = quantiles[k] * people;
            while (below + counts[bin] < rank) {
                below += counts[bin++];
            }
            quantiles[k] = (bin + (rank - below) / counts[bin]) / BINS_A_SIGMA - FURTHEST_SIGMAS;
        }
        return quantiles;
    }
}
