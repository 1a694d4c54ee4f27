package tauflow.report;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import tauflow.causal.AnalysisPlan;
import tauflow.causal.Interventions;
import tauflow.causal.PlannedModel;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** What must be true for τ to be the causal effect, given the plan of this analysis. */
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
        assumptions.exposure();
        assumptions.dropout();
        assumptions.lateJoiners();
        assumptions.design();
        assumptions.blanks();
        new DeathAssumptions(result, assumptions.priors, assumptions.entries).add();
        assumptions.models();
        page.section("Assumptions");
        page.paragraph(
                "Each contrast is a causal effect only if these hold. The checks bear on positivity and on the models; the data cannot confirm the rest.");
        page.definitions(assumptions.entries);
    }

    private void exposure() {
        entries.put(
                "Consistency",
                "Each value of " + result.exposure()
                        + " is well defined, and has the same effect whether a regime sets it or it comes about unprompted."
                        + (result.comparison().firstExposure()
                                ? " The onset of " + result.intervention() + " is one permanent change."
                                : "")
                        + " Nobody's exposure affects anyone else. " + QuestionMethods.order(result));
        entries.put("Positivity", positivity());
        String departure = !result.comparison().firstExposure()
                ? "People whom a regime first overrules into exposure have an outcome higher by ξ than those with the same history who took it unprompted, and people first overruled out of it have one lower by ξ"
                : "Under either regime, people who became exposed would have had an outcome lower by ξ than unexposed people with the same history";
        if (result.estimand().outcome() != null) {
            entries.put(
                    "Confounding",
                    priors.sets(Parameter.UNMEASURED_CONFOUNDING)
                            ? departure + ", where " + priors.of(Parameter.UNMEASURED_CONFOUNDING) + "."
                            : "Nothing unmeasured confounds the exposure with the outcome: among people with the same recorded history, who is exposed is as good as random.");
        }
    }

    private String positivity() {
        if (result.comparison().withinOverlap()) {
            return "Needed only within the overlap. People whose propensity lies outside the range seen in both groups are left out, so τ says nothing of them.";
        }
        return "Whatever their history, "
                + (result.comparison().amongExposed()
                        ? "those who were exposed could have stayed unexposed"
                        : "people could have had the exposure that each regime gives them")
                + ". Where the data have no such people, the models extrapolate.";
    }

    private void dropout() {
        entries.put(
                "Dropout",
                priors.sets(Parameter.DROPOUT_SHIFT)
                        ? "People's first outcome after their last attended wave is shifted by γ from that of people with the same history who stayed, where "
                                + priors.of(Parameter.DROPOUT_SHIFT)
                                + ". Later waves feel it only through that outcome. Their confounders and exposure are missing at random."
                        : "Among the living, dropout is at random: those who left have the "
                                + (result.estimand().outcome() == null ? "" : "outcomes, ")
                                + "confounders and exposure of people with the same history who stayed.");
    }

    private void design() {
        Interventions set = result.comparison().interventions();
        if (!set.confounders().isEmpty()) {
            entries.put(
                    "Direct effect",
                    "The regimes also set " + result.labels(set.confounders())
                            + ", so these assumptions must hold for it as they do for an exposure. Above all, nothing unmeasured confounds it with the outcome.");
        }
        if (set.beforeBaseline()) {
            entries.put(
                    "Exposure before wave 0",
                    "Only the baseline covariates came before the exposure. It did not affect who lived to join the cohort, or who was chosen for it.");
        }
        entries.put(
                "Independence",
                result.plan().clusters() == 0
                        ? "People are taken as independent. If they come in households, clinics or other clusters, the intervals may be too narrow; columns.cluster allows for that."
                        : "People in one " + Words.list(result.variables("cluster"))
                                + " share a normal intercept in each model, and are otherwise independent. The intercepts are unrelated to the predictors, and to those of other variables.");
    }

    private void lateJoiners() {
        if (result.plan().lateEntry()) {
            entries.put(
                    "Late joiners",
                    "Each person's waves count from the one at which they joined. Those who joined too late to reach a wave will fare there like the latest joiners who did, given the same history. They are not dropouts, and the answer is for everyone, followed to the last wave.");
        } else if (result.cohort().waves().stream().anyMatch(wave -> wave.notDue() > 0)) {
            entries.put(
                    "Late joiners",
                    "People who were not yet due at a wave when the data were cut will fare like those who joined earlier and have the same history. They are not dropouts, and the answer is for everyone enrolled, followed to its last wave.");
        }
    }

    private void blanks() {
        if (!result.cohort().imputed().isEmpty()) {
            entries.put(
                    "Missing values",
                    "Blanks are missing at random: given all that was recorded of a person, before and after, whether a value is blank does not depend on that value. No sensitivity parameter relaxes this before a person's last attended wave.");
        }
    }

    private void models() {
        AnalysisPlan plan = result.plan();
        StringJoiner text = new StringJoiner(" ");
        text.add(
                plan.linear()
                        ? "Each variable is linear in its predictors, on the log-odds scale if it is binary, with no interactions."
                        : "Sums of trees"
                                + (plan.uses(PlannedModel.Family.BART_WITH_LINEAR_TERMS) ? " and linear terms" : "")
                                + " describe each variable's dependence on the past well enough.");
        boolean pooledOutcome = plan.fitted(PlannedModel.Role.OUTCOME).anyMatch(PlannedModel::pooled);
        String scale = plan.outcomeErrors() == PlannedModel.Errors.EMPIRICAL
                ? "."
                : pooledOutcome ? ", with one scale for the pooled waves." : ", with one scale at each wave.";
        ModelMethods.errors(plan).ifPresent(errors -> text.add("The outcome's errors are " + errors + scale));
        if (plan.history() > 0) {
            text.add("Given the baseline covariates and " + Sentences.history(plan.history())
                    + ", older ones do not matter.");
        }
        if (plan.exactTimes()) {
            text.add("Within a wave, when someone is censored depends on nothing but their exposure.");
        }
        if (plan.pooled()) {
            text.add("A pooled model serves all the waves after baseline, given the wave's number.");
        }
        entries.put("Models", text.toString());
        if (result.weighted()) {
            entries.put(
                    "Survey weights",
                    "The weights make the baseline sample stand for the target population, and given a person's history, selection is unrelated to what follows. The intervals take no account of strata"
                            + (result.plan().clusters() == 0 ? " or clusters." : "."));
        }
    }
}
