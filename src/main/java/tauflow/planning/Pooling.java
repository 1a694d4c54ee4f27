package tauflow.planning;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tauflow.causal.ModelOptions;
import tauflow.cohort.Cohort;
import tauflow.cohort.Status;
import tauflow.error.UsageException;
import tauflow.question.Comparison;

/** Decides whether each variable has one pooled model for all the waves after baseline. */
final class Pooling {
    private static final int MANY_WAVES = 6;
    /** With fewer events a wave than this, a wave's own model is mostly its prior. */
    private static final int FEW_EVENTS = 50;

    private static final int DEFAULT_HISTORY = 2;

    private Pooling() {}

    /** How many earlier measurements of each variable pooled models see. */
    static int history(ModelOptions options) {
        return options.history().orElse(DEFAULT_HISTORY);
    }

    static boolean pools(Cohort cohort, ModelOptions options, Comparison comparison) {
        boolean effectForest = options.outcome().builtForTheEffect();
        if (effectForest && options.poolWaves() == ModelOptions.PoolWaves.ALWAYS) {
            throw new UsageException(
                    options.outcome().setting()
                            + " is fitted wave by wave, so it cannot be used with model.pool_waves: true; leave out one of them");
        }
        boolean pooled = switch (options.poolWaves()) {
            case ALWAYS -> true;
            case NEVER -> false;
            case AUTO -> !effectForest && helps(cohort, comparison.lastWave());
            case UNSET ->
                !effectForest
                        && (cohort.clustered() || !comparison.averagesWaves())
                        && helps(cohort, comparison.lastWave());
        };
        return pooled && comparison.lastWave() > 1;
    }

    /** Why an analysis that {@link #pools} does so. */
    static String reason(Cohort cohort, ModelOptions options, int lastWave) {
        if (options.poolWaves() == ModelOptions.PoolWaves.ALWAYS) {
            return "model.pool_waves is true";
        }
        return cohort.clustered()
                ? "a cluster keeps its intercept from wave to wave"
                : lastWave >= MANY_WAVES
                        ? "there are " + MANY_WAVES + " or more waves after baseline"
                        : "there are under " + FEW_EVENTS + " events a wave";
    }

    /** Warns if the history is truncated by default, which happens only under the paper preset. */
    static List<String> warnings(ModelOptions options, boolean pooled, int lastWave) {
        return pooled && options.history().isEmpty() && lastWave > DEFAULT_HISTORY
                ? List.of(
                        "the pooled models see only each variable's last " + DEFAULT_HISTORY
                                + " measurements. Older ones can confound the exposure, and older exposures can have effects of their own; set model.history: all, or model.preset: recommended")
                : List.of();
    }

    private static boolean helps(Cohort cohort, int lastWave) {
        boolean survival = cohort.wave(0).outcomes().get(0).name().isEmpty();
        IntPredicate event = p -> survival
                ? cohort.wave(lastWave).status()[p] == Status.DEAD
                : IntStream.rangeClosed(1, lastWave)
                        .anyMatch(j -> cohort.wave(j).outcome().values()[p] == 1);
        return cohort.clustered()
                || lastWave >= MANY_WAVES
                || ((survival || cohort.protocol().event()) && cohort.where(event).length < FEW_EVENTS * lastWave);
    }
}
