package tauflow.results;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.summary.Estimate;

/** Each regime's course, and each contrast with the reference. */
public final class RegimeResults {
    private static final Pattern ASSIGNMENT = Pattern.compile("at wave \\d+, ([^;]+?) is ([^;]+)");

    private RegimeResults() {}

    /** What to call a regime: its name, unless that is only the value that it assigns. */
    public static String title(String name, String words) {
        Matcher assigned = ASSIGNMENT.matcher(words);
        return assigned.matches() && assigned.group(2).equals(name) ? assigned.group(1) + " = " + name : name;
    }

    /** Whether a measure is listed under its own key, and is not a bound, a parameter or a check. */
    public static boolean listed(Measure measure) {
        return switch (measure) {
            case BOUND_LOW, BOUND_HIGH, OTHER_STRATA, MONOTONICITY, MORTALITY_CONFOUNDING, CHANGED, UNSUPPORTED ->
                false;
            default -> true;
        };
    }

    /** Null where the measure does not apply at that wave. */
    public static @Nullable Estimate at(List<Measures> waves, int wave, Measure measure) {
        return waves.stream()
                .filter(one -> one.wave() == wave)
                .findFirst()
                .map(one -> one.get(measure))
                .orElse(null);
    }

    /**
     * One regime over the waves.
     *
     * @param words what the regime does
     */
    public record Course(String name, String words, List<Measures> waves, List<Support> support) {
        public String title() {
            return RegimeResults.title(name, words);
        }
    }

    /** Its measures are the regime's less the reference's, or for a ratio, over it. */
    public record Contrast(String regime, String reference, List<Measures> waves) {}

    /**
     * The estimates at one wave.
     *
     * @param estimates those that apply at this wave, by {@link Measure#key}
     */
    public record Measures(
            int wave,
            String label,
            @JsonAnyGetter @JsonAnySetter Map<String, Estimate> estimates,
            @Nullable EffectBounds bounds) {
        public @Nullable Estimate get(Measure measure) {
            return estimates.get(measure.key());
        }
    }

    /**
     * What the data hold of a regime at a wave where it sets the exposure.
     *
     * @param followers the people seen whose exposures so far were all the regime's
     * @param changed the share of living pseudo-people whose exposure it changed
     * @param unsupported the share whom it changed to an exposure that people like them almost never have
     * @param clusters those that the followers are in, where whole clusters share an exposure
     */
    public record Support(
            int wave,
            int followers,
            double changed,
            double unsupported,
            @Internal @Nullable Integer clusters) {
        public Support(int wave, int followers, double changed, double unsupported) {
            this(wave, followers, changed, unsupported, null);
        }
    }
}
