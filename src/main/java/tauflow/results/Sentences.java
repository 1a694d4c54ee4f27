package tauflow.results;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Outline;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.summary.Estimate;

/** Results in words. */
public final class Sentences {
    private Sentences() {}

    static String estimand(Specification specification, Description description) {
        Outline outline = description.outline();
        return "The effect on " + (outline.binaryOutcome() ? "the risk of " : "mean ") + outline.outcome() + " of "
                + contrast(specification, outline) + ", " + when(specification, outline) + ", among "
                + who(specification, outline) + ".";
    }

    static String answer(
            Specification specification,
            Description description,
            Estimate tau,
            double negative,
            @Nullable Estimate riskRatio) {
        Outline outline = description.outline();
        int decimals = decimals(tau.sd());
        double probability = Math.max(negative, 1 - negative);
        String sure = tau.sd() == 0
                ? ""
                : " The posterior probability that the effect is " + (negative >= 0.5 ? "negative" : "positive")
                        + " is " + (probability > 0.99 ? "over 99%" : percent(probability)) + ".";
        String ratio = riskRatio == null
                ? ""
                : " The risk ratio is " + fixed(riskRatio.median(), 2) + " (" + interval(riskRatio, 2) + ").";
        return "Among " + who(specification, outline) + ", " + contrast(specification, outline) + " changes "
                + (outline.binaryOutcome() ? "the risk of " : "mean ") + outline.outcome() + " "
                + when(specification, outline) + " by "
                + fixed(tau.mean(), decimals) + " (95% credible interval " + interval(tau, decimals) + "; "
                + String.format(
                        Locale.ROOT, "%,d", description.cohort().path("people").asInt()) + " people)." + ratio + sure
                + " " + assumptions(specification.sensitivity()) + survivorsAlike(specification, outline);
    }

    private static String who(Specification specification, Outline outline) {
        return "people" + (outline.surveyWeighted() ? " in the weighted population" : "")
                + " who would be alive either way"
                + (specification.overlap() == Specification.Overlap.RESTRICT
                        ? " and whose chance of exposure is one seen in both groups"
                        : "");
    }

    private static String contrast(Specification specification, Outline outline) {
        return "becoming exposed (" + outline.exposure() + ")"
                + (specification.onset().isPresent()
                        ? " at wave " + specification.onset().getAsInt() + " rather than never"
                        : " rather than staying unexposed");
    }

    private static String when(Specification specification, Outline outline) {
        List<Integer> waves =
                outline.contrasts().stream().map(Outline.Contrast::wave).toList();
        int first = waves.get(0);
        int last = waves.get(waves.size() - 1);
        if (waves.size() == 1) {
            return "at wave " + first;
        }
        String span = last - first + 1 == waves.size()
                ? first + " to " + last
                : waves.stream().map(String::valueOf).collect(Collectors.joining(", "));
        return specification.onset().isPresent()
                ? "averaged over waves " + span
                : "at the wave of onset (waves " + span + ")";
    }

    private static String assumptions(Sensitivity sensitivity) {
        List<String> set = Arrays.stream(Sensitivity.Parameter.values())
                .filter(sensitivity::sets)
                .map(Sensitivity.Parameter::key)
                .toList();
        return set.isEmpty()
                ? "This assumes no unmeasured confounding, dropout at random, and no excess of exposure among those who died."
                : "This rests on the values given to " + String.join(", ", set) + ".";
    }

    /** After the wave of onset the regimes' survival differs whatever u is, so a Δ left at zero is an assumption too. */
    private static String survivorsAlike(Specification specification, Outline outline) {
        int onset = specification.onset().orElse(Integer.MAX_VALUE);
        return outline.contrasts().stream().anyMatch(contrast -> contrast.wave() > onset)
                        && !specification.sensitivity().sets(Sensitivity.Parameter.SURVIVOR_DIFFERENCE)
                ? " It also assumes that, unexposed, people who would live only if unexposed have the same outcome as the rest."
                : "";
    }

    public static String interval(Estimate estimate, int decimals) {
        return fixed(estimate.lower(), decimals) + " to " + fixed(estimate.upper(), decimals);
    }

    /** Enough decimals to show an uncertainty to two significant figures. */
    public static int decimals(double sd) {
        return sd > 0 && Double.isFinite(sd) ? Math.max(0, 1 - (int) Math.floor(Math.log10(sd))) : 2;
    }

    public static String fixed(double value, int decimals) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + decimals + "f", value) : "NA";
    }

    /** To two significant figures. */
    static String brief(double value) {
        return value == Math.rint(value) ? fixed(value, 0) : fixed(value, decimals(Math.abs(value)));
    }

    static String percent(double share) {
        return fixed(100 * share, share < 0.0995 ? 1 : 0) + "%";
    }
}
