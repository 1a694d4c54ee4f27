package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.Specification;
import tauflow.cohort.Text;
import tauflow.report.plot.Datum;
import tauflow.report.plot.ForestPlot;
import tauflow.results.Json;
import tauflow.results.Sentences;

/** A summary, with the names and figures that several sections use. */
record Result(JsonNode json) {
    JsonNode at(String pointer) {
        return json.at(pointer);
    }

    String state() {
        return json.path("state").asText();
    }

    boolean complete() {
        return state().equals("complete");
    }

    boolean estimated() {
        return at("/tau/mean").isNumber();
    }

    boolean binary() {
        return at("/estimand/scale").asText().equals("risk_difference");
    }

    boolean lasting() {
        return at("/estimand/kind").asText().equals("lasting");
    }

    boolean weighted() {
        return at("/estimand/survey_weighted").asBoolean();
    }

    boolean restricted() {
        return at("/provenance/settings/overlap").asText().equals("restrict");
    }

    boolean linear() {
        return at("/provenance/settings/model/family").asText().equals("linear");
    }

    /** Whether the effect forest has linear terms. In results stored by release 0.1 it has none. */
    boolean slopedEffectForest() {
        return at("/provenance/settings/model/outcome").asText().equals("effect_forest")
                && at("/provenance/model_revision").asInt() > 0;
    }

    /** Whether pseudo-people start from cells of the baseline, and not from whole rows. */
    boolean cells() {
        return at("/provenance/baseline").asText().equals("dirichlet");
    }

    int onset() {
        return at("/estimand/onset").asInt();
    }

    /** The settings as the estimator had them. */
    Specification specification() {
        return AnalysisFile.parse(Json.write(at("/provenance/settings")), List.of())
                .specification();
    }

    /** Short enough for an axis. */
    String outcome() {
        return Text.brief(at("/estimand/outcome").asText());
    }

    String exposure() {
        return Text.brief(at("/estimand/exposure").asText());
    }

    /** What the regimes are compared by. */
    String measure() {
        return (binary() ? "risk of " : "mean ") + outcome();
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
        List<String> names = new ArrayList<>();
        for (JsonNode variable : at("/cohort/variables")) {
            if (variable.path("role").asText().equals(role)) {
                names.add(variable.path("name").asText());
            }
        }
        return names;
    }

    /** As the answer and the terminal round τ. */
    int decimals() {
        return Sentences.decimals(Json.number(at("/tau/sd")));
    }

    ForestPlot.Row row(String label, JsonNode estimate, boolean strong) {
        Datum datum = Words.datum(0, estimate);
        return new ForestPlot.Row(label, datum.finite() ? datum : null, Words.estimate(estimate, decimals()), strong);
    }
}
