package tauflow.question;

import java.util.ArrayList;
import java.util.List;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.Question;

/**
 * What a question measures at each wave.
 *
 * @param target what τ measures
 * @param ofRegimes what each regime's own course is given in
 * @param ofContrasts likewise for each contrast, apart from its bounds
 * @param deathValue the outcome that the dead count as in a composite
 */
@Internal
public record Measures(Measure target, List<Measure> ofRegimes, List<Measure> ofContrasts, double deathValue) {
    /** The effect of first exposure has only its contrast among always-survivors. */
    static final Measures TARGET_ALONE = new Measures(Measure.ALWAYS_SURVIVORS, List.of(), List.of(), Double.NaN);

    static Measures of(Measure target, Question question, boolean binaryOutcome) {
        boolean event = target == Measure.RISK;
        boolean survivors = target == Measure.ALWAYS_SURVIVORS;
        List<Measure> own = new ArrayList<>(event ? List.of(Measure.RISK, Measure.EVENT_FREE) : List.of(Measure.ALIVE));
        addIf(event && question.competing() == Question.Competing.KEPT, own, Measure.DEATH_FIRST);
        addIf(survivors, own, Measure.MEAN);
        addIf(survivors && question.deathValue().isPresent(), own, Measure.COMPOSITE);
        own.add(Measure.RESTRICTED_MEAN_TIME);

        List<Measure> contrasts = new ArrayList<>(own);
        contrasts.replaceAll(measure -> measure == Measure.MEAN ? Measure.SURVIVORS : measure);
        addIf(!event, contrasts, Measure.ALIVE_RATIO);
        addIf(binaryOutcome, contrasts, Measure.RISK_RATIO);
        addIf(survivors, contrasts, Measure.ALWAYS_SURVIVORS, Measure.ALIVE_UNDER_BOTH);
        return new Measures(target, own, contrasts, question.deathValue().orElse(Double.NaN));
    }

    /** Whether a measure has a value at every wave, and not only at those with an outcome. */
    public boolean atEveryWave(Measure measure) {
        return switch (measure) {
            case ALIVE, ALIVE_RATIO, RESTRICTED_MEAN_TIME, MONOTONICITY, MORTALITY_CONFOUNDING -> true;
            case RISK_RATIO -> target == Measure.ALIVE;
            default -> false;
        };
    }

    private static void addIf(boolean wanted, List<Measure> list, Measure... measures) {
        if (wanted) {
            list.addAll(List.of(measures));
        }
    }
}
