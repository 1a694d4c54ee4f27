package tauflow.report;

import java.util.Map;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.cohort.Flow;
import tauflow.cohort.Protocol;
import tauflow.cohort.Text;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** What an analysis assumes of who dies, and of the outcomes of those who would live only one way. */
record DeathAssumptions(SummaryView result, PriorWords priors, Map<String, String> entries) {
    void add() {
        unknownStatus();
        if (!result.cohort().anyDeath()) {
            return;
        }
        afterDropout();
        entries.put(
                "Confounding of mortality",
                priors.sets(Parameter.MORTALITY_CONFOUNDING)
                        ? "The exposed would have died sooner anyway, by κ, than unexposed people with the same history, where "
                                + priors.of(Parameter.MORTALITY_CONFOUNDING)
                                + ". It acts at the first survival step that each exposure can affect."
                        : "Nothing unmeasured confounds the exposure with survival: among people with the same recorded history, the exposed and the unexposed are equally frail.");
        if (result.comparison().order() == Protocol.Order.SAME_WAVE) {
            exposureAmongDead();
        }
        if (result.event()) {
            entries.put(
                    "Death",
                    result.comparison().deathRemoved()
                            ? "The risks are those of a world in which nobody dies before the event. That needs nothing unmeasured to cause both death and the event, and it is a world that no intervention may be able to bring about."
                            : "Death comes first within a wave, and ends the risk of the event. So a regime can lower the risk by causing deaths: read it beside the risk of dying first.");
        }
        if (result.amongSurvivors()) {
            monotonicity();
            alwaysSurvivors();
        }
    }

    private void afterDropout() {
        entries.put(
                "Survival after dropout",
                result.plan().followsDropouts()
                        ? "Dropouts survive as their recorded deaths show, given their history when last seen and the time since. What happened to them unseen, exposure included, does not change it."
                        : result.cohort().followsAbsent()
                                ? "Absent people survive like those with the same history who are seen. Their recorded deaths count in the survival models, with what they missed imputed."
                                : "Dropouts survive like people with the same history who are still seen. Deaths recorded after dropout are used only to check this.");
    }

    private void unknownStatus() {
        for (Flow.PolicyCount unknown : result.cohort().policies()) {
            if (unknown.policy().equals("unknown_vital_status") && unknown.people() > 0) {
                entries.put(
                        "Unknown vital status",
                        "This concerns " + Text.people(unknown.people()) + ". "
                                + (unknown.choice().equals("unknown")
                                        ? "They are left out of that wave's models of survival and of being seen, and so taken to fare like people with the same history whose status is known."
                                        : "They are counted as " + unknown.choice() + "."));
            }
        }
    }

    private void exposureAmongDead() {
        entries.put(
                "Exposure among the dead",
                priors.sets(Parameter.EXPOSURE_AMONG_DEAD)
                        ? "People who died before a wave were likelier to have been exposed than survivors with the same history, by a share u of the most that is possible, where "
                                + priors.of(Parameter.EXPOSURE_AMONG_DEAD) + "."
                                + (result.comparison().survivalGivenHistory()
                                        ? ""
                                        : " This acts only through people who were not seen.")
                        : "People who died before a wave were as likely to have been exposed as survivors with the same history (u = 0). So a wave's exposure does not change survival to that wave.");
    }

    private void monotonicity() {
        String monotone = !result.comparison().firstExposure()
                ? alike()
                        + "whoever would be alive under the regime with the lower survival would also be alive under the other."
                : "Exposure saves no life: whoever would be alive if exposed would also be alive if not."
                        + (!result.comparison().sequential()
                                        || result.comparison().givenHistory()
                                        || priors.sets(Parameter.MORTALITY_CONFOUNDING)
                                ? " Where the exposed outlive the unexposed, all who would live unexposed count as alive either way."
                                : "");
        entries.put(
                "Monotonicity",
                priors.sets(Parameter.MONOTONICITY)
                        ? alike()
                                + "the share who would be alive either way lies a fraction ρ of the way from that of independent fates to the most that is possible, where "
                                + priors.of(Parameter.MONOTONICITY) + "."
                        : monotone);
    }

    private void alwaysSurvivors() {
        boolean bothSides = !result.comparison().firstExposure()
                || priors.sets(Parameter.MONOTONICITY)
                || priors.sets(Parameter.MORTALITY_CONFOUNDING);
        String opening = (result.comparison().givenHistory() ? alike() + "and " : "")
                + (bothSides ? "under either regime" : "left unexposed");
        String others = "those who would live only " + (bothSides ? "under that one" : "if unexposed");
        String difference = priors.sets(Parameter.SURVIVOR_DIFFERENCE)
                ? "an outcome higher by Δ than " + others + ", where " + priors.of(Parameter.SURVIVOR_DIFFERENCE) + "."
                : "the same " + (result.binary() ? "risk" : "mean outcome") + " as " + others + " (Δ = 0).";
        boolean nobody = !bothSides && result.comparison().sequential() && !priors.sets(Parameter.EXPOSURE_AMONG_DEAD);
        entries.put(
                "Always-survivors",
                Sentences.capital(opening) + ", people who would be alive either way have " + difference
                        + (nobody ? " With u = 0 the second group is empty, and Δ has no effect." : "")
                        + (result.findings().bounds() == null ? "" : " The bounds do not need this."));
    }

    private String alike() {
        return result.comparison().givenHistory()
                ? "Among people with the same " + result.stratum() + ", "
                : "In the cohort as a whole, ";
    }
}
