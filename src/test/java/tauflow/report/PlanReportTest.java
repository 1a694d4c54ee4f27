package tauflow.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tauflow.analysis.Analysis;
import tauflow.estimator.PinnedCases;
import tauflow.input.Tables;
import tauflow.synthetic.Variation;

/** Methods names the models that were fitted and no others, with the stored plan and, as for an earlier release, without it. */
class PlanReportTest {
    private static final String LEAST = "sampling={chains: 1, burn_in: 0, draws: 1, thin: 1, pseudo_people: 64}";

    @TempDir
    Path folder;

    static List<PinnedCases.Case> cases() {
        return PinnedCases.all();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void methodsNamesTheModelsThatWereFitted(PinnedCases.Case pinned) {
        ObjectNode summary = run(pinned.cohort(), pinned.settings().toArray(String[]::new));

        // These come from the regressions that were sampled, and not from the plan.
        List<String> fitted = summary.at("/checks/predictors").findValuesAsText("model").stream()
                .map(name -> name.replaceFirst("^response", "being seen"))
                .toList();
        List<String> pooled = fitted.stream()
                .filter(name -> name.endsWith(", pooled over waves"))
                .toList();
        List<String> variables = new ArrayList<>(List.of("survival", "survival after dropout", "being seen"));
        variables.addAll(summary.at("/cohort/variables").findValuesAsText("label"));

        for (JsonNode stored : List.of(summary, summary.deepCopy().without("plan"))) {
            String methods = Reading.of(stored).methods();
            assertThat(named(methods, "We modelled (.*?)\\. ", variables))
                    .isNotEmpty()
                    .isEqualTo(modelled(fitted, variables));
            assertThat(named(methods, "The models of (.*?) were pooled", variables))
                    .isEqualTo(modelled(pooled, variables));
            assertThat(methods.contains("Each wave had models of its own")).isEqualTo(pooled.isEmpty());
        }
        assertThat(summary.at("/plan/models")
                        .valueStream()
                        .filter(model -> !model.get("family").asText().equals("constant"))
                        .map(model -> model.get("rows").asText()))
                .containsExactlyElementsOf(summary.at("/checks/predictors").findValuesAsText("rows"));
    }

    @Test
    void pooledModelsOfThePapersQuestionCountMeasurements() {
        ObjectNode summary = run("widowhood", "model.pool_waves=true");
        for (JsonNode stored : List.of(summary, summary.deepCopy().without("plan"))) {
            Reading report = Reading.of(stored);
            assertThat(report.methods()).contains("were pooled", "each variable's last 2 measurements");
            assertThat(report.definition("Models"))
                    .contains("one scale for the pooled waves", "last 2 measurements, older ones do not matter")
                    .doesNotContain("at each wave");
        }
    }

    @Test
    void whereNobodyDiesOrLeavesNeitherHasAModelOrAnAssumption() {
        Reading report = Reading.of(run("normal"));
        assertThat(report.methods())
                .contains("no model, in being seen", "no death was recorded and nobody had left")
                .doesNotContain("dropped out", "prolongs life", "survival", "alive");
        assertThat(report.texts("th")).doesNotContain("Dead", "Alive");
        assertThat(report.texts("title")).contains("Outcome: y").doesNotContain("Survival", "Being seen");
        assertThat(report.texts("dt")).contains("Positivity").doesNotContain("Monotonicity", "Survival after dropout");
    }

    @Test
    void anOutcomeCalledResponseIsNotTakenForTheModelOfResponse() {
        ObjectNode summary = Summaries.of(Variation.NONE, 3, "response");
        assertThat(Reading.of(summary.<ObjectNode>without("plan")).methods())
                .contains(
                        "We modelled survival, being seen, time-varying confounders (spouse_ill), exposure (widowed) and outcome (response).");
    }

    private ObjectNode run(String cohort, String... settings) {
        List<String> quick = Stream.concat(
                        Stream.of(settings), Stream.of(LEAST, "model.trees=2", "sensitivity_analysis=false"))
                .toList();
        Analysis analysis = new PinnedCases.Case("", cohort, quick).analysis(folder);
        return Summaries.run(analysis, Tables.read(analysis.data(), cohort, analysis.rules()));
    }

    private static Set<String> named(String methods, String sentence, List<String> variables) {
        return Pattern.compile(sentence)
                .matcher(methods)
                .results()
                .flatMap(found -> Stream.of(found.group(1).split(", | and |[()]")))
                .filter(variables::contains)
                .collect(Collectors.toSet());
    }

    private static Set<String> modelled(List<String> models, List<String> variables) {
        return models.stream()
                .map(model -> variables.stream()
                        .filter(model::startsWith)
                        .max(Comparator.comparingInt(String::length))
                        .orElseThrow())
                .collect(Collectors.toSet());
    }
}
