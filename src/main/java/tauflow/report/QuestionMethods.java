package tauflow.report;

import java.util.List;
import java.util.StringJoiner;
import tauflow.cohort.Protocol;
import tauflow.cohort.Text;
import tauflow.results.AnalysisSummary;
import tauflow.results.RegimeResults;
import tauflow.results.Sentences;

/** The methods paragraph's sentences on what was estimated. */
record QuestionMethods(SummaryView result, StringJoiner text) {
    void add() {
        if (result.regimes()) {
            regimes();
        } else {
            onset();
        }
        if (result.amongExposed()) {
            text.add(
                    "The effect is that among the exposed: we weighted each pseudo-person by their probability of exposure.");
        }
        if (result.amongSurvivors() && (result.regimes() || result.givenHistory())) {
            text.add("People who would be alive either way were identified "
                    + (result.givenHistory()
                            ? "within each " + result.sharedHistory() + "."
                            : "in the cohort as a whole."));
        }
        if (result.findings().bounds() != null) {
            text.add("We also computed the bounds of Zhang and Rubin (2003) on their effect.");
        }
    }

    static String order(SummaryView result) {
        if (result.regimes() && result.comparison().singleAssignment()) {
            return "The exposure is assigned once, after all that is measured at wave 0.";
        }
        return switch (result.regimes() ? result.comparison().order() : Protocol.Order.SAME_WAVE) {
            case SAME_WAVE ->
                "Within a wave, the confounders come before the exposure, and the exposure before the outcome.";
            case NEXT_WAVE ->
                "A wave's exposure follows all else that is measured at that wave, and first acts on the next.";
            case INTERVAL ->
                "Within an interval, the confounders come before the exposure, and the exposure before death and the outcome, which count at the next wave.";
        };
    }

    private void onset() {
        List<String> waves = result.findings().waves().stream()
                .map(wave -> Integer.toString(wave.wave()))
                .toList();
        text.add("We estimated the survivor average causal effect of "
                + result.becomingExposed() + " on "
                + result.outcome() + " by Bayesian G-computation (Josefsson and Daniels), in "
                + Text.people(result.cohort().people()) + " who were unexposed at baseline (wave 0).");
        text.add("At " + (waves.size() == 1 ? "wave " : "each of waves ") + Words.list(waves)
                + " we compared first exposure at "
                + (result.lasting() ? "wave " + result.onset() : "that wave") + " with no exposure up to "
                + (result.lasting() ? "the wave of comparison" : "it")
                + ", among people who would be alive then under both regimes.");
        if (result.lasting()) {
            text.add("Effects after the wave of onset extend the published method.");
        }
        if (waves.size() > 1) {
            text.add("We averaged these contrasts, weighting each by the probability of being such a person.");
        }
        if (result.binary()) {
            text.add(
                    "The effect is a risk difference; the risk ratio is that of the same two risks, and we give its posterior median.");
        }
    }

    private void regimes() {
        AnalysisSummary.Comparison comparison = result.comparison();
        List<String> rules = result.findings().regimes().stream()
                .map(regime -> "“" + regime.title() + "”"
                        + (!regime.title().equals(regime.name()) ? "" : " (" + regime.words() + ")"))
                .toList();
        text.add("We used Bayesian G-computation, in "
                + Text.people(result.cohort().people()) + ", to compare " + rules.size()
                + " regimes for " + result.exposure()
                + ": " + Words.list(rules) + ". The reference was “" + result.title(RegimeResults.Contrast::reference)
                + "”.");
        text.add(order(result));
        String wave = "wave " + comparison.wave();
        text.add(
                switch (comparison.target()) {
                    case ALIVE -> "We compared the chance of being alive at " + wave + ".";
                    case RISK ->
                        "We compared the risk of a first " + result.outcome() + " event by " + wave
                                + (!result.anyDeath()
                                        ? "."
                                        : comparison.deathRemoved()
                                                ? " with death removed (the controlled direct effect of Young et al., 2020)."
                                                : " with death as a competing event (the total effect of Young et al., 2020).");
                    default ->
                        "We compared " + (result.binary() ? "the " : "") + result.measure() + " at " + wave
                                + (result.amongSurvivors()
                                        ? " among people who would be alive then under both regimes (the survivor average causal effect)."
                                        : ".");
                });
        if (comparison.deathValue() != null) {
            text.add("In a composite outcome, the dead counted as " + Sentences.exact(comparison.deathValue()) + ".");
        }
        if (result.findings().riskRatio() != null) {
            text.add("Ratios are given as posterior medians.");
        }
    }
}
