package tauflow.report;

import static org.assertj.core.api.Assertions.assertThat;
import static tauflow.report.Summaries.TAG;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.analysis.AnalysisFile;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Datum;
import tauflow.report.plot.ForestPlot;
import tauflow.report.plot.Plot;
import tauflow.report.plot.Series;
import tauflow.results.AnalysisSummary;
import tauflow.results.Json;
import tauflow.results.State;
import tauflow.results.SummaryJson;
import tauflow.synthetic.Variation;

class ReportTest {
    @Test
    void everyNumberStandsUnderItsOwnHeading() {
        ObjectNode summary = Summaries.widowhood();
        set(summary, "/tau", -2.204, -3.1, -1.3).put("sd", 0.45);
        set(summary, "/mean_exposed", 30, 29, 31);
        set(summary, "/mean_unexposed", 32.2, 31.5, 33);
        set(summary, "/waves/1/effect", -1, -2, 0.5);
        set(summary, "/waves/1/mean_exposed", 27, 26, 28.5);
        set(summary, "/waves/1/mean_unexposed", 28, 27.5, 29);
        set(summary, "/waves/1/survival_exposed", 0.6, 0.55, 0.65);
        set(summary, "/waves/1/survival_unexposed", 0.8, 0.75, 0.85);
        summary.withObject("/waves/1").put("exposed", 55).put("unexposed", 1541);
        summary.withObject("/cohort/waves/2")
                .put("label", "1998")
                .put("alive", 11)
                .put("seen", 7)
                .put("dropped_out", 4)
                .put("unknown", 3)
                .put("dead", 9)
                .put("newly_exposed", 2);

        Reading report = Reading.of(summary);
        assertThat(report.definition("Effect, τ")).isEqualTo("-2.20");
        assertThat(report.definition("Mean memory, alive either way: exposed")).isEqualTo("30.00");
        assertThat(report.definition("Mean memory, alive either way: unexposed"))
                .isEqualTo("32.20");
        assertThat(report.rows())
                .containsSubsequence(
                        "Wave | exposed less unexposed | exposed | unexposed",
                        "2 (1998) | -1.00 (-2.00 to 0.50) | 27.00 (26.00 to 28.50) | 28.00 (27.50 to 29.00)",
                        "All (τ) | -2.20 (-3.10 to -1.30) | 30.00 (29.00 to 31.00) | 32.20 (31.50 to 33.00)",
                        "Wave | Seen: exposed | Seen: unexposed | Alive: exposed | Alive: unexposed",
                        "2 (1998) | 55 | 1,541 | 0.600 (0.550 to 0.650) | 0.800 (0.750 to 0.850)",
                        "Wave | Alive | Seen | Dropped out | Dead | Unknown | Newly exposed",
                        "2 (1998) | 11 | 7 | 4 | 9 | 3 | 2");
        assertThat(series(summary, "effects", "exposed against unexposed")).contains(new Datum(2, -1, -2, 0.5));
        assertThat(series(summary, "means", "unexposed")).contains(new Datum(2, 28, 27.5, 29));
        assertThat(series(summary, "survival", "exposed")).contains(new Datum(2, 0.6, 0.55, 0.65));
        assertThat(series(summary, "cohort", "Dead")).contains(new Datum(2, 9, 14, 23));
    }

    @Test
    void aFullAnalysisHasEverySectionAndEveryPlotAsAFile() {
        ObjectNode summary = Summaries.everything();
        Report report = Report.of(SummaryJson.read(summary));
        Reading page = Reading.of(report.html());
        assertThat(page.texts("h2"))
                .containsExactly(
                        "Effect",
                        "Regimes",
                        "Subgroups",
                        "Sensitivity analysis",
                        "Cohort",
                        "Baseline",
                        "Checks",
                        "Emulated trial",
                        "Assumptions",
                        "Methods",
                        "Provenance");
        assertThat(page.text())
                .contains(
                        summary.get("answer").asText(),
                        summary.at("/estimand/text").asText());
        assertThat(summary.get("warnings"))
                .isNotEmpty()
                .allSatisfy(warning -> assertThat(page.texts("li")).contains(warning.asText()));
        assertThat(summary.at("/sensitivity_analysis/curves"))
                .hasSize(5)
                .allSatisfy(curve -> assertThat(page.texts("li"))
                        .contains(curve.get("sentence").asText()));
        assertThat(report.plots().keySet())
                .hasSameSizeAs(Contents.undrawn(SummaryJson.read(summary)).plots())
                .contains(
                        "posterior.svg",
                        "subgroups.svg",
                        "subgroup-differences.svg",
                        "sensitivity-table.svg",
                        "sensitivity-dropout-shift.svg",
                        "traces.svg",
                        "natural-course-survival-after-dropout.svg",
                        "natural-course-confounder-1.svg",
                        "overlap-wave-3.svg",
                        "residuals-wave-1.svg");
        assertThat(report.html()).doesNotContain("<script", "NaN", "Provisional", "url(", "@import");
    }

    @Test
    void theUsersTextStaysText() {
        ObjectNode summary = Summaries.everything();
        summary.withArray("/warnings").add("bell\u0007, half a pair \ud800, reversed \u202e.");
        Report report = Report.of(SummaryJson.read(summary));
        Reading page = Reading.of(report.html());
        assertThat(page.all("img")).isEmpty();
        assertThat(page.texts("dt")).contains("Mean " + TAG + ", alive either way: exposed");
        assertThat(page.texts("li")).contains("bell , half a pair  , reversed  .");
        assertThat(report.plots()).allSatisfy((name, svg) -> {
            assertThat(name).matches("[a-z0-9-]+\\.svg");
            assertThat(Reading.of(svg).all("img")).isEmpty();
        });
        assertThat(Reading.of(report.plots().get("natural-course-outcome.svg")).texts("title"))
                .containsExactly("Outcome: " + TAG);
    }

    @Test
    void subgroupsAndTheirDifferencesKeepTheirLabels() {
        ObjectNode summary = Summaries.everything();
        summary.withObject("/tau").put("sd", 0.5);
        set(summary, "/subgroups/2/levels/1/tau", -3, -4, -2);
        set(summary, "/subgroups/2/differences/0/difference", -1.5, -2.5, 0.25);
        String older = "65 and over (n = " + summary.at("/subgroups/2/levels/1/people") + ")";
        assertThat(((ForestPlot) plot(summary, "subgroups")).rows())
                .contains(new ForestPlot.Row(older, new Datum(0, -3, -4, -2), "-3.00 (-4.00 to -2.00)", false));
        assertThat(((ForestPlot) plot(summary, "subgroup-differences")).rows())
                .contains(new ForestPlot.Row(
                        "65 and over minus under 65", new Datum(0, -1.5, -2.5, 0.25), "-1.50 (-2.50 to 0.25)", false));
        assertThat(Reading.of(summary).text()).contains("need not average to τ");
        assertThat(Reading.of(Summaries.widowhood("subgroups=[sex]")).text()).doesNotContain("need not average");
    }

    @Test
    void checksAreDrawnWhereTheSummaryPutsThem() {
        ObjectNode summary = Summaries.everything();
        summary.withObject("/posterior")
                .put("from", 1)
                .put("width", 0.5)
                .putArray("shares")
                .add(0.25)
                .add(0.75);
        summary.withObject("/checks/overlap/0")
                .putArray("exposed")
                .add(0)
                .add(0.25)
                .add(0.75)
                .add(0);
        summary.withObject("/checks/convergence/traces/1")
                .put("every", 3)
                .putArray("tau")
                .add(4)
                .addNull()
                .add(6);
        summary.withObject("/checks/natural_course/0")
                .put("misfit", true)
                .withObject("/waves/0")
                .put("observed", 0.99)
                .put("standard_error", 0.25);
        summary.withObject("/sensitivity_analysis/curves/0")
                .putArray("tipping_points")
                .addObject()
                .put("value", 1.25);

        assertThat(series(summary, "posterior", "")).containsExactly(Datum.bar(1.25, 25), Datum.bar(1.75, 75));
        assertThat(series(summary, "overlap-wave-1", "Newly exposed"))
                .containsExactly(Datum.bar(0.375, 25), Datum.bar(0.625, 75));
        assertThat(series(summary, "traces", "Chain 2")).containsExactly(Datum.at(1, 4), Datum.at(7, 6));
        assertThat(series(summary, "natural-course-survival", "Observed")).contains(new Datum(1, 0.99, 0.5, 1));
        assertThat(plot(summary, "natural-course-survival").title()).isEqualTo("Survival (poor fit)");
        assertThat(series(summary, "sensitivity-unmeasured-confounding", "Tipping point"))
                .extracting(Datum::x)
                .containsOnly(1.25);
    }

    @ParameterizedTest
    @ValueSource(strings = {"running", "cancelled", "failed", "superseded"})
    void estimatesOfAnUnfinishedVersionNeverLookComplete(String state) {
        Report report = Report.of(SummaryJson.read(Summaries.everything().put("state", state)));
        Reading page = Reading.of(report.html());
        assertThat(page.texts("title").get(0)).contains(state, "not a result");
        assertThat(page.text())
                .contains("do not quote it")
                .doesNotContain("The posterior probability", "The 95% interval ");
        assertThat(page.texts("dt")).contains("Effect, τ, provisional");
        assertThat(page.texts("h2")).doesNotContain("Methods");
        assertThat(report.plots().values())
                .allSatisfy(
                        svg -> assertThat(Reading.of(svg).texts("text").get(0)).startsWith("Provisional: "));
    }

    @ParameterizedTest
    @EnumSource(value = State.class, mode = EnumSource.Mode.EXCLUDE, names = "COMPLETE")
    void aVersionWithNoDrawsSaysSoWithItsCause(State state) {
        Reading page = Reading.of(SummaryJson.tree(AnalysisSummary.bare("study", 2, state, "the <disk> is full")));
        assertThat(page.text())
                .contains(
                        "Version 2, " + state.label(),
                        "the <disk> is full",
                        state == State.RUNNING ? "no estimate yet" : "no result");
        assertThat(page.all("svg")).isEmpty();
    }

    @Test
    void oneDrawOfOneWaveIsStillAReport() {
        Report report = Report.of(
                SummaryJson.read(Summaries.of(Variation.NONE, 2, "", "sampling.chains=1", "sampling.draws=1")));
        assertThat(Reading.of(report.html()).rows()).contains("R-hat | at most 1.01 | NA");
        assertThat(report.html()).doesNotContain("NaN", "Infinity");
        assertThat(report.plots()).containsKey("effects.svg").doesNotContainKey("posterior.svg");
    }

    @Test
    void aWaveThatKeptNobodyIsNotDrawnAtZero() {
        ObjectNode summary = Summaries.widowhood();
        summary.withObject("/waves/0/effect").putNull("mean").putNull("lower").putNull("upper");
        assertThat(series(summary, "effects", "exposed against unexposed"))
                .extracting(Datum::x)
                .containsExactly(2.0, 3.0);
        assertThat(Reading.of(summary).rows()).anyMatch(row -> row.startsWith("1 | NA | "));
    }

    @Test
    void unrecordedUseOfPredictorsIsNotShownAsNone() {
        ObjectNode summary = Summaries.widowhood();
        assertThat(Reading.of(summary).text()).contains("What each model uses most");
        summary.at("/checks/predictors").forEach(model -> ((ObjectNode) model).putArray("usage"));
        assertThat(Reading.of(summary).text())
                .contains("No use of predictors was recorded")
                .doesNotContain("What each model uses most");
    }

    @Test
    void theSettingsShownRepeatTheAnalysis() {
        ObjectNode summary = Summaries.everything();
        String shown = Reading.of(summary).texts("pre").get(0);
        assertThat(Json.parse(AnalysisFile.parse(shown, List.of()).toJson()))
                .isEqualTo(summary.at("/provenance/settings"));
    }

    @Test
    void aControlCharacterInASettingIsReportedAndRepeated() {
        ObjectNode summary = Summaries.widowhood("missing={sex: [\"don\\u0092t know\"]}");
        assertThat(AnalysisFile.parse(Reading.of(summary).texts("pre").get(0), List.of())
                        .toJson())
                .contains("don\\u0092t know");
    }

    @Test
    void theExposedValueIsNamedAndCounted() {
        Summaries.Inputs plain = Summaries.inputs(Variation.NONE, 3, "");
        int column = List.of(plain.csv().lines().findFirst().orElseThrow().split(","))
                .indexOf("widowed");
        String flipped = plain.csv()
                .lines()
                .map(row -> {
                    String[] cells = row.split(",", -1);
                    cells[column] =
                            Map.of("0", "1", "1", "0", "widowed", "married").getOrDefault(cells[column], "");
                    return String.join(",", cells);
                })
                .collect(Collectors.joining("\n"));
        ObjectNode summary = Summaries.run(
                new Summaries.Inputs(plain.yaml().replace("exposure: widowed", "exposure: married"), flipped),
                List.of("codes.exposed=[0]", Summaries.QUICK));
        Reading report = Reading.of(summary);
        assertThat(List.of(
                        summary.get("answer").asText(),
                        summary.at("/estimand/text").asText()))
                .allMatch(text -> text.contains("becoming exposed (married = 0) rather than staying unexposed"));
        assertThat(report.methods()).contains("regimes for exposure (married = 0)", "compared mean memory");
        assertThat(report.definition("Consistency")).contains("exposure (married = 0)");
        long exposed = flipped.lines()
                .filter(row -> row.split(",", -1)[column].equals("0"))
                .count();
        assertThat(report.rows()).contains("exposed | 0 | " + exposed).anyMatch(row -> row.startsWith("Used | "));
    }

    @Test
    void aTemplateIsCalledByItsLabelEverywhereButInTheSettings() {
        Random random = new Random(1);
        String rows = IntStream.range(0, 80)
                .mapToObj(id -> id + ",0," + id % 2 + "," + random.nextGaussian() + "," + random.nextGaussian() + "\n")
                .collect(Collectors.joining());
        ObjectNode summary = Summaries.run(
                new Summaries.Inputs(
                        "waves: {use: [0, 1]}\ncolumns: {id: id, exposure: 'quit{wave}', outcome: 'wt{wave}'}",
                        "id,quit0,quit1,wt0,wt1\n" + rows),
                List.of(Summaries.QUICK, "sensitivity_analysis=true"));
        Reading report = Reading.of(summary);
        assertThat(report.text().replace(report.texts("pre").get(0), ""))
                .contains(
                        "becoming exposed (quit = 1) rather than staying unexposed changes mean wt",
                        "Outcome: wt",
                        "wt, wave 0")
                .doesNotContain("{wave}");
    }

    @Test
    void historyPlotsOnlyCompleteVersionsOfOneEstimand() {
        ObjectNode newest = Summaries.widowhood().put("version", 4);
        set(newest, "/tau", -2, -3, -1).put("sd", 0.5);
        List<ObjectNode> versions = List.of(
                Summaries.everything(),
                Summaries.of(Variation.NONE, 3, "").put("version", 2),
                Summaries.widowhood().put("version", 3).put("state", "cancelled"),
                newest);
        List<ForestPlot.Row> rows = ((ForestPlot)
                        History.of(versions.stream().map(SummaryJson::read).toList())
                                .plots()
                                .get(0))
                .rows();
        assertThat(rows.get(0))
                .isEqualTo(new ForestPlot.Row("Version 1: to wave 3, 600 people", null, "another estimand", false));
        assertThat(rows.get(1).label()).isEqualTo("Version 2: to wave 2, 600 people, new settings");
        assertThat(rows.get(1).estimate().y())
                .isEqualTo(versions.get(1).at("/tau/mean").asDouble());
        assertThat(rows.get(2))
                .isEqualTo(new ForestPlot.Row("Version 3: to wave 3, 600 people", null, "cancelled", false));
        assertThat(rows.get(3).figures()).isEqualTo("-2.00 (-3.00 to -1.00)");
    }

    private static ObjectNode set(ObjectNode summary, String pointer, double mean, double lower, double upper) {
        return summary.withObject(pointer).put("mean", mean).put("lower", lower).put("upper", upper);
    }

    private static Plot plot(JsonNode summary, String id) {
        return Contents.undrawn(SummaryJson.read(summary)).plots().stream()
                .filter(plot -> plot.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    private static List<Datum> series(JsonNode summary, String id, String name) {
        return ((Chart) plot(summary, id))
                .series().stream()
                        .filter(series -> series.name().equals(name))
                        .map(Series::data)
                        .findFirst()
                        .orElseThrow();
    }
}
