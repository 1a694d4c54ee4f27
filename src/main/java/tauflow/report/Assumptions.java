package tauflow.report;

import java.util.LinkedHashMap;
import java.util.Map;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.results.StoredSettings;

/** What must be true for τ to be the causal effect, under the settings of this analysis. */
final class Assumptions {
    private final SummaryView result;

    private final PriorWords priors;
    private final Map<String, String> entries = new LinkedHashMap<>();

    private Assumptions(SummaryView result) {
        this.result = result;

        priors = new PriorWords(result);
    }

    static void addTo(Page page, SummaryView result) {
        Assumptions assumptions = new Assumptions(result);
        if (result.regimes()) {
            RegimeAssumptions regimes = new RegimeAssumptions(result, assumptions.priors);
            regimes.exposure(assumptions.entries);
            assumptions.dropout();
            regimes.death(assumptions.entries);
        } else {
            assumptions.exposure();
            assumptions.dropout();
            assumptions.death();
        }
        assumptions.models();
        page.section("Assumptions");
        page.paragraph(
                (result.regimes() ? "The contrasts are causal effects" : "τ is a causal effect")
                        + " only if these hold. The checks bear on positivity and on the models; the data cannot confirm the rest.");
        page.definitions(assumptions.entries);
    }

    private void exposure() {
        entries.put(
                "Consistency",
                "Becoming exposed (" + result.becomingExposed()
                        + ") is one well-defined and permanent change, and nobody's exposure affects anyone else. Within a wave, the confounders come before the exposure, and the exposure before the outcome.");
        entries.put(
                "Positivity",
                result.restricted()
                        ? "Needed only within the overlap. People whose propensity lies outside the range seen in both groups are left out, so τ says nothing of them."
                        : "Whatever their history, anyone still unexposed could have become exposed, and could have stayed unexposed. Where the data have no such people, the models extrapolate.");
        entries.put(
                "Confounding",
                priors.sets(Parameter.UNMEASURED_CONFOUNDING)
                        ? "Under either regime, people who became exposed would have had an outcome lower by ξ than unexposed people with the same history, where "
                                + priors.of(Parameter.UNMEASURED_CONFOUNDING)
                                + ". Nothing unmeasured confounds exposure and survival."
                        : "Nothing unmeasured confounds the exposure with the outcome or with survival (ξ = 0): among people with the same recorded history, who becomes exposed is as good as random.");
    }

    private void dropout() {
        entries.put(
                "Dropout",
                priors.sets(Parameter.DROPOUT_SHIFT)
                        ? (result.regimes()
                                        ? "From dropout on, people's first outcome"
                                        : "At their first missed wave, people's outcome")
                                + " is shifted by γ from that of people with the same history who stayed, where "
                                + priors.of(Parameter.DROPOUT_SHIFT)
                                + ". Later waves feel it only through that outcome. Their confounders and exposure are missing at random."
                        : "Among the living, dropout is at random (γ = 0): those who left have the outcomes, confounders and exposure of people with the same history who stayed.");
        if (!result.anyDeath() && result.regimes()) {
            return;
        }
        entries.put(
                "Survival after dropout",
                switch (result.model().survivalAfterDropout()) {
                    case AS_SEEN ->
                        "Dropouts survive like people with the same history who are still seen. Deaths recorded after dropout are used only to check this.";
                    case OBSERVED ->
                        "Dropouts survive as their recorded deaths show, given their history when last seen and the time since. What happened to them unseen, exposure included, does not change it.";
                });
        for (Flow.PolicyCount unknown : result.cohort().policies()) {
            if (!unknown.policy().equals("unknown_vital_status") || unknown.people() == 0) {
                continue;
            }
            String choice = unknown.choice();
            entries.put(
                    "Unknown vital status",
                    "This concerns " + Text.people(unknown.people()) + ". "
                            + (choice.equals("unknown")
                                    ? "They are left out of that wave's survival and response models, and so taken to fare like people with the same history whose status is known."
                                    : "They are counted as " + choice + "."));
        }
    }

    private void death() {
        entries.put(
                "Monotonicity",
                "Exposure saves no life: whoever would be alive if exposed would also be alive if not."
                        + (result.lasting()
                                ? " In a draw where the exposed outlive the unexposed at a later wave, all who would live unexposed count as alive either way."
                                : ""));
        boolean deadExposed = priors.sets(Parameter.EXPOSURE_AMONG_DEAD);
        entries.put(
                "Exposure among the dead",
                deadExposed
                        ? "People who died before a wave were likelier to have become exposed than survivors with the same history, by a share u of the most that is possible, where "
                                + priors.of(Parameter.EXPOSURE_AMONG_DEAD)
                                + ". This acts only through people who were not seen."
                        : "People who died before a wave were as likely to have become exposed as survivors with the same history (u = 0). So exposure does not change survival to the wave of onset.");
        String difference = priors.sets(Parameter.SURVIVOR_DIFFERENCE)
                ? "Left unexposed, people who would be alive either way have an outcome higher by Δ than those who would live only if unexposed, where "
                        + priors.of(Parameter.SURVIVOR_DIFFERENCE) + "."
                : "Left unexposed, people who would be alive either way have the same "
                        + (result.binary() ? "risk" : "mean outcome")
                        + " as those who would live only if unexposed (Δ = 0).";
        entries.put(
                "Always-survivors",
                difference
                        + (deadExposed || result.lasting()
                                ? ""
                                : " With u = 0 the second group is empty, and Δ has no effect."));
    }

    private void models() {
        StoredSettings.Model model = result.model();
        String form = switch (model.family()) {
            case BART -> "Sums of trees describe each variable's dependence on the past well enough.";
            case LINEAR ->
                "Each variable is linear in its predictors, on the log-odds scale if it is binary, with no interactions.";
        };
        String errors = result.binary()
                ? ""
                : " The outcome's errors are " + Methods.errors(model)
                        + (result.pooled()
                                ? ", with one scale for the pooled waves."
                                : ", with one scale at each wave.");
        String history = result.history() > 0
                ? " Given the baseline covariates and " + Methods.recentWaves(result.history())
                        + ", older waves do not matter."
                : "";
        entries.put(
                "Models",
                form
                        + errors
                        + history
                        + (result.pooled()
                                ? " One model of each variable serves all later waves, given the wave's number."
                                : ""));
        if (result.weighted()) {
            entries.put(
                    "Survey weights",
                    "The weights make the baseline sample stand for the target population, and given a person's history, selection is unrelated to what follows. The intervals take no account of strata or clusters.");
        }
    }
}
