package tauflow.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.Function;
import tauflow.causal.Measure;
import tauflow.causal.ModelOptions;
import tauflow.causal.Question;
import tauflow.causal.Specification;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.report.plot.ForestPlot;
import tauflow.report.tables.RegimeTables;
import tauflow.results.AnalysisSummary;
import tauflow.results.AnalysisSummary.Estimand;
import tauflow.results.CheckResults;
import tauflow.results.Findings;
import tauflow.results.Provenance;
import tauflow.results.RegimeResults;
import tauflow.results.Sentences;
import tauflow.results.State;
import tauflow.results.StoredSettings;
import tauflow.summary.Diagnostics;
import tauflow.summary.Estimate;

/** A summary, with the names and figures that several sections use. A section asks only for parts that its state has. */
record SummaryView(AnalysisSummary summary) {
    boolean complete() {
        return summary.state() == State.COMPLETE;
    }

    boolean estimated() {
        Findings.Tau tau = summary.tau();
        return tau != null && Double.isFinite(tau.estimate().mean());
    }

    Findings findings() {
        return summary.findings();
    }

    Estimate tau() {
        return requireNonNull(summary.tau()).estimate();
    }

    Diagnostics diagnostics() {
        return requireNonNull(summary.tau()).diagnostics();
    }

    CheckResults checks() {
        return requireNonNull(findings().checks());
    }

    Estimand estimand() {
        return requireNonNull(summary.estimand());
    }

    Flow cohort() {
        return requireNonNull(summary.cohort());
    }

    Provenance provenance() {
        return requireNonNull(summary.provenance());
    }

    StoredSettings.Described settings() {
        return provenance().settings().described();
    }

    StoredSettings.Model model() {
        return settings().model();
    }

    /** Whether what is compared is a chance: of a 0/1 outcome, an event, or being alive. */
    boolean binary() {
        return estimand().scale() != Estimand.Scale.MEAN_DIFFERENCE;
    }

    boolean regimes() {
        return estimand().comparison() != null;
    }

    AnalysisSummary.Comparison comparison() {
        return requireNonNull(estimand().comparison());
    }

    /** Whether τ is confined to the people who would be alive either way. */
    boolean amongSurvivors() {
        return !regimes() || (comparison().target() == Measure.ALWAYS_SURVIVORS && anyDeath());
    }

    boolean givenHistory() {
        return regimes() ? comparison().givenHistory() : settings().forms().strata() == Question.Strata.GIVEN_HISTORY;
    }

    boolean amongExposed() {
        return settings().forms().among() == Question.Among.EXPOSED;
    }

    /** Whether u acts on everyone, and not only through people who were not seen. */
    boolean survivalGivenHistory() {
        return regimes() || settings().forms().survivalGiven() == Question.SurvivalGiven.HISTORY;
    }

    /** What always-survivors are found within, under strata given history. */
    String sharedHistory() {
        return regimes() ? "wave-0 history" : "history before exposure";
    }

    boolean pooled() {
        return regimes() && comparison().pooledHistory() > 0;
    }

    /** How many earlier measurements of each variable a model sees; 0 for all. */
    int history() {
        return requireNonNullElse(model().history(), pooled() ? comparison().pooledHistory() : 0);
    }

    boolean linearTerms() {
        return !linear()
                && provenance().settings().json().at("/model/linear_terms").asBoolean();
    }

    /** Whether the hazards used times within a wave. A release that did not stored no {@code model.linear_terms}. */
    boolean exactTimes() {
        JsonNode stored = provenance().settings().json();
        return stored.at("/model/preset").asText().equals("recommended")
                && stored.path("model").has("linear_terms")
                && (stored.path("columns").has("death_time")
                        || stored.path("columns").has("event_time"));
    }

    boolean anyDeath() {
        return cohort().waves().stream().anyMatch(wave -> wave.dead() > 0);
    }

    /** What τ is the effect of. */
    String cause() {
        return regimes()
                ? title(RegimeResults.Contrast::regime) + " against " + title(RegimeResults.Contrast::reference)
                : becomingExposed();
    }

    /** Of one side of τ's contrast of regimes. */
    String title(Function<RegimeResults.Contrast, String> side) {
        return new RegimeTables(summary).title(side.apply(findings().contrasts().get(0)));
    }

    boolean lasting() {
        return estimand().kind() == Estimand.Kind.LASTING;
    }

    boolean weighted() {
        return estimand().surveyWeighted();
    }

    boolean restricted() {
        return settings().overlap() == Specification.Overlap.RESTRICT;
    }

    boolean linear() {
        return model().family() == ModelOptions.Family.LINEAR;
    }

    /** Whether the effect forest has linear terms. In results stored by release 0.1 it has none. */
    boolean slopedEffectForest() {
        return model().outcome() == ModelOptions.Outcome.EFFECT_FOREST
                ? requireNonNullElse(provenance().modelRevision(), 0) > 0
                : model().outcome().builtForTheEffect();
    }

    /** Whether pseudo-people start from cells of the baseline, and not from whole rows. */
    boolean cells() {
        return provenance().baseline().equals("dirichlet");
    }

    int onset() {
        return requireNonNull(estimand().onset());
    }

    /** Short enough for an axis. */
    String outcome() {
        return Text.brief(cohort().label(requireNonNull(estimand().outcome())));
    }

    String exposure() {
        return Text.brief(cohort().label(estimand().exposure()));
    }

    /** Such as "smokes becoming 0". Results stored before release 0.3 do not say which value is exposed. */
    String becomingExposed() {
        return exposure()
                + (estimand().exposedAs() == null
                        ? ""
                        : " becoming " + estimand().exposedAs());
    }

    /** What the regimes are compared by. */
    String measure() {
        return estimand().outcome() == null
                ? requireNonNull(estimand().measure())
                : (binary() ? "risk of " : "mean ") + outcome();
    }

    String effectAxis() {
        return "Difference in " + measure();
    }

    /** The scale of a binary outcome's model, and so of its sensitivity parameters. */
    String link() {
        return linear() ? "log-odds" : "probit";
    }

    /** The names of the columns that have a role. */
    List<String> variables(String role) {
        return cohort().variables().stream()
                .filter(variable -> variable.role().equals(role))
                .map(Flow.VariableType::label)
                .toList();
    }

    /** As the answer and the terminal round τ. */
    int decimals() {
        return Sentences.decimals(tau().sd());
    }

    ForestPlot.Row row(String label, Estimate estimate, boolean strong) {
        return ForestPlot.Row.of(label, Words.datum(0, estimate), Sentences.estimate(estimate, decimals()), strong);
    }
}
