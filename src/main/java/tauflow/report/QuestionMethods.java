package tauflow.report;

import java.util.List;
import java.util.StringJoiner;
import tauflow.causal.PlannedComparison;
import tauflow.cohort.Text;
import tauflow.results.Labels;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** The methods paragraph's sentences on what was estimated. */
record QuestionMethods(SummaryView result, StringJoiner text) {
    void add() {
        PlannedComparison comparison = result.comparison();
        text.add("We used Bayesian G-computation, in "
                + Text.people(result.cohort().people())
                + (comparison.firstExposure() ? " who were unexposed at baseline (wave 0)" : "")
                + ", to compare " + comparison.regimes().size() + " regimes for " + result.intervention() + ": "
                + Words.list(regimes(result)) + ". The reference was “" + result.title(comparison.reference()) + "”.");
        text.add(order(result));
        text.add("We compared " + target() + ".");
        if (comparison.averaged() && comparison.waves().size() > 1) {
            text.add("These contrasts were " + result.when() + ".");
        }
        if (comparison.deathValue() != null) {
            text.add("In a composite outcome, the dead counted as " + Sentences.exact(comparison.deathValue()) + ".");
        }
        if (result.findings().riskRatio() != null) {
            text.add("The effect is a risk difference, and risk ratios are given as posterior medians.");
        }
        if (comparison.amongExposed()) {
            text.add(
                    "The effect is that among the exposed: we weighted each pseudo-person by their probability of exposure.");
        }
        if (result.amongSurvivors()) {
            text.add("People who would be alive either way were identified "
                    + (comparison.givenHistory()
                            ? "within each " + result.stratum() + "."
                            : "in the cohort as a whole."));
        }
        if (result.findings().bounds() != null) {
            text.add("We also computed the bounds of Zhang and Rubin (2003) on their effect.");
        }
    }

    static List<String> regimes(SummaryView result) {
        return result.comparison().regimes().stream()
                .map(regime -> Labels.described(regime, result.cohort()))
                .toList();
    }

    static String order(SummaryView result) {
        if (result.comparison().singleAssignment()) {
            return "The exposure is assigned once, after all that is measured at wave 0.";
        }
        return switch (result.comparison().order()) {
            case SAME_WAVE ->
                "Within a wave, the confounders come before the exposure, and the exposure before the outcome.";
            case NEXT_WAVE ->
                "A wave's exposure follows all else that is measured at that wave, and first acts on the next.";
            case INTERVAL ->
                "Within an interval, the confounders come before the exposure, and the exposure before death and the outcome, which count at the next wave.";
        };
    }

    /** What becomes of death in the estimand, to follow its measure. */
    static String death(SummaryView result) {
        if (result.amongSurvivors()) {
            return ", among people who would be alive under both regimes (the survivor average causal effect)";
        }
        if (!result.event() || !result.cohort().anyDeath()) {
            return "";
        }
        return result.comparison().deathRemoved()
                ? ", with death removed (the controlled direct effect of Young et al., 2020)"
                : ", with death as a competing event (the total effect of Young et al., 2020)";
    }

    private String target() {
        PlannedComparison comparison = result.comparison();
        String waves = comparison.averaged() && comparison.waves().size() > 1
                ? "each of waves "
                        + Words.list(
                                comparison.waves().stream().map(String::valueOf).toList())
                : "wave " + comparison.lastWave();
        return (result.event()
                        ? "the risk of a first " + result.outcome() + " event by "
                        : (result.binary() ? "the " : "") + result.measure() + " at ")
                + waves
                + death(result);
    }
}
