package tauflow.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import tauflow.bart.SplitPrior;
import tauflow.causal.Measure;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.cohort.Flow;
import tauflow.cohort.Protocol;
import tauflow.cohort.Text;
import tauflow.report.markup.Markup;
import tauflow.results.Provenance;
import tauflow.results.SensitivityResults;
import tauflow.results.Sentences;
import tauflow.results.StoredSettings;

/** A methods paragraph for a manuscript, which says what this analysis did and nothing else. */
final class Methods {
    private final SummaryView result;
    private final StringJoiner text = new StringJoiner(" ");

    private Methods(SummaryView result) {
        this.result = result;
    }

    static void addTo(Page page, SummaryView result) {
        Methods methods = new Methods(result);
        new QuestionMethods(result, methods.text).add();
        methods.models();
        methods.simulation();
        methods.sensitivity();
        methods.sampling();
        page.section("Methods");
        page.add(new Markup().element("p", methods.text.toString(), "class", "methods"));
        page.paragraph(
                (result.regimes() ? "The method extends that of" : "The method is that of")
                        + " Josefsson and Daniels, “Bayesian semi-parametric G-computation for causal inference in a cohort study with MNAR dropout and death”.");
    }

    static String errors(StoredSettings.Model model) {
        return switch (model.errors()) {
            case NORMAL -> "normal";
            case EMPIRICAL ->
                "fitted as normal, and simulated from the values observed in people with a similar fitted mean, as those of other numbers were";
            case MIXTURE ->
                "a Dirichlet-process mixture of normals (George et al. 2019), like those of continuous confounders";
            case T -> "Student's t on " + Sentences.exact(model.degreesOfFreedom()) + " degrees of freedom";
        };
    }

    static String recent(int measurements) {
        return "each variable's " + (measurements == 1 ? "last measurement" : "last " + measurements + " measurements");
    }

    private void models() {
        StoredSettings.Model model = result.model();
        List<String> baseline = result.variables("baseline");
        List<String> confounders = result.variables("confounder");
        String family = switch (model.family()) {
            case BART ->
                "Bayesian additive regression trees (BART; " + Text.count(model.trees(), "tree", "trees")
                        + ", probit for binary variables)";
            case LINEAR -> "Bayesian linear and logistic regressions on main terms, with weakly informative priors";
        };
        text.add((result.regimes() && !result.anyDeath() ? "Response, " : "Survival, response, ")
                + (confounders.isEmpty() ? "" : "time-varying confounders (" + Words.list(confounders) + "), ")
                + (result.estimand().outcome() == null ? "and exposure" : "exposure and outcome")
                + (result.pooled()
                        ? " were each given one model over the later waves, with the wave's number as a predictor, by "
                        : " were modelled at each wave by ")
                + family + ", given "
                + (baseline.isEmpty() ? "" : "baseline covariates (" + Words.list(baseline) + ") and ")
                + (result.history() > 0
                        ? "what came before in that wave and " + recent(result.history())
                        : "all earlier measurements" + (result.pooled() ? ", the older ones as averages" : ""))
                + ".");
        if (result.regimes() && result.comparison().exposureKind() == Outline.ExposureKind.AMOUNT) {
            text.add(
                    "The exposure was an amount: any heap at one of its limits had a probability model of its own, and no natural amount left the observed range."
                            + (result.linear() || result.linearTerms()
                                    ? ""
                                    : " Linear terms stood beside the forests, since trees alone flatten a dose's slope."));
        }
        if (result.linearTerms()) {
            linearTerms();
        }
        if (result.exactTimes()) {
            text.add(
                    "Exact times were used within each wave: people who were censored during one counted for the part of its risk that they had passed, as in the Kaplan-Meier estimate.");
        }
        if (!result.cohort().imputed().isEmpty()) {
            text.add(
                    "Missing values of "
                            + Words.list(result.cohort().imputed().stream()
                                    .map(Flow.Blanks::column)
                                    .toList())
                            + " were taken as missing at random, and imputed within the sampler from each person's earlier and later data (after Xu, Daniels and Winterstein, 2016).");
        }
        if (!result.linear() && model.splitPrior() == SplitPrior.COARSE) {
            text.add(
                    "The trees' prior chose a predictor in proportion to the inverse cube root of its number of cut points.");
        }
        if (!result.linear() && model.splitPrior() == SplitPrior.SPARSE) {
            text.add("The trees chose their predictors under a sparse Dirichlet prior (Linero, 2018).");
        }
        if (model.outcome().builtForTheEffect()) {
            effectForest();
        }
        if (!result.binary()) {
            text.add("The outcome's errors were " + errors(model) + ".");
        }
        if (result.regimes() && !result.anyDeath()) {
            return;
        }
        text.add(
                switch (model.survivalAfterDropout()) {
                    case AS_SEEN ->
                        result.cohort().followsAbsent()
                                ? "Absent people counted in the models for as long as their vital status was known, with what they missed imputed."
                                : "People who had dropped out were given the survival of those still seen with the same history.";
                    case OBSERVED ->
                        "Where vital status after dropout was recorded, dropouts had a survival model of their own, given their history when last seen and the waves since.";
                });
    }

    private void linearTerms() {
        boolean propensities = (!result.regimes() || result.comparison().exposureKind() == Outline.ExposureKind.BINARY)
                && result.cohort().imputed().isEmpty();
        text.add("Each forest had linear terms beside it, which were only weakly shrunk for the exposure"
                + (result.pooled() ? " and were partially pooled over waves." : "."));
        if (propensities) {
            text.add(
                    "Each exposure's propensity score, estimated beforehand from the history, was a predictor in the models that followed it.");
        }
    }

    private void effectForest() {
        String form =
                "the outcome model was a function of the history and an estimated propensity, plus the propensity-centred exposure times an effect (after Hahn, Murray and Carvalho, 2020).";
        if (!result.slopedEffectForest()) {
            text.add("Among people at risk of exposure" + (result.lasting() ? ", up to the wave of onset, " : ", ")
                    + form);
            text.add("The function was a forest, and the effect a constant plus a small, strongly shrunk forest.");
            return;
        }
        text.add(
                result.regimes()
                        ? Sentences.capital(form)
                        : "Among people " + (result.lasting() ? "who kept to either regime, " : "at risk of exposure, ")
                                + form);
        text.add(
                "The function was a forest plus linear terms, and the effect a weakly shrunk constant plus strongly shrunk linear terms"
                        + (result.model().outcome() == ModelOptions.Outcome.FLEXIBLE_EFFECT_FOREST
                                ? ", a less shrunk one in the propensity,"
                                : "")
                        + " and a small forest.");
        List<String> modifiers = new ArrayList<>();
        result.settings()
                .subgroups()
                .forEach(column -> modifiers.add(result.cohort().label(column.name())));
        if (result.weighted() && !result.cells()) {
            modifiers.add("the survey weight");
        }
        if (!modifiers.isEmpty()) {
            text.add("The effect also had weakly shrunk terms for " + Words.list(modifiers) + ".");
        }
    }

    private void simulation() {
        text.add("For each posterior draw we simulated "
                + Sentences.count(sampled().pseudoPeople())
                + (result.regimes() ? " pseudo-people under each regime, on the same random numbers" : " pseudo-people")
                + ", starting from "
                + (result.cells()
                        ? "a Dirichlet posterior over the combinations of baseline covariates, with models for the rest of wave 0."
                        : "a Bayesian bootstrap of the baseline records."));
        if (result.model().correction() == ModelOptions.Correction.DOUBLY_ROBUST) {
            text.add(
                    "Each draw was given a doubly robust correction (after Yiu, Fong, Holmes and Rousseau, 2025): at each wave we added the mean residual of the "
                            + (result.estimand().outcome() == null ? "survival" : "outcome")
                            + " model among those who had followed each regime, weighted by the draw's Dirichlet weights and by the truncated inverse probability of following it and being seen.");
        }
        if (result.weighted()) {
            text.add("Survey weights ("
                    + result.cohort()
                            .label(requireNonNull(result.settings().columns().weight()))
                    + ") entered this baseline distribution; no model's likelihood was weighted.");
        }
        if (result.restricted()) {
            text.add(
                    "We kept only pseudo-people whose propensity at the wave of onset lay within the ranges of both the newly exposed and the unexposed, for the contrasts and for their weights.");
        }
        List<String> columns = result.findings().subgroups().stream()
                .map(column -> result.cohort().label(column.column()))
                .toList();
        if (!columns.isEmpty()) {
            text.add("Effects within subgroups by " + Words.list(columns)
                    + " came from the same models and pseudo-people.");
        }
    }

    private void sensitivity() {
        PriorWords priors = new PriorWords(result);
        StringJoiner set = new StringJoiner("; ");
        List<String> zero = new ArrayList<>();
        for (Parameter parameter : Parameter.values()) {
            String meaning = switch (parameter) {
                case UNMEASURED_CONFOUNDING -> "unmeasured confounding";
                case DROPOUT_SHIFT -> "the outcome's shift at dropout";
                case SURVIVOR_DIFFERENCE -> "the always-survivors' difference in outcome";
                case EXPOSURE_AMONG_DEAD -> "excess exposure among the dead";
                case MONOTONICITY -> "the monotonicity of survival";
                case MORTALITY_CONFOUNDING -> "unmeasured confounding of mortality";
            };
            if (priors.sets(parameter)) {
                set.add("for " + meaning + ", " + priors.of(parameter));
            } else if (applies(parameter)) {
                zero.add(meaning);
            }
        }
        if (result.amongSurvivors() && !priors.sets(Parameter.MONOTONICITY)) {
            text.add(
                    result.regimes()
                            ? "We assumed that whoever would live under the regime with the lower survival would also live under the other."
                            : "We assumed that exposure never prolongs life.");
        }
        if (!result.regimes() && result.survivalGivenHistory()) {
            text.add(
                    "Survival under each regime was taken given the history alone, whether or not people had responded.");
        }
        if (!applies(Parameter.UNMEASURED_CONFOUNDING) && !priors.sets(Parameter.MORTALITY_CONFOUNDING)) {
            text.add("We assumed no unmeasured confounding.");
        }
        if (set.length() > 0) {
            text.add("The sensitivity parameters were: " + set + ".");
        }
        if (!zero.isEmpty()) {
            text.add("We set " + Words.list(zero) + " to zero.");
        }
        if (priors.random()) {
            text.add(
                    priors.sensitivity().perPerson()
                            ? "Priors for ξ, γ and u were sampled for each pseudo-person, so the intervals do not carry their uncertainty; any other was sampled once for each wave and draw."
                            : "Priors were sampled once for each wave and draw.");
        }
        SensitivityResults analysis = result.findings().sensitivityAnalysis();
        if (analysis != null && !analysis.curves().isEmpty()) {
            List<String> varied = analysis.curves().stream()
                    .map(SensitivityResults.Curve::symbol)
                    .toList();
            text.add("In a sensitivity analysis on the same fit and random numbers, we varied " + Words.list(varied)
                    + (varied.size() > 1 ? " in turn." : "."));
        }
    }

    /** Whether a parameter that is not set is worth naming. */
    private boolean applies(Parameter parameter) {
        boolean twoValued = !result.regimes() || result.comparison().exposureKind() == Outline.ExposureKind.BINARY;
        return switch (parameter) {
            case SURVIVOR_DIFFERENCE -> result.amongSurvivors();
            case EXPOSURE_AMONG_DEAD ->
                !result.regimes()
                        || (twoValued
                                && result.anyDeath()
                                && result.comparison().order() == Protocol.Order.SAME_WAVE);
            case DROPOUT_SHIFT -> result.estimand().outcome() != null;
            case UNMEASURED_CONFOUNDING ->
                !result.regimes() || (twoValued && result.comparison().target() == Measure.ALWAYS_SURVIVORS);
            case MONOTONICITY, MORTALITY_CONFOUNDING -> false;
        };
    }

    /** Before release 0.3 the settings said it all. */
    private Provenance.Sampled sampled() {
        StoredSettings.Sampling stated = result.settings().sampling();
        return requireNonNullElse(
                result.provenance().sampled(),
                new Provenance.Sampled(
                        stated.burnIn(), result.summary().status().draws(), stated.pseudoPeople(), false));
    }

    private void sampling() {
        StoredSettings.Sampling sampling = result.settings().sampling();
        text.add("We ran " + Text.count(sampling.chains(), "chain", "chains") + " with "
                + Sentences.count((double) sampled().burnIn())
                + (sampled().burnIn() == 1 ? " burn-in iteration" : " burn-in iterations")
                + (sampling.chains() > 1 ? " each" : "") + ", and kept "
                + (sampling.thin() == 1
                        ? "every later iteration"
                        : "one in " + Sentences.count(sampling.thin()) + " of the rest")
                + ", for " + Text.count(result.summary().status().draws(), "draw", "draws") + " in all (R-hat "
                + Sentences.fixed(result.diagnostics().rhat(), 3) + ", bulk effective sample size "
                + Sentences.count(result.diagnostics().essBulk()) + ").");
        if (Stream.of("burn_in", "draws")
                .anyMatch(amount -> result.provenance()
                        .settings()
                        .json()
                        .path("sampling")
                        .path(amount)
                        .isTextual())) {
            text.add(
                    sampled().capped()
                            ? "The chains were doubled in length up to a cap, which they reached without passing the convergence checks."
                            : "The chains were to be doubled in length until they passed the convergence checks.");
        }
        text.add("We report posterior means with equal-tailed 95% credible intervals, computed with tauflow "
                + result.provenance().tauflow() + " (seed " + sampling.seed() + ").");
    }
}
