package tauflow.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tauflow.causal.AnalysisPlan;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.PlannedModel;
import tauflow.causal.PlannedModel.Family;
import tauflow.causal.PlannedModel.Role;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** The methods paragraph's sentences on the models. It names those that the plan fitted, and no others. */
record ModelMethods(SummaryView result, AnalysisPlan plan, StringJoiner text) {
    void add() {
        variables();
        terms();
        if (plan.clusters() > 0) {
            text.add(
                    "The models had a normal random intercept for each of the " + Sentences.count(plan.clusters())
                            + " clusters of " + Words.list(result.variables("cluster"))
                            + (plan.pooled() ? ", and pooled models another for each cluster at each wave" : "")
                            + " (after Tan, Flannagan and Elliott, 2018), except that of any exposure which whole clusters shared. The Bayesian bootstrap weights were drawn by cluster.");
        }
        if (plan.exactTimes()) {
            text.add(
                    "Exact times were used within each wave: people who were censored during one contributed the part of it for which they were followed, as in the Kaplan-Meier estimate.");
        }
        if (!result.cohort().imputed().isEmpty()) {
            text.add(
                    "Missing values of "
                            + Words.list(result.cohort().imputed().stream()
                                    .map(Flow.Blanks::column)
                                    .toList())
                            + " were taken as missing at random, and imputed within the sampler from each person's earlier and later data (after Xu, Daniels and Winterstein, 2016).");
        }
        if (!plan.linear() && plan.predictorPrior() == AnalysisPlan.PredictorPrior.COARSE) {
            text.add(
                    "The trees' prior chose a predictor in proportion to the inverse cube root of its number of cut points.");
        }
        if (!plan.linear() && plan.predictorPrior() == AnalysisPlan.PredictorPrior.SPARSE) {
            text.add("The trees chose their predictors under a sparse Dirichlet prior (Linero, 2018).");
        }
        if (plan.effectForestWithTerms() || plan.uses(Family.PLAIN_EFFECT_FOREST)) {
            effectForest();
        }
        errors(plan).ifPresent(errors -> text.add("The outcome's errors were " + errors + "."));
        if (result.cohort().anyDeath()) {
            text.add(survivalAfterDropout());
        }
    }

    /** Of the outcome, if it is a number with a model. */
    static Optional<String> errors(AnalysisPlan plan) {
        return Optional.ofNullable(
                switch (plan.outcomeErrors()) {
                    case NONE -> null;
                    case NORMAL -> "normal";
                    case EMPIRICAL ->
                        "fitted as normal, and simulated from the values observed in people with a similar fitted mean, as those of other numbers were";
                    case MIXTURE ->
                        "a Dirichlet-process mixture of normals (George et al. 2019), like those of continuous confounders";
                    case T -> "Student's t on " + Sentences.exact(plan.degreesOfFreedom()) + " degrees of freedom";
                });
    }

    private void variables() {
        List<PlannedModel> fitted = plan.fitted().toList();
        List<String> baseline = result.variables("baseline");
        List<String> unmodelled = new ArrayList<>(result.variables("confounder"));
        plan.fitted(Role.CONFOUNDER).map(this::label).forEach(unmodelled::remove);
        if (!fitted.isEmpty()) {
            text.add("We modelled " + named(fitted.stream()) + ". The models were "
                    + (plan.linear()
                            ? "Bayesian linear and logistic regressions on main terms, with weakly informative priors"
                            : "Bayesian additive regression trees (BART; " + Text.count(plan.trees(), "tree", "trees")
                                    + ", probit for binary variables)")
                    + ", given "
                    + Words.list(
                            baseline.isEmpty() ? "" : "baseline covariates (" + Words.list(baseline) + ")",
                            unmodelled.isEmpty() ? "" : "confounders (" + Words.list(unmodelled) + ")",
                            "what came before in that wave",
                            Sentences.history(plan.history()))
                    + ".");
            text.add(
                    plan.pooled()
                            ? "The models of " + named(fitted.stream().filter(PlannedModel::pooled))
                                    + " were pooled over the waves after baseline, with the wave's number as a predictor"
                                    + (plan.history() == 0 ? " and the older measurements as averages." : ".")
                            : "Each wave had models of its own.");
        }
        String constant = named(plan.models().stream()
                .filter(model -> result.cohort().anyDeath() || model.variable().role() != Role.SURVIVAL)
                .filter(model ->
                        fitted.stream().noneMatch(other -> other.variable().equals(model.variable()))));
        if (!constant.isEmpty()) {
            text.add("There was no variation, and so no model, in " + constant + ".");
        }
    }

    private String named(Stream<PlannedModel> models) {
        Map<Role, List<String>> byRole = models.collect(Collectors.groupingBy(
                model -> model.variable().role(), TreeMap::new, Collectors.mapping(this::label, Collectors.toList())));
        List<String> parts = new ArrayList<>();
        byRole.forEach((role, labels) -> {
            String names = Words.list(labels.stream().distinct().toList());
            parts.add(
                    switch (role) {
                        case SURVIVAL, SURVIVAL_AFTER_DROPOUT -> names;
                        case RESPONSE -> "being seen";
                        case CONFOUNDER -> "time-varying confounders (" + names + ")";
                        case EXPOSURE -> "exposure (" + names + ")";
                        case OUTCOME -> "outcome (" + names + ")";
                        case IMPUTED -> "incomplete wave-0 columns (" + names + ")";
                    });
        });
        return Words.list(parts);
    }

    private String label(PlannedModel model) {
        return result.cohort().label(model.variable().name());
    }

    private void terms() {
        if (result.comparison().exposureKind() == Outline.ExposureKind.AMOUNT) {
            text.add(
                    (result.comparison().interventions().exposures().isEmpty() ? "The" : "An")
                            + " exposure was an amount"
                            + (plan.fitted(Role.EXPOSURE).findAny().isEmpty()
                                    ? "."
                                    : ": any point mass at its minimum or maximum had a probability model of its own, and no natural amount left the observed range."));
        }
        if (plan.uses(Family.BART_WITH_SLOPES)) {
            text.add("Linear terms stood beside the forests"
                    + (plan.clusters() > 0 ? "." : ", since trees alone flatten a dose's slope."));
        }
        if (plan.uses(Family.BART_WITH_LINEAR_TERMS)) {
            text.add("Each forest" + (plan.uses(Family.BART) ? " but those of survival after dropout" : "")
                    + " had linear terms beside it, which were only weakly shrunk for the exposure"
                    + (plan.pooled() ? " and were partially pooled over waves." : "."));
        }
        if (plan.uses(Family.BART_WITH_LINEAR_TERMS)
                && !result.comparison().interventions().exposures().isEmpty()) {
            text.add("Those terms included the product of each pair of exposures at a wave.");
        }
        if (plan.propensities()) {
            text.add(
                    "Each exposure's propensity score, estimated beforehand from the history, was a predictor in the models that followed it.");
        }
    }

    private void effectForest() {
        PlannedComparison comparison = result.comparison();
        String people = !plan.effectForestWithTerms() && !comparison.sequential()
                ? "at risk of exposure, up to the wave of onset"
                : comparison.sequential() ? "at risk of exposure" : "who kept to either regime";
        text.add(
                (comparison.singleAssignment() ? "The" : "Among people " + people + ", the")
                        + " outcome model was a function of the history and an estimated propensity, plus the propensity-centred exposure times an effect (after Hahn, Murray and Carvalho, 2020).");
        if (!plan.effectForestWithTerms()) {
            text.add("The function was a forest, and the effect a constant plus a small, strongly shrunk forest.");
            return;
        }
        text.add(
                "The function was a forest plus linear terms, and the effect a weakly shrunk constant plus strongly shrunk linear terms"
                        + (plan.uses(Family.FLEXIBLE_EFFECT_FOREST) ? ", a less shrunk one in the propensity," : "")
                        + " and a small forest.");
        if (!plan.modifiers().isEmpty()) {
            text.add("The effect also had weakly shrunk terms for "
                    + Words.list(plan.modifiers().stream()
                            .map(result.cohort()::label)
                            .toList()) + ".");
        }
    }

    private String survivalAfterDropout() {
        if (plan.followsDropouts()) {
            return "Where vital status after dropout was recorded, dropouts had "
                    + (plan.fitted(Role.SURVIVAL_AFTER_DROPOUT).findAny().isEmpty()
                            ? "the survival that was recorded."
                            : "a survival model of their own, given their history when last seen and the waves since.");
        }
        return result.cohort().followsAbsent()
                ? "Absent people counted in the models for as long as their vital status was known, with what they missed imputed."
                : "People who had dropped out were given the survival of those still seen with the same history.";
    }
}
