package tauflow.results.summarise;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import tauflow.causal.Outline;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Flow;
import tauflow.results.AnalysisSummary.Estimand;
import tauflow.results.Findings;
import tauflow.results.Sentences;

/** The paper's question and its answer in words. */
record OnsetAnswer(Specification specification, Outline outline, Flow flow) implements QuestionWords {
    @Override
    public Estimand estimand() {
        OptionalInt onset = specification.onset();
        return new Estimand(
                onset.isPresent() ? Estimand.Kind.LASTING : Estimand.Kind.FIRST_EXPOSURE,
                outline.exposure(),
                outline.outcome(),
                outline.binaryOutcome() ? Estimand.Scale.RISK_DIFFERENCE : Estimand.Scale.MEAN_DIFFERENCE,
                outline.surveyWeighted(),
                "The effect on " + article() + measure() + " of " + contrast() + ", " + when() + ", among " + who()
                        + ".",
                onset.isPresent() ? onset.getAsInt() : null,
                QuestionWords.exposedAs(flow),
                measure(),
                null);
    }

    @Override
    public String answer(Findings findings) {
        Findings.Tau tau = requireNonNull(findings.tau());
        return "Among " + who() + ", " + contrast() + " changes " + article() + measure() + " " + when() + " by "
                + QuestionWords.estimate(tau.estimate(), flow.people()) + "."
                + QuestionWords.ratio("risk ratio", findings.riskRatio()) + QuestionWords.sign(tau)
                + QuestionWords.assumptions(
                        specification.sensitivity(),
                        flow,
                        "no unmeasured confounding, dropout at random, and no excess of exposure among those who died")
                + survivorsAlike()
                + QuestionWords.bounds(
                        findings, Sentences.decimals(tau.estimate().sd()));
    }

    @Override
    public boolean givenHistory() {
        return specification.question().strata() == Question.Strata.GIVEN_HISTORY;
    }

    private String article() {
        return outline.binaryOutcome() ? "the " : "";
    }

    private String measure() {
        return (outline.binaryOutcome() ? "risk of " : "mean ") + flow.label(outline.outcome());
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
                + " who would "
                + (specification.question().among() == Question.Among.EXPOSED
                        ? "become exposed if left alone and would "
                        : "")
                + "be alive either way"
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

    /** After the wave of onset the regimes' survival differs whatever u is, so a Δ left at zero is an assumption too. */
    private String survivorsAlike() {
        int onset = specification.onset().orElse(Integer.MAX_VALUE);
        return outline.contrasts().stream().anyMatch(contrast -> contrast.wave() > onset)
                        && !specification.sensitivity().sets(Sensitivity.Parameter.SURVIVOR_DIFFERENCE)
                ? " It also assumes that, unexposed, people who would live only if unexposed have the same outcome as the rest"
                        + (givenHistory() ? " with the same history." : ".")
                : "";
    }
}
