package tauflow.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.cohort.Protocol;
import tauflow.cohort.Text;
import tauflow.results.Provenance;
import tauflow.results.SensitivityResults;
import tauflow.results.Sentences;
import tauflow.results.StoredSettings;
import tauflow.results.SummaryView;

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
        new ModelMethods(result, result.plan(), methods.text).add();
        methods.simulation();
        methods.sensitivity();
        methods.sampling();
        page.section("Methods");
        page.paragraph(methods.text.toString(), "methods");
        page.paragraph(
                (result.comparison().sequential() ? "The method is that of" : "The method extends that of")
                        + " Josefsson M and Daniels MJ (2021), “Bayesian semi-parametric G-computation for causal inference in a cohort study with MNAR dropout and death”, Journal of the Royal Statistical Society, Series C, 70(2), 398–414 (arXiv:1902.10787).",
                "methods");
    }

    private void simulation() {
        text.add("For each posterior draw we simulated "
                + Sentences.count(sampled().pseudoPeople())
                + " pseudo-people under each regime, on the same random numbers, starting from "
                + (result.dirichletBaseline()
                        ? "a Dirichlet posterior over the combinations of baseline covariates, with models for the rest of wave 0."
                        : "a Bayesian bootstrap of the baseline records."));
        if (result.plan().doublyRobust()) {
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
        if (result.comparison().withinOverlap()) {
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
            if (priors.sets(parameter)) {
                set.add("for " + meaning(parameter) + ", " + priors.of(parameter));
            } else if (applies(parameter)) {
                zero.add(meaning(parameter));
            }
        }
        if (result.amongSurvivors() && !priors.sets(Parameter.MONOTONICITY)) {
            text.add(
                    !result.comparison().firstExposure()
                            ? "We assumed that whoever would live under the regime with the lower survival would also live under the other."
                            : "We assumed that exposure never prolongs life.");
        }
        if (result.cohort().anyDeath() && result.comparison().survivalGivenHistory()) {
            text.add(
                    "Survival under each regime was conditional on the history alone, whether or not people were seen.");
        }
        if (!applies(Parameter.UNMEASURED_CONFOUNDING) && !priors.sets(Parameter.MORTALITY_CONFOUNDING)) {
            text.add("We assumed no unmeasured confounding.");
        }
        if (set.length() > 0) {
            text.add("The sensitivity parameters were: " + set + ".");
        }
        for (SummaryView other : result.otherOutcomes()) {
            PriorWords own = new PriorWords(other);
            List<String> values = Stream.of(Parameter.values())
                    .filter(Parameter::hasUnit)
                    .filter(parameter -> priors.sets(parameter) || own.sets(parameter))
                    .map(parameter -> "for " + meaning(parameter) + ", " + own.of(parameter))
                    .toList();
            if (!values.isEmpty()) {
                text.add("Those of " + other.outcome() + " were: " + String.join("; ", values) + ".");
            }
        }
        if (!zero.isEmpty()) {
            text.add("We set " + Words.list(zero) + " to zero.");
        }
        if (priors.random()) {
            text.add(
                    priors.sensitivity().perPerson()
                            ? "Priors for unmeasured confounding, the shift at dropout and exposure among the dead were sampled for each pseudo-person, so the intervals do not carry their uncertainty; any other was sampled once for each wave and draw."
                            : "Priors were sampled once for each wave and draw.");
        }
        SensitivityResults analysis = result.findings().sensitivityAnalysis();
        if (analysis != null && !analysis.curves().isEmpty()) {
            List<String> varied = analysis.curves().stream()
                    .flatMap(curve -> Stream.of(Parameter.values())
                            .filter(one -> one.key().equals(curve.parameter())))
                    .map(parameter -> meaning(parameter) + " (" + parameter.symbol() + ")")
                    .toList();
            text.add("In a sensitivity analysis on the same fit and random numbers, we varied " + Words.list(varied)
                    + (varied.size() > 1 ? " in turn." : "."));
            if (analysis.dropoutByExposure() != null) {
                text.add(
                        "We also varied the shift at dropout for each value of the exposure on its own, and over a grid of both.");
            }
        }
    }

    private static String meaning(Parameter parameter) {
        return switch (parameter) {
            case UNMEASURED_CONFOUNDING -> "unmeasured confounding";
            case DROPOUT_SHIFT -> "the outcome's shift at dropout";
            case SURVIVOR_DIFFERENCE -> "the always-survivors' difference in outcome";
            case EXPOSURE_AMONG_DEAD -> "excess exposure among the dead";
            case MONOTONICITY -> "the monotonicity of survival";
            case MORTALITY_CONFOUNDING -> "unmeasured confounding of mortality";
        };
    }

    /** Whether a parameter that is not set is worth naming. */
    private boolean applies(Parameter parameter) {
        boolean twoValued = result.comparison().exposureKind() == Outline.ExposureKind.BINARY;
        return switch (parameter) {
            case SURVIVOR_DIFFERENCE -> result.amongSurvivors();
            case EXPOSURE_AMONG_DEAD ->
                twoValued && result.cohort().anyDeath() && result.comparison().order() == Protocol.Order.SAME_WAVE;
            case DROPOUT_SHIFT -> result.estimand().outcome() != null;
            case UNMEASURED_CONFOUNDING -> twoValued && result.comparison().target() == Measure.ALWAYS_SURVIVORS;
            case MONOTONICITY, MORTALITY_CONFOUNDING -> false;
        };
    }

    /** Before release 0.3 no amount was automatic, so the settings give them. */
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
                + ", for " + Text.count(result.summary().status().draws(), "draw", "draws")
                + " in all (potential scale reduction factor, R-hat, "
                + Sentences.fixed(result.diagnostics().rhat(), 3) + ", bulk effective sample size "
                + Sentences.count(result.diagnostics().essBulk()) + ").");
        JsonNode stated = result.provenance().settings().json().path("sampling");
        if (Stream.of("burn_in", "draws").anyMatch(amount -> stated.path(amount).isTextual())) {
            text.add(
                    sampled().capped()
                            ? "The chains were doubled in length up to a cap, which they reached without passing the convergence checks."
                            : "The chains were to be doubled in length until they passed the convergence checks.");
        }
        text.add("We report posterior means with equal-tailed 95% credible intervals, computed with tauflow "
                + result.provenance().tauflow() + " (seed " + sampling.seed() + ").");
    }
}
