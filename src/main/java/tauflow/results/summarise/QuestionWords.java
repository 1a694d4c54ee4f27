package tauflow.results.summarise;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Outline;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.results.AnalysisSummary;
import tauflow.results.EffectBounds;
import tauflow.results.Findings;
import tauflow.results.Sentences;
import tauflow.summary.Estimate;

/** A question, and its answer in words. */
sealed interface QuestionWords permits OnsetAnswer, RegimeAnswer {
    static QuestionWords of(Specification specification, Outline outline, Flow flow) {
        Outline.Regimes regimes = outline.regimes();
        return regimes == null
                ? new OnsetAnswer(specification, outline, flow)
                : new RegimeAnswer(specification, outline, regimes, flow);
    }

    AnalysisSummary.Estimand estimand();

    String answer(Findings findings);

    /** Whether always-survivors are found within each history, and not overall. */
    boolean givenHistory();

    static String bounds(Findings findings, int decimals) {
        EffectBounds bounds = findings.bounds();
        return bounds == null
                ? ""
                : " With no assumption about the outcomes of people who would live only one way, the effect lies between "
                        + Sentences.fixed(bounds.low().mean(), decimals)
                        + " and " + Sentences.fixed(bounds.high().mean(), decimals) + " ("
                        + Sentences.fixed(bounds.low().lower(), decimals)
                        + " to " + Sentences.fixed(bounds.high().upper(), decimals) + " with their uncertainty).";
    }

    static String estimate(Estimate tau, int people) {
        int decimals = Sentences.decimals(tau.sd());
        return Sentences.fixed(tau.mean(), decimals) + " (95% credible interval " + Sentences.interval(tau, decimals)
                + "; " + Text.people(people) + ")";
    }

    static String ratio(String name, @Nullable Estimate ratio) {
        return ratio == null
                ? ""
                : " The " + name + " is " + Sentences.fixed(ratio.median(), 2) + " (" + Sentences.interval(ratio, 2)
                        + ").";
    }

    static String sign(Findings.Tau tau) {
        double negative = tau.probabilityNegative();
        double probability = Math.max(negative, 1 - negative);
        return tau.estimate().sd() == 0
                ? ""
                : " The posterior probability that the effect is " + (negative >= 0.5 ? "negative" : "positive")
                        + " is " + (probability > 0.99 ? "over 99%" : Sentences.percent(probability)) + ".";
    }

    /**
     * What the answer rests on, in a sentence.
     *
     * @param otherwise what is assumed when no sensitivity parameter is set
     */
    static String assumptions(Sensitivity sensitivity, Flow flow, String otherwise) {
        List<String> set = Arrays.stream(Sensitivity.Parameter.values())
                .filter(sensitivity::sets)
                .map(Sensitivity.Parameter::key)
                .toList();
        return (set.isEmpty()
                        ? " This assumes " + otherwise + "."
                        : " This rests on the values given to " + String.join(", ", set) + ".")
                + (flow.imputed().isEmpty() ? "" : " Blanks are imputed as missing at random.");
    }

    static @Nullable String exposedAs(Flow flow) {
        return flow.exposure().exposedAs().isEmpty() ? null : flow.exposure().exposedAs();
    }
}
