package tauflow.estimand.checks;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import tauflow.api.Internal;
import tauflow.causal.Checks;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.Sampling;
import tauflow.estimand.sums.Simulation;
import tauflow.law.Confounder;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;
import tauflow.law.fit.ModelTable;
import tauflow.model.ModelDraw;
import tauflow.random.Key;

/** The model checks of one posterior draw. They are costly and need little precision, so few draws get them. */
@Internal
public final class ModelChecks {
    /** Beyond this many predictors over all models, their use would not fit in a record, and is left out. */
    private static final int MOST_USES = 50_000;

    private static final int CHECKED_DRAWS = 100;
    private static final double FAR_OUT = 1 - Checks.TAIL_SHARE / 2;

    private ModelChecks() {}

    /**
     * The checks are repeated, as any draws up to a checkpoint may later be discarded as burn-in. Where the kept draws
     * double with the chains, so does the gap between checks.
     */
    public static boolean due(Sampling sampling, int chain, int draw) {
        int place = draw % sampling.drawsIn(chain);
        int widening = sampling.finds(Sampling.Amount.DRAWS)
                ? Math.max(1, 2 * Integer.highestOneBit(draw / sampling.drawsIn(chain)))
                : 1;
        return place % (widening * Math.max(1, sampling.draws() / CHECKED_DRAWS)) == 0
                && (place > 0 || chain < CHECKED_DRAWS);
    }

    public static void addUsage(ModelTable models, List<ModelDraw> draws, Map<String, double[]> checks) {
        List<Outline.Fit> fits = models.outline();
        if (fits.stream().mapToInt(fit -> fit.predictors().size()).sum() <= MOST_USES) {
            IntStream.range(0, fits.size())
                    .forEach(model -> checks.put(Checks.usage(model), models.usage(model, draws)));
        }
    }

    public static void addResiduals(
            Simulation simulation, ModelOptions options, int wave, Map<String, double[]> checks) {
        Field field = simulation.outcome().at(wave);
        ResidualHistogram residuals = new ResidualHistogram(
                simulation.observed(),
                wave,
                field,
                simulation.law().outcome(simulation.outcome(), wave),
                Checks.errorQuantile(options, FAR_OUT));
        double[] quantiles = residuals.quantiles();
        if (quantiles.length > 0) {
            checks.put(Checks.residuals(wave), quantiles);
            checks.put(Checks.residualTail(wave), new double[] {(double) residuals.farOut() / residuals.people()});
        }
    }

    /** Every confounder's model meets every person here, so a chain's first draw alone should have it. */
    public static void addConfounderResiduals(Simulation simulation, Map<String, double[]> checks) {
        // Errors are t for the outcome alone.
        double far = NormalDistribution.of(0, 1).inverseCumulativeProbability(FAR_OUT);
        for (int wave = 1; wave <= simulation.layout().lastWave(); wave++) {
            for (Confounder confounder : simulation.law().confounders(wave)) {
                if (confounder instanceof Confounder.Continuous number) {
                    ResidualHistogram residuals =
                            new ResidualHistogram(simulation.observed(), wave, number.field(), number.mean(), far);
                    double[] sums = checks.computeIfAbsent(
                            Checks.CONFOUNDER_RESIDUALS
                                    + number.field().column().name(),
                            key -> new double[4]);
                    double skew = skewMissed(simulation, wave, number);
                    if (!Double.isNaN(skew)) {
                        sums[0] += skew * residuals.people();
                        sums[1] += residuals.people();
                    }
                    sums[2] += residuals.farOut();
                    sums[3] += residuals.people();
                }
            }
        }
    }

    /** Trees give extreme values leaves of their own, which hides skew from the residuals but not from new values. */
    private static double skewMissed(Simulation simulation, int wave, Confounder.Continuous confounder) {
        Field field = confounder.field();
        Key key = simulation.key().and("confounder check").and(wave).and(field.feature());
        DoubleStream.Builder observed = DoubleStream.builder();
        DoubleStream.Builder replicated = DoubleStream.builder();
        float[] mean = Scratch.column();
        float[] noise = Scratch.column();
        float[] drawn = Scratch.column();
        simulation.observed().forEachBlock(wave, (block, people) -> {
            confounder.mean().surface().evaluate(block, mean);
            confounder.mean().addNoise(mean, key.and(people[0]), noise, drawn);
            for (int i = 0; i < people.length; i++) {
                if (!Double.isNaN(field.column().values()[people[i]])) {
                    observed.add(block[field.feature()][i]);
                    replicated.add(drawn[i]);
                }
            }
        });
        return skew(observed) - skew(replicated);
    }

    private static double skew(DoubleStream.Builder values) {
        double[] sorted = values.build().sorted().toArray();
        return Checks.skew(DoubleStream.of(Checks.residualProbabilities(sorted.length))
                .map(p -> sorted[(int) (p * sorted.length)])
                .toArray());
    }
}
