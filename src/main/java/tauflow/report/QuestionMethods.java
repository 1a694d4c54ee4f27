package tauflow.report;

import java.util.List;
import java.util.StringJoiner;
import tauflow.causal.PlannedComparison;
import tauflow.causal.Sensitivity;
import tauflow.cohort.Flow;
import tauflow.cohort.Limits;
import tauflow.cohort.Text;
import tauflow.report.tables.Tabulation;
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
        if (result.timeline().timed()) {
            List<String> times = result.timeline().labels();
            text.add("The waves, numbered from 0 at baseline, were at "
                    + result.timeline().unit() + " "
                    + (times.size() > Tabulation.MOST_WAVES
                            ? times.get(0) + " to " + times.get(times.size() - 1)
                            : Words.list(times))
                    + ".");
        }
        if (result.plan().lateEntry()) {
            text.add(
                    "Each person's wave 0 was the first at which they were seen and eligible, and that wave was a baseline covariate, held within the range that each model was fitted on.");
        }
        text.add(order(result));
        if (!comparison.interventions().exposures().isEmpty()) {
            text.add("The exposures were taken in that order, each with its natural value given those before it.");
        }
        text.add("We compared " + target() + ".");
        if (!comparison.interventions().heldFixed().isEmpty()) {
            text.add("As both regimes set "
                    + result.labels(comparison.interventions().heldFixed())
                    + " alike, this is a controlled direct effect.");
        }
        if (!result.otherOutcomes().isEmpty()) {
            text.add("The same fit and pseudo-people gave the effects on "
                    + Words.list(result.otherOutcomes().stream()
                            .map(SummaryView::outcome)
                            .toList()) + ", with the outcomes modelled in the order "
                    + String.join(", ", result.variables("outcome")) + ".");
        }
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
        dropout();
    }

    private void dropout() {
        text.add(losses(result));
        Flow.WaveCount last = result.cohort().waves().get(result.comparison().lastWave());
        if (last.droppedOut() + last.unknown() > 0) {
            text.add(
                    new PriorWords(result).sets(Sensitivity.Parameter.DROPOUT_SHIFT)
                            ? "Those who left were assumed to be like people with the same history who were still seen, except for a shift in their first unseen outcome (missing not at random)."
                            : "Those who left were assumed to be like people with the same history who were still seen (missing at random).");
        }
    }

    /** What had become of people by τ's wave. */
    static String losses(SummaryView result) {
        Flow.WaveCount last = result.cohort().waves().get(result.comparison().lastWave());
        return "By " + result.timeline().name(last.wave()) + ", "
                + Words.list(
                        result.event() ? some(last.events()) + " had had the event" : "",
                        result.cohort().anyDeath()
                                ? some(last.dead()) + " had died" + (result.event() ? " without it" : "")
                                : "no death was recorded",
                        some(last.droppedOut() + last.unknown()) + " had left the study",
                        last.notDue() > 0 ? some(last.notDue()) + " had yet to fall due" : "")
                + ".";
    }

    private static String some(int people) {
        return people == 0
                ? "nobody"
                : people < Limits.PUBLIC_COUNT ? "fewer than " + Limits.PUBLIC_COUNT : Sentences.count(people);
    }

    static List<String> regimes(SummaryView result) {
        return result.comparison().regimes().stream()
                .map(regime -> Labels.described(regime, result.cohort()))
                .toList();
    }

    static String order(SummaryView result) {
        if (result.comparison().interventions().beforeBaseline()) {
            return "The exposure was assigned once, after the baseline covariates and before all else that is measured at wave 0.";
        }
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

    /** How the estimand handles death, as a clause that follows its measure. */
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
                ? "each of " + result.timeline().names(comparison.waves())
                : result.timeline().name(comparison.lastWave());
        return (result.event()
                        ? "the risk of a first " + result.outcome() + " event by "
                        : (result.binary() ? "the " : "") + result.measure() + " at ")
                + waves
                + death(result);
    }
}
