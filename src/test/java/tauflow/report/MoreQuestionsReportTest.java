package tauflow.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Plot;
import tauflow.results.AnalysisSummary;
import tauflow.results.EstimatesCsv;
import tauflow.results.SummaryJson;
import tauflow.results.SummarySchemaTest;

/** What the summary, the tables and the report say of several outcomes, families, direct effects and designs. */
class MoreQuestionsReportTest {
    private static final String ONE =
            "name: one\ncolumns: {id: id, wave: wave, alive: alive, confounders: [bmi], exposure: smokes, outcome: memory}\nestimand: {exposure_acts: next_wave}\n";

    @Test
    void everyOutcomeHasItsMeasuresChecksAndPlots() {
        ObjectNode json = run(
                Habits.YAML,
                "sensitivity_analysis=true",
                "sensitivity.dropout_shift={by_outcome: {mood: -2}}",
                "model.errors=normal");
        AnalysisSummary summary = SummaryJson.read(json);
        List<String> rows = new String(EstimatesCsv.of(summary), StandardCharsets.UTF_8)
                .lines()
                .toList();
        Reading report = Reading.of(json);

        assertThat(SummarySchemaTest.faults(json)).isEmpty();
        assertThat(rows)
                .filteredOn(row -> row.startsWith("mood,"))
                .hasSameSizeAs(
                        rows.stream().filter(row -> row.startsWith("memory,")).toList())
                .anyMatch(row -> row.startsWith("mood,both,usual,always_survivors,2,,,"
                        + json.at("/other_outcomes/0/findings/tau/mean").asText()));
        assertThat(rows)
                .filteredOn(row -> row.startsWith(",both,usual,alive,2,"))
                .hasSize(1);
        assertThat(ids(summary))
                .doesNotHaveDuplicates()
                .contains("posterior-outcome-2", "traces-outcome-2", "sensitivity-dropout-shift-outcome-2");
        assertThat(report.texts("h2")).containsSubsequence("Effect", "Effect: mood", "Checks");
        assertThat(report.methods())
                .contains(
                        "regimes for smokes and hours",
                        "gave the effects on mood",
                        "γ = -2 units of mood",
                        "product of each pair of exposures");
        assertThat(report.text())
                .contains(
                        "that for hours is the one that the fewest people followed", "People are taken as independent");
    }

    @Test
    void aFamilyIsDrawnAsOneCurveOverItsNumber() {
        ObjectNode json = run(
                Habits.YAML,
                "regimes={\"least_{x}\": {set: {hours: {min: \"{x}\"}}, for: {x: [4, 2, 3]}}, usual: natural}");

        Chart curve = (Chart) Contents.undrawn(SummaryJson.read(json)).plots().stream()
                .filter(plot -> plot.id().equals("dose-response"))
                .findFirst()
                .orElseThrow();

        assertThat(curve.series().get(0).data()).extracting(Datum::x).containsExactly(2.0, 3.0, 4.0);
        assertThat(curve.series().get(0).data().get(2).y())
                .isEqualTo(json.at("/regimes/0/waves/1/mean/mean").asDouble());
    }

    @Test
    void aDirectEffectIsCalledThatOnlyWhereBothRegimesHoldTheConfounder() {
        assertThat(run(ONE, "regimes={on: {set: {smokes: 1, bmi: 0}}, off: {set: {smokes: 0, bmi: 0}}}")
                        .get("answer")
                        .asText())
                .contains("controlled direct effect, with bmi set alike");
        assertThat(run(ONE, "regimes={on: {set: {smokes: 1, bmi: 0}}, off: 0}")
                        .get("answer")
                        .asText())
                .doesNotContain("direct");
    }

    @Test
    void aTrialsSensitivityAnalysisHasTheTwoWayPlot() {
        ObjectNode json = run(
                ONE,
                "regimes={always: 1, never: 0}",
                "sensitivity_analysis=true",
                "sensitivity.dropout_shift={by_exposure: {1: -2}}",
                "columns.cluster=ward_code");

        assertThat(SummarySchemaTest.faults(json)).isEmpty();
        assertThat(ids(SummaryJson.read(json)))
                .contains("sensitivity-dropout-shift-1", "sensitivity-dropout-shift-2", "sensitivity-dropout-tipping");
        assertThat(Reading.of(json).methods())
                .contains(
                        "γ = -2 units of memory for those who left with smokes = 1",
                        "random intercept for each of the 15 clusters of ward_code");
        assertThat(json.toString()).doesNotContain("w14");
    }

    @Test
    void anExposureBeforeWaveZeroHasAContrastThereAndItsAssumptionStated() {
        ObjectNode json = run(
                ONE, "columns.exposure=region", "estimand.exposure_acts=before_baseline", "sensitivity_analysis=true");

        assertThat(SummarySchemaTest.faults(json)).isEmpty();
        assertThat(json.at("/contrasts/0/waves/0/wave").asInt()).isZero();
        assertThat(json.at("/contrasts/0/waves/0/always_survivors/sd").asDouble())
                .isPositive();
        assertThat(Reading.of(json).definition("Exposure before wave 0")).contains("who lived to join the cohort");
    }

    private static List<String> ids(AnalysisSummary summary) {
        return Contents.undrawn(summary).plots().stream().map(Plot::id).toList();
    }

    private static ObjectNode run(String yaml, String... settings) {
        return Summaries.run(
                new Summaries.Inputs(yaml, Habits.csv(300)),
                Stream.concat(
                                Stream.of(
                                        "sampling={chains: 1, burn_in: 10, draws: 4, pseudo_people: 512}",
                                        "model.trees=5"),
                                Stream.of(settings))
                        .toList());
    }
}
