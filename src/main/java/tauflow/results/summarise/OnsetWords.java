package tauflow.results.summarise;

import static tauflow.results.Sentences.fixed;
import static tauflow.results.Sentences.interval;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Outline;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Flow;
import tauflow.results.Findings;
import tauflow.summary.Estimate;

/** The paper's question and its answer in words. */
record OnsetWords(Specification specification, Outline outline, Flow flow) {
    String estimand() {
        return "The effect on " + measure() + " of " + contrast() + ", " + when() + ", among " + who() + ".";
    }

    String answer(Findings.Tau tau, @Nullable Estimate riskRatio) {
        String ratio = riskRatio == null
                ? ""
                : " The risk ratio is " + fixed(riskRatio.median(), 2) + " (" + interval(riskRatio, 2) + ").";
        return "Among " + who() + ", " + contrast() + " changes " + measure() + " " + when() + " by "
                + Phrases.estimate(tau.estimate(), flow.people()) + "." + ratio + Phrases.sign(tau) + " "
                + assumptions(specification.sensitivity()) + survivorsAlike();
    }

    private String measure() {
        return (outline.binaryOutcome() ? "the risk of " : "mean ") + flow.label(outline.outcome());
    }

    private String contrast() {
        Flow.ExposureValues values = flow.exposure();
        String exposure = flow.label(outline.exposure());
        boolean named = !values.exposedAs().isEmpty();
        return (named ? exposure + " becoming " + values.exposedAs() : "becoming exposed (" + exposure + ")")
                + (specification.onset().isPresent()
                        ? " at wave " + specification.onset().getAsInt()
                        : "")
                + " rather than staying " + (values.unexposedAs().isEmpty() ? "unexposed" : values.unexposedAs());
    }

    private String who() {
        return "people" + (outline.surveyWeighted() ? " in the weighted population" : "")
                + " who would be alive either way"
                + (specification.overlap() == Specification.Overlap.RESTRICT
                        ? " and whose chance of exposure is one seen in both groups"
                        : "");
    }

    private String when() {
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
    private String survivorsAlike() {
        int onset = specification.onset().orElse(Integer.MAX_VALUE);
        return outline.contrasts().stream().anyMatch(contrast -> contrast.wave() > onset)
                        && !specification.sensitivity().sets(Sensitivity.Parameter.SURVIVOR_DIFFERENCE)
                ? " It also assumes that, unexposed, people who would live only if unexposed have the same outcome as the rest."
                : "";
    }
}
