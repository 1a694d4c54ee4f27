package tauflow.report.tables;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;
import tauflow.summary.Estimate;

/** What a reader is told that each measure of a regime or a contrast is, and how it is rounded. */
@Internal
public record MeasureNames(SummaryView result) {
    public static boolean ratio(Measure measure) {
        return measure == Measure.ALIVE_RATIO || measure == Measure.RISK_RATIO;
    }

    /** A ratio's mean may be swayed by a few draws, so it is given by its median. */
    public String centre(Measure measure, Estimate estimate) {
        return Sentences.fixed(ratio(measure) ? estimate.median() : estimate.mean(), decimals(measure));
    }

    public String interval(Measure measure, Estimate estimate) {
        return Sentences.interval(estimate, decimals(measure));
    }

    public String figures(Measure measure, @Nullable Estimate estimate, boolean withInterval) {
        if (estimate == null) {
            return "";
        }
        return centre(measure, estimate)
                + (withInterval && Double.isFinite(estimate.mean()) ? " (" + interval(measure, estimate) + ")" : "");
    }

    private int decimals(Measure measure) {
        if (ratio(measure)) {
            return 2;
        }
        return switch (measure) {
            case ALIVE, ALIVE_UNDER_BOTH, RISK, EVENT_FREE, DEATH_FIRST ->
                Math.max(3, measure == result.comparison().target() ? result.decimals() : 0);
            case RESTRICTED_MEAN_TIME -> 2;
            default -> result.decimals();
        };
    }

    public String of(Measure measure) {
        Measure target = result.comparison().target();
        String quantity = Sentences.capital(result.measure());
        boolean anyDeath = result.cohort().anyDeath();
        return switch (measure) {
            case ALIVE ->
                "Chance of being alive" + (result.comparison().withinOverlap() ? " and within the overlap" : "");
            case MEAN, SURVIVORS -> quantity + (anyDeath ? ", survivors" : "");
            case ALWAYS_SURVIVORS -> quantity + (anyDeath ? ", alive either way" : "");
            case ALIVE_UNDER_BOTH -> "Share alive either way";
            case COMPOSITE ->
                quantity + ", the dead at "
                        + Sentences.exact(requireNonNull(result.comparison().deathValue()));
            case RISK -> quantity;
            case EVENT_FREE -> "Alive and event-free";
            case DEATH_FIRST -> "Risk of dying first";
            case RESTRICTED_MEAN_TIME -> target == Measure.RISK ? "Mean waves event-free" : "Mean waves alive";
            case ALIVE_RATIO -> "Survival ratio";
            case RISK_RATIO -> target == Measure.ALIVE ? "Risk ratio of death" : "Risk ratio";
            default -> Sentences.capital(measure.key().replace('_', ' '));
        };
    }

    /** In a contrast, where most are differences. */
    public String ofContrast(Measure measure) {
        String name = of(measure);
        return difference(measure)
                ? "Difference in " + Character.toLowerCase(name.charAt(0)) + name.substring(1)
                : name;
    }

    public static boolean difference(Measure measure) {
        return !ratio(measure) && measure != Measure.ALIVE_UNDER_BOTH;
    }
}
