package tauflow.results.summarise;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.results.AnalysisSummary;
import tauflow.results.AnalysisSummary.Estimand;
import tauflow.results.Findings;
import tauflow.results.RegimeResults;
import tauflow.results.Sentences;
import tauflow.summary.Estimate;

/** A comparison of regimes, and its answer in words. */
record RegimeAnswer(Specification specification, Outline outline, Outline.Regimes regimes, Flow flow)
        implements QuestionWords {
    /** The tables have the rest. */
    private static final int MOST_NAMED = 3;

    @Override
    public Estimand estimand() {
        Question question = specification.question();
        Estimand.Scale scale = regimes.target() == Measure.ALIVE
                ? Estimand.Scale.SURVIVAL_DIFFERENCE
                : risk() ? Estimand.Scale.RISK_DIFFERENCE : Estimand.Scale.MEAN_DIFFERENCE;
        AnalysisSummary.Comparison comparison = new AnalysisSummary.Comparison(
                regimes.target(),
                lastWave(),
                regimes.from(),
                regimes.order(),
                regimes.singleAssignment(),
                regimes.exposureKind(),
                regimes.givenHistory(),
                deathRemoved(),
                question.deathValue().isPresent() ? question.deathValue().getAsDouble() : null,
                outline.pooledHistory());
        String text = "The effect on " + quantity() + " of " + contrast() + (who().isEmpty() ? "" : ", " + who()) + ".";
        return new Estimand(
                Estimand.Kind.REGIMES,
                outline.exposure(),
                outline.outcome().isEmpty() ? null : outline.outcome(),
                scale,
                outline.surveyWeighted(),
                text,
                null,
                QuestionWords.exposedAs(flow),
                measure(),
                comparison);
    }

    @Override
    public String answer(Findings findings) {
        Findings.Tau tau = requireNonNull(findings.tau());
        int decimals = Sentences.decimals(tau.estimate().sd());
        String opening = Sentences.capital(who().isEmpty() ? "over the whole cohort" : who()) + ", " + contrast();
        return opening + " changes " + quantity() + " by " + QuestionWords.estimate(tau.estimate(), flow.people())
                + ", from "
                + Sentences.fixed(requireNonNull(findings.meanUnexposed()).mean(), decimals)
                + " to "
                + Sentences.fixed(requireNonNull(findings.meanExposed()).mean(), decimals) + "."
                + QuestionWords.ratio(
                        regimes.target() == Measure.ALIVE ? "ratio of the risks of death" : "risk ratio",
                        findings.riskRatio())
                + QuestionWords.sign(tau) + survival(findings.contrasts().get(0))
                + QuestionWords.assumptions(
                        specification.sensitivity(), flow, "no unmeasured confounding, and dropout at random")
                + survivorsAlike() + QuestionWords.bounds(findings, decimals) + others(findings.contrasts());
    }

    @Override
    public boolean givenHistory() {
        return regimes.givenHistory();
    }

    private int lastWave() {
        return outline.contrasts().get(outline.contrasts().size() - 1).wave();
    }

    private boolean risk() {
        return regimes.target() == Measure.RISK || outline.binaryOutcome();
    }

    private boolean deathRemoved() {
        return specification.question().competing() == Question.Competing.REMOVED;
    }

    private boolean anyDeath() {
        return flow.waves().stream().anyMatch(wave -> wave.dead() > 0);
    }

    private boolean amongSurvivors() {
        return regimes.target() == Measure.ALWAYS_SURVIVORS && anyDeath();
    }

    private String measure() {
        return regimes.target() == Measure.ALIVE
                ? "chance of being alive"
                : (risk() ? "risk of " : "mean ") + flow.label(outline.outcome());
    }

    private String quantity() {
        return (regimes.target() == Measure.ALIVE || risk() ? "the " : "")
                + measure()
                + (regimes.target() == Measure.RISK ? " by wave " : " at wave ")
                + Sentences.wave(lastWave(), Labels.wave(lastWave(), flow));
    }

    private String who() {
        List<String> parts = new ArrayList<>();
        if (outline.surveyWeighted()) {
            parts.add("in the weighted population");
        }
        List<String> traits = new ArrayList<>();
        if (specification.question().among() == Question.Among.EXPOSED) {
            traits.add("be exposed if left alone");
        }
        if (amongSurvivors()) {
            traits.add("be alive at wave " + lastWave() + " either way");
        }
        if (!traits.isEmpty()) {
            parts.add("among people who would " + String.join(" and would ", traits));
        }
        if (regimes.target() == Measure.RISK && anyDeath()) {
            parts.add(deathRemoved() ? "if nobody could die first" : "with death as a competing event");
        }
        return String.join(", ", parts);
    }

    private String contrast() {
        Outline.Arm first = regimes.arms().stream()
                .filter(arm -> !arm.name().equals(regimes.reference()))
                .findFirst()
                .orElseThrow();
        Outline.Arm reference = arm(regimes.reference());
        return byValue(first) && byValue(reference)
                ? flow.label(outline.exposure()) + " being " + first.name() + " rather than " + reference.name()
                : "following " + described(first) + " rather than " + described(reference);
    }

    /** Whether a regime is one assignment, and is called by its value. */
    private static boolean byValue(Outline.Arm arm) {
        return !RegimeResults.title(arm.name(), arm.words()).equals(arm.name());
    }

    private Outline.Arm arm(String name) {
        return regimes.arms().stream()
                .filter(arm -> arm.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private String title(Outline.Arm arm) {
        return "“" + RegimeResults.title(arm.name(), Labels.within(arm.words(), flow)) + "”";
    }

    private String described(Outline.Arm arm) {
        return title(arm) + (byValue(arm) ? "" : " (" + Labels.within(arm.words(), flow) + ")");
    }

    /** An effect among survivors must not be read without the effect on survival. */
    private String survival(RegimeResults.Contrast first) {
        Estimate alive = RegimeResults.at(first.waves(), lastWave(), Measure.ALIVE);
        return alive == null || !amongSurvivors()
                ? ""
                : " The chance of being alive then changes by " + brief(alive) + " from "
                        + title(arm(first.reference())) + " to " + title(arm(first.regime())) + ".";
    }

    private String others(List<RegimeResults.Contrast> contrasts) {
        List<String> named = new ArrayList<>();
        for (RegimeResults.Contrast contrast : contrasts.subList(1, Math.min(contrasts.size(), 1 + MOST_NAMED))) {
            Estimate effect = RegimeResults.at(contrast.waves(), lastWave(), regimes.target());
            if (effect != null) {
                named.add(brief(effect) + " for " + title(arm(contrast.regime())));
            }
        }
        int more = contrasts.size() - 1 - named.size();
        return named.isEmpty()
                ? ""
                : " Also against " + title(arm(regimes.reference())) + ", the effect is "
                        + Text.list(named, "and")
                        + (more > 0 ? "; the tables have " + Text.count(more, "more regime.", "more regimes.") : ".");
    }

    private static String brief(Estimate estimate) {
        return Sentences.estimate(estimate, Sentences.decimals(estimate.sd()));
    }

    private String survivorsAlike() {
        return amongSurvivors() && !specification.sensitivity().sets(Sensitivity.Parameter.SURVIVOR_DIFFERENCE)
                ? " It also assumes that people who would live under only one regime have the same outcome under it as other survivors"
                        + (regimes.givenHistory() ? " who began alike." : ".")
                : "";
    }
}
