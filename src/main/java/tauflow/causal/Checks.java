package tauflow.causal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import tauflow.model.ModelDraw;
import tauflow.random.Key;

/** The model checks of one posterior draw. They are costly and need little precision, so few draws get them. */
public final class Checks {
    /** Half the squared difference between τ and τ on other pseudo-people. Its mean is their share of τ's variance. */
    public static final String NOISE = "noise";
    /** The simulated value of each of {@link Outline#naturalCourse}. */
    public static final String NATURAL_COURSE = "natural_course";

    /** Nothing is published about fewer people than this. */
    public static final int FEWEST_PEOPLE = 5;

    public static final int PROPENSITY_BINS = 25;
    /** A residual counts as far out where its assumed distribution leaves this share beyond it, over both tails. */
    public static final double TAIL_SHARE = 0.002;

    /** Beyond this many predictors over all models, their use would not fit in a record, and is left out. */
    private static final int MOST_USES = 50_000;

    private static final int CHECKED_DRAWS = 100;
    private static final double[] PROBABILITIES = {
        0.005, 0.01, 0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975, 0.99, 0.995
    };
    private static final int BINS_A_SIGMA = 32;
    private static final int FURTHEST_SIGMAS = 16;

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

    /** A quantile of the assumed errors, in units of σ. */
    public static double errorQuantile(ModelOptions options, double probability) {
        return (float)
                (options.errors() == ModelOptions.Errors.T
                        ? TDistribution.of(options.degreesOfFreedom()).inverseCumulativeProbability(probability)
                        : NormalDistribution.of(0, 1).inverseCumulativeProbability(probability));
    }

    static boolean due(Sampling sampling, int chain, int draw) {
        return draw % Math.max(1, sampling.draws() / CHECKED_DRAWS) == 0 && (draw > 0 || chain < CHECKED_DRAWS);
    }

    static Map<String, double[]> of(Plan plan, Simulation simulation, List<ModelDraw> draws, double tau, Key key) {
        Map<String, double[]> checks = new TreeMap<>();
        Specification specification = plan.specification();
        double again = simulation
                .run(
                        List.of(specification.sensitivity()),
                        specification.sampling().pseudoPeople(),
                        Purpose.REPLICATE)
                .get(0)
                .tau();
        checks.put(NOISE, new double[] {(tau - again) * (tau - again) / 2});
        Law natural = simulation.law(Regime.NATURAL);
        checks.put(NATURAL_COURSE, plan.naturalCourse().simulate(plan, natural, key));
        int uses = plan.regressions().stream()
                .mapToInt(model -> model.question().predictors().size())
                .sum();
        for (int model = 0; model < draws.size() && uses <= MOST_USES; model++) {
            checks.put(usage(model), plan.regressions().get(model).usage(draws));
        }
        for (int wave : plan.partingWaves()) {
            addPropensities(plan, simulation.law(Regime.NEVER), wave, checks);
        }
        for (int wave : plan.contrasts().waves()) {
            if (!plan.binaryOutcome() && natural.outcome(wave).sigma() > 0) {
                addResiduals(plan, natural, wave, checks);
            }
        }
        return checks;
    }

    private static void addPropensities(Plan plan, Law law, int wave, Map<String, double[]> checks) {
        double[][] counts = new double[2][PROPENSITY_BINS];
        plan.observed()
                .propensities(
                        wave,
                        law,
                        (exposed, p) ->
                                counts[exposed ? 1 : 0][Math.min(PROPENSITY_BINS - 1, (int) (p * PROPENSITY_BINS))]++);
        for (int group = 0; group < 2; group++) {
            double people = Arrays.stream(counts[group]).sum();
            if (people >= FEWEST_PEOPLE) {
                checks.put(
                        propensity(wave, group == 1),
                        Arrays.stream(counts[group])
                                .map(count -> count / people)
                                .toArray());
            }
        }
    }

    /** Quantiles from a fine histogram, which spares a sort of every residual. */
    private static void addResiduals(Plan plan, Law natural, int wave, Map<String, double[]> checks) {
        double farOut = errorQuantile(plan.specification().model(), 1 - TAIL_SHARE / 2);
        int[] counts = new int[2 * FURTHEST_SIGMAS * BINS_A_SIGMA];
        int[] tail = {0};
        plan.observed().residuals(wave, natural, residual -> {
            counts[Math.max(0, Math.min(counts.length - 1, (int) ((residual + FURTHEST_SIGMAS) * BINS_A_SIGMA)))]++;
            tail[0] += Math.abs(residual) > farOut ? 1 : 0;
        });
        int people = Arrays.stream(counts).sum();
        double[] quantiles = residualProbabilities(people);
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
            checks.put(residuals(wave), quantiles);
            checks.put(residualTail(wave), new double[] {(double) tail[0] / people});
        }
    }
}
