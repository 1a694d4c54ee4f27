package tauflow.estimand.checks;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Checks;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.Sampling;
import tauflow.estimand.Simulation;
import tauflow.law.Law;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;
import tauflow.law.fit.ModelTable;
import tauflow.model.ModelDraw;

/** The model checks of one posterior draw. They are costly and need little precision, so few draws get them. */
@Internal
public final class ModelChecks {
    /** Beyond this many predictors over all models, their use would not fit in a record, and is left out. */
    private static final int MOST_USES = 50_000;

    private static final int CHECKED_DRAWS = 100;
    private static final int BINS_A_SIGMA = 32;
    private static final int FURTHEST_SIGMAS = 16;

    private ModelChecks() {}

    public static boolean due(Sampling sampling, int chain, int draw) {
        return draw % Math.max(1, sampling.draws() / CHECKED_DRAWS) == 0 && (draw > 0 || chain < CHECKED_DRAWS);
    }

    public static void addUsage(ModelTable models, List<ModelDraw> draws, Map<String, double[]> checks) {
        List<Outline.Fit> fits = models.outline();
        if (fits.stream().mapToInt(fit -> fit.predictors().size()).sum() <= MOST_USES) {
            IntStream.range(0, fits.size())
                    .forEach(model -> checks.put(Checks.usage(model), models.usage(model, draws)));
        }
    }

    /** Quantiles from a fine histogram, which spares a sort of every residual. */
    public static void addResiduals(
            Simulation simulation, ModelOptions options, int wave, Map<String, double[]> checks) {
        Law.Mean outcome = simulation.law().outcome(wave);
        Field field = simulation.simulator().layout().wave(wave).outcome();
        if (outcome.sigma() == 0) {
            return;
        }
        double farOut = Checks.errorQuantile(options, 1 - Checks.TAIL_SHARE / 2);
        int[] counts = new int[2 * FURTHEST_SIGMAS * BINS_A_SIGMA];
        int[] tail = {0};
        float[] mean = Scratch.column();
        simulation.observed().forEachBlock(wave, (block, people) -> {
            outcome.surface().evaluate(block, mean);
            for (int i = 0; i < people.length; i++) {
                if (!Double.isNaN(field.column().values()[people[i]])) {
                    double residual = outcome.errors().standardised(block[field.feature()][i] - mean[i]);
                    counts[
                            Math.max(0, Math.min(counts.length - 1, (int)
                                    ((residual + FURTHEST_SIGMAS) * BINS_A_SIGMA)))]++;
                    tail[0] += Math.abs(residual) > farOut ? 1 : 0;
                }
            }
        });
        int people = Arrays.stream(counts).sum();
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
        if (quantiles.length > 0) {
            checks.put(Checks.residuals(wave), quantiles);
            checks.put(Checks.residualTail(wave), new double[] {(double) tail[0] / people});
        }
    }
}
