package tauflow.results.summarise;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.Sensitivity;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.results.AnalysisSummary;
import tauflow.results.AnalysisSummary.Estimand;
import tauflow.results.EffectBounds;
import tauflow.results.EstimateTable;
import tauflow.results.FewFollowers;
import tauflow.results.Findings;
import tauflow.results.Labels;
import tauflow.results.Sentences;
import tauflow.results.Timeline;
import tauflow.summary.Estimate;

/** The question and its answer in words, as {@code summary.json} stores them. */
record AnswerWords(
        PlannedComparison comparison, Outline outline, Flow flow, Timeline timeline, Sensitivity sensitivity) {
    /** The tables have the other contrasts. */
    private static final int MOST_NAMED = 3;

    Estimand estimand() {
        String what = comparison.averaged()
                ? quantity() + " of " + contrast() + ", " + when()
                : quantity() + " " + when() + " of " + contrast();
        return new Estimand(
                !comparison.firstExposure()
                        ? Estimand.Kind.REGIMES
                        : comparison.sequential() ? Estimand.Kind.FIRST_EXPOSURE : Estimand.Kind.LASTING,
                outline.exposure(),
                outcome(),
                scale(),
                outline.surveyWeighted(),
                "The " + (heldFixed().isEmpty() ? "" : "controlled direct ") + "effect on " + what
                        + (who().isEmpty() ? "" : ", " + who()) + ".",
                lasting() ? comparison.from() : null,
                flow.exposure().exposedAs().isEmpty() ? null : flow.exposure().exposedAs(),
                measure(),
                comparison.averaged() ? null : atLastWave());
    }

    String answer(Findings findings) {
        Findings.Tau tau = requireNonNull(findings.tau());
        int decimals = Sentences.decimals(tau.estimate().sd());
        EstimateTable estimates = new EstimateTable(comparison, outcome(), findings);
        String sides = comparison.averaged()
                ? ""
                : ", from "
                        + Sentences.fixed(
                                requireNonNull(findings.meanUnexposed()).mean(), decimals) + " to "
                        + Sentences.fixed(requireNonNull(findings.meanExposed()).mean(), decimals);
        return Sentences.capital(who().isEmpty() ? "over the whole cohort" : who()) + ", " + contrast() + " changes "
                + quantity() + " " + when() + " by "
                + Sentences.fixed(tau.estimate().mean(), decimals)
                + " (95% credible interval " + Sentences.interval(tau.estimate(), decimals) + "; "
                + Text.people(flow.people()) + ")" + sides + "."
                + FewFollowers.of(comparison, flow)
                        .map(few -> " " + few.sentence())
                        .orElse("")
                + (heldFixed().isEmpty()
                        ? ""
                        : " This is a controlled direct effect, with " + heldFixed() + " set alike under both regimes.")
                + ratio(findings.riskRatio()) + sign(tau) + survival(estimates) + assumptions()
                + survivorsAlike()
                + bounds(findings.bounds(), decimals) + others(estimates);
    }

    private AnalysisSummary.Comparison atLastWave() {
        return new AnalysisSummary.Comparison(
                comparison.target(),
                comparison.lastWave(),
                comparison.from(),
                comparison.order(),
                comparison.singleAssignment(),
                comparison.exposureKind(),
                comparison.givenHistory(),
                comparison.deathRemoved(),
                comparison.deathValue(),
                outline.pooledHistory());
    }

    private String heldFixed() {
        return Text.list(
                comparison.interventions().heldFixed().stream().map(flow::label).toList(), "and");
    }

    private @Nullable String outcome() {
        return outline.outcome().isEmpty() ? null : outline.outcome();
    }

    private boolean lasting() {
        return comparison.firstExposure() && !comparison.sequential();
    }

    /** A caller may give a flow with no waves, which does not say that nobody died. */
    private boolean mayDie() {
        return flow.waves().isEmpty() || flow.anyDeath();
    }

    private boolean amongSurvivors() {
        return comparison.target() == Measure.ALWAYS_SURVIVORS && flow.anyDeath();
    }

    private Estimand.Scale scale() {
        if (comparison.target() == Measure.ALIVE) {
            return Estimand.Scale.SURVIVAL_DIFFERENCE;
        }
        return comparison.target() == Measure.RISK || outline.binaryOutcome()
                ? Estimand.Scale.RISK_DIFFERENCE
                : Estimand.Scale.MEAN_DIFFERENCE;
    }

    private String measure() {
        return switch (scale()) {
            case SURVIVAL_DIFFERENCE -> "chance of being alive";
            case RISK_DIFFERENCE -> "risk of " + flow.label(outline.outcome());
            case MEAN_DIFFERENCE -> "mean " + flow.label(outline.outcome());
        };
    }

    private String quantity() {
        return (scale() == Estimand.Scale.MEAN_DIFFERENCE ? "" : "the ") + measure();
    }

    private String when() {
        List<Integer> waves = comparison.waves();
        if (!comparison.averaged() || waves.size() == 1) {
            boolean by = !comparison.averaged() && comparison.target() == Measure.RISK;
            return (by ? "by " : "at ") + timeline.name(comparison.lastWave());
        }
        return comparison.sequential()
                ? "at the wave of onset (" + timeline.names(waves) + ")"
                : "averaged over " + timeline.names(waves);
    }

    private String who() {
        List<String> traits = new ArrayList<>();
        if (comparison.amongExposed()) {
            traits.add((comparison.firstExposure() ? "become" : "be") + " exposed if left alone");
        }
        if ((comparison.averaged() && mayDie()) || amongSurvivors()) {
            traits.add("be alive " + (comparison.averaged() ? "" : "at " + timeline.name(comparison.lastWave()) + " ")
                    + "either way");
        }
        String would = (traits.isEmpty() ? "" : " who would " + String.join(" and would ", traits))
                + (comparison.withinOverlap()
                        ? (traits.isEmpty() ? "" : " and") + " whose chance of exposure is one seen in both groups"
                        : "");
        List<String> parts = new ArrayList<>();
        if (outline.surveyWeighted()) {
            parts.add("in the weighted population");
        }
        if (comparison.averaged() && !would.isEmpty()) {
            return "among people" + parts.stream().map(part -> " " + part).collect(Collectors.joining()) + would;
        }
        if (!traits.isEmpty()) {
            parts.add("among people" + would);
        }
        if (comparison.target() == Measure.RISK && flow.anyDeath()) {
            parts.add(comparison.deathRemoved() ? "if nobody could die first" : "with death as a competing event");
        }
        return String.join(", ", parts);
    }

    private String contrast() {
        String exposure = flow.label(outline.exposure());
        Flow.ExposureValues values = flow.exposure();
        if (comparison.firstExposure()) {
            return "becoming exposed (" + exposure + (values.exposedAs().isEmpty() ? "" : " = " + values.exposedAs())
                    + ")" + (lasting() ? " at " + timeline.name(comparison.from()) : "")
                    + " rather than staying unexposed";
        }
        Outline.Arm first = comparison.regime(comparison.compared().get(0));
        Outline.Arm reference = comparison.regime(comparison.reference());
        return Labels.byValue(first)
                        && Labels.byValue(reference)
                        && comparison.interventions().exposures().isEmpty()
                        && comparison.interventions().confounders().isEmpty()
                ? "setting " + exposure + " to " + first.name() + " rather than " + reference.name()
                : "following " + Labels.described(first, flow) + " rather than " + Labels.described(reference, flow);
    }

    private String title(String regime) {
        return "“" + Labels.title(comparison.regime(regime), flow) + "”";
    }

    private String ratio(@Nullable Estimate ratio) {
        return ratio == null
                ? ""
                : " The " + (comparison.target() == Measure.ALIVE ? "ratio of the risks of death" : "risk ratio")
                        + " is " + Sentences.fixed(ratio.median(), 2) + " (" + Sentences.interval(ratio, 2) + ").";
    }

    private static String sign(Findings.Tau tau) {
        double negative = tau.probabilityNegative();
        double probability = Math.max(negative, 1 - negative);
        return tau.estimate().sd() == 0
                ? ""
                : " The posterior probability that the effect is " + (negative >= 0.5 ? "negative" : "positive")
                        + " is " + (probability > 0.99 ? "over 99%" : Sentences.percent(probability)) + ".";
    }

    /** An effect among survivors must not be read without the effect on survival. */
    private String survival(EstimateTable estimates) {
        EstimateTable.Subject first = estimates.contrasts().get(0);
        Estimate alive = estimates.get(first, Measure.ALIVE, comparison.tauWave());
        return alive == null || !amongSurvivors()
                ? ""
                : " The chance of being alive then changes by " + brief(alive) + " from "
                        + title(comparison.reference()) + " to " + title(first.regime()) + ".";
    }

    private String assumptions() {
        List<String> set = Arrays.stream(Sensitivity.Parameter.values())
                .filter(sensitivity::sets)
                .map(Sensitivity.Parameter::key)
                .toList();
        String defaults = comparison.firstExposure() && mayDie()
                ? "no unmeasured confounding, dropout at random, and no excess of exposure among those who died"
                : "no unmeasured confounding, and dropout at random";
        return (set.isEmpty()
                        ? " This assumes " + defaults + "."
                        : " This rests on the values given to " + String.join(", ", set) + ".")
                + (flow.imputed().isEmpty() ? "" : " Blanks are imputed as missing at random.");
    }

    /** Survival differs between regimes whatever u is, except at the wave of onset. A Δ left at zero is then an assumption too. */
    private String survivorsAlike() {
        if (!mayDie()
                || sensitivity.sets(Sensitivity.Parameter.SURVIVOR_DIFFERENCE)
                || comparison.onsets().containsAll(comparison.waves())) {
            return "";
        }
        if (comparison.firstExposure()) {
            return " It also assumes that, unexposed, people who would live only if unexposed have the same outcome as the rest"
                    + (comparison.givenHistory() ? " with the same history." : ".");
        }
        return amongSurvivors()
                ? " It also assumes that people who would live under only one regime have the same outcome under it as other survivors"
                        + (comparison.givenHistory() ? " who began alike." : ".")
                : "";
    }

    private static String bounds(@Nullable EffectBounds bounds, int decimals) {
        return bounds == null
                ? ""
                : " With no assumption about the outcomes of people who would live only one way, the effect lies between "
                        + Sentences.fixed(bounds.low().mean(), decimals)
                        + " and " + Sentences.fixed(bounds.high().mean(), decimals) + " ("
                        + Sentences.fixed(bounds.low().lower(), decimals)
                        + " to " + Sentences.fixed(bounds.high().upper(), decimals) + " with their uncertainty).";
    }

    private String others(EstimateTable estimates) {
        List<String> named = new ArrayList<>();
        for (EstimateTable.Subject contrast :
                estimates.contrasts().stream().skip(1).limit(MOST_NAMED).toList()) {
            Estimate effect = estimates.get(contrast, comparison.target(), comparison.tauWave());
            if (effect != null) {
                named.add(brief(effect) + " for " + title(contrast.regime()));
            }
        }
        int more = estimates.contrasts().size() - 1 - named.size();
        return named.isEmpty()
                ? ""
                : " Also against " + title(comparison.reference()) + ", the effect is " + Text.list(named, "and")
                        + (more > 0 ? "; the tables have " + Text.count(more, "more regime.", "more regimes.") : ".");
    }

    private static String brief(Estimate estimate) {
        return Sentences.estimate(estimate, Sentences.decimals(estimate.sd()));
    }
}
