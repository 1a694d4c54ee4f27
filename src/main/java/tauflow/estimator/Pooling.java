package tauflow.estimator;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tauflow.causal.ModelOptions;
import tauflow.cohort.Cohort;
import tauflow.cohort.Status;
import tauflow.error.UsageException;
import tauflow.estimand.Estimand;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Step;

/** Decides whether one model a variable serves all the waves after baseline. */
final class Pooling {
    private static final int MANY_WAVES = 6;
    /** With fewer events a wave than this, a wave's own model is mostly its prior. */
    private static final int FEW_EVENTS = 50;

    private static final int DEFAULT_HISTORY = 2;

    private Pooling() {}

    /** How many earlier waves pooled models see; 0 if each wave has models of its own. */
    static int history(Cohort cohort, ModelOptions options, Estimand estimand) {
        boolean effectForest = options.outcome().builtForTheEffect();
        if (effectForest && options.poolWaves() == ModelOptions.PoolWaves.ALWAYS) {
            throw new UsageException(
                    options.outcome().setting()
                            + " is fitted wave by wave, so it cannot be used with model.pool_waves: true; leave out one of them");
        }
        boolean pooled = switch (options.poolWaves()) {
            case ALWAYS -> true;
            case NEVER -> false;
            case AUTO -> !effectForest && helps(cohort, estimand.lastWave());
            case UNSET -> !effectForest && estimand.poolsByDefault() && helps(cohort, estimand.lastWave());
        };
        return pooled && estimand.lastWave() > 1 ? options.history().orElse(DEFAULT_HISTORY) : 0;
    }

    /** Earlier outcomes would carry what earlier exposure did. Where there are none, a short history loses it. */
    static List<String> warnings(ModelOptions options, int history, BlockLayout layout, Estimand estimand) {
        long exposures = IntStream.rangeClosed(estimand.from(), layout.lastWave())
                .filter(j -> layout.measured(layout.wave(j).exposure()))
                .count();
        long outcomes = IntStream.rangeClosed(1, layout.lastWave())
                .filter(j -> layout.measured(layout.wave(j).outcome()))
                .count();
        int seen = history + (layout.precedes(Step.EXPOSURE, Step.OUTCOME) ? 1 : 0);
        return history == 0 || options.history().isPresent() || outcomes != 1 || exposures <= seen
                ? List.of()
                : List.of("the outcome is measured once, and its pooled model sees only the last " + seen + " of the "
                        + exposures
                        + " exposures that are set, so the earlier ones act only through the confounders. If duration matters in itself, set model.history: "
                        + layout.lastWave() + ", or model.pool_waves: false");
    }

    private static boolean helps(Cohort cohort, int lastWave) {
        boolean survival = cohort.wave(0).outcome().name().isEmpty();
        IntPredicate event = p -> survival
                ? cohort.wave(lastWave).status()[p] == Status.DEAD
                : IntStream.rangeClosed(1, lastWave)
                        .anyMatch(j -> cohort.wave(j).outcome().values()[p] == 1);
        return lastWave >= MANY_WAVES
                || ((survival || cohort.protocol().event()) && cohort.where(event).length < FEW_EVENTS * lastWave);
    }
}
