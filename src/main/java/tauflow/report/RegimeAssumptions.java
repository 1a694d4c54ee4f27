package tauflow.report;

import java.util.Map;
import tauflow.causal.Measure;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.cohort.Protocol;
import tauflow.results.AnalysisSummary;

/** What a comparison of regimes assumes of the exposure and of death. */
record RegimeAssumptions(SummaryView result, PriorWords priors) {
    void exposure(Map<String, String> entries) {
        AnalysisSummary.Comparison comparison = result.comparison();
        entries.put(
                "Consistency",
                "Each value of " + result.exposure()
                        + " is well defined, it has the same effect whether a regime sets it or it comes about unprompted, and nobody's exposure affects anyone else. "
                        + order(comparison));
        entries.put(
                "Positivity",
                "Whatever their history, people could have had the exposure that a regime gives them. Where the data have no such people, the models extrapolate; the support check shows how often.");
        entries.put(
                "Confounding",
                priors.sets(Parameter.UNMEASURED_CONFOUNDING)
                        ? "People whom a regime first overrules into exposure have an outcome higher by ξ than those with the same history who took it unprompted, and people first overruled out of it have one lower by ξ, where "
                                + priors.of(Parameter.UNMEASURED_CONFOUNDING)
                                + ". Nothing unmeasured confounds exposure and survival."
                        : "Nothing unmeasured confounds the exposure with "
                                + (result.estimand().outcome() == null ? "" : "the outcome, later confounders or ")
                                + "survival: " + (comparison.singleAssignment() ? "" : "at each wave, ")
                                + "among people with the same recorded history, exposure is as good as random.");
    }

    static String order(AnalysisSummary.Comparison comparison) {
        if (comparison.singleAssignment()) {
            return "The exposure is assigned once, after all that is measured at wave 0.";
        }
        return switch (comparison.order()) {
            case SAME_WAVE ->
                "Within a wave, the confounders come before the exposure, and the exposure before the outcome.";
            case NEXT_WAVE ->
                "A wave's exposure follows all else that is measured at that wave, and first acts on the next.";
            case INTERVAL ->
                "Within an interval, the confounders come before the exposure, and the exposure before death and the outcome, which count at the next wave.";
        };
    }

    void death(Map<String, String> entries) {
        if (!result.anyDeath()) {
            return;
        }
        AnalysisSummary.Comparison comparison = result.comparison();
        if (priors.sets(Parameter.EXPOSURE_AMONG_DEAD)) {
            entries.put(
                    "Exposure among the dead",
                    "People who died before a wave were likelier to have been exposed than survivors with the same history, by a share u of the most that is possible, where "
                            + priors.of(Parameter.EXPOSURE_AMONG_DEAD) + ".");
        } else if (comparison.order() == Protocol.Order.SAME_WAVE) {
            entries.put(
                    "Exposure among the dead",
                    "A wave's exposure does not change survival to that wave, only to later ones (u = 0).");
        }
        if (comparison.target() == Measure.RISK) {
            entries.put(
                    "Death",
                    comparison.deathRemoved()
                            ? "The risks are those of a world in which nobody dies before the event. That needs nothing unmeasured to cause both death and the event, and it is a world that no intervention may be able to bring about."
                            : "Death comes first within a wave, and ends the risk of the event. So a regime can lower the risk by causing deaths: read it beside the risk of dying first.");
        }
        if (result.amongSurvivors()) {
            String alike = comparison.givenHistory()
                    ? "Among people with the same wave-0 history, "
                    : "In the cohort as a whole, ";
            entries.put(
                    "Monotonicity",
                    alike
                            + "whoever would be alive under the regime with the lower survival would also be alive under the other.");
            entries.put(
                    "Always-survivors",
                    alike + "and under either regime, those who would be alive under both have "
                            + (priors.sets(Parameter.SURVIVOR_DIFFERENCE)
                                    ? "an outcome higher by Δ than those who would live only under that one, where "
                                            + priors.of(Parameter.SURVIVOR_DIFFERENCE) + "."
                                    : "the same " + (result.binary() ? "risk" : "mean outcome")
                                            + " as those who would live only under that one (Δ = 0)."));
        }
    }
}
