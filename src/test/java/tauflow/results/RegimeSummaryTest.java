package tauflow.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.causal.Series;
import tauflow.causal.WaveResult;
import tauflow.cohort.Flow;
import tauflow.cohort.Protocol;
import tauflow.report.Report;
import tauflow.results.summarise.Summariser;

/** Draws made by hand, so that each number's place is known: under the k-th regime the risk is wave / (100 + k). */
class RegimeSummaryTest {
    private static final Analysis ANALYSIS = AnalysisFile.parse(
            "columns: {id: id, wave: wave, alive: alive, exposure: statin, outcome: stroke}", List.of());
    private static final int DRAWS = 9;

    @Test
    void eachSeriesStandsUnderItsRegimeWaveAndMeasure() {
        Study study = new Study(List.of("always", "late", "never"), 3);
        AnalysisSummary summary = study.summary();
        ObjectNode json = SummaryJson.tree(summary);
        assertThat(SummarySchemaTest.faults(json)).isEmpty();
        assertThat(json.get("regimes").findValuesAsText("name")).containsExactly("always", "late", "never");
        assertThat(json.at("/regimes/1/waves").findValuesAsText("wave")).containsExactly("1", "2", "3");
        assertThat(json.at("/regimes/1/waves/1/risk/median").asDouble()).isEqualTo(2.0 / 101);
        assertThat(json.at("/regimes/1/waves/1").fieldNames())
                .toIterable()
                .containsExactly("wave", "label", "risk", "event_free", "death_first", "restricted_mean_time");
        assertThat(json.at("/contrasts/1/regime").asText()).isEqualTo("late");
        assertThat(json.at("/contrasts/1/reference").asText()).isEqualTo("never");
        assertThat(json.at("/contrasts/1/waves/0/risk/median").asDouble())
                .isCloseTo(1.0 / 101 - 1.0 / 102, within(1e-15));
        assertThat(json.at("/contrasts/0/waves/2/risk/mean")).isEqualTo(json.at("/tau/mean"));
        assertThat(json.at("/risk_ratio")).isEqualTo(json.at("/contrasts/0/waves/2/risk_ratio"));
        assertThat(json.at("/regimes/0/support/0").toString())
                .isEqualTo("{\"wave\":0,\"followers\":300,\"changed\":0.5,\"unsupported\":0.25}");
        assertThat(SummaryJson.read(SummaryJson.write(summary)).findings()).isEqualTo(summary.findings());
    }

    @Test
    void theTableOfEstimatesHasEachRegimeAndContrastByWave() {
        AnalysisSummary summary = new Study(List.of("always", "=late", "never"), 3).summary();
        ObjectNode json = SummaryJson.tree(summary);
        Map<String, List<String>> rows = EstimatesCsvTest.rows(EstimatesCsv.of(summary));
        EstimatesCsvTest.assertRow(rows, "stroke,always,never,risk,3,,", json.at("/tau"));
        EstimatesCsvTest.assertRow(rows, "stroke,'=late,,risk,2,,", json.at("/regimes/1/waves/1/risk"));
        EstimatesCsvTest.assertRow(rows, "stroke,never,,event_free,3,,", json.at("/regimes/2/waves/2/event_free"));
        EstimatesCsvTest.assertRow(
                rows, "stroke,'=late,never,risk_ratio,1,,", json.at("/contrasts/1/waves/0/risk_ratio"));
        // Three regimes have four measures, and two contrasts five, at each of three waves.
        assertThat(rows).hasSize(3 * (3 * 4 + 2 * 5));
    }

    @Test
    void theAnswerNamesTheRegimesAndOnlyThoseWithPoorSupportAreWarnedOf() {
        AnalysisSummary summary = new Study(List.of("always", "late", "never"), 3).summary();
        assertThat(summary.findings().answer())
                .startsWith(
                        "With death as a competing event, following “always” (rule 0) rather than “never” (rule 2) changes the risk of stroke by wave 3 by 0.000588")
                .contains("The risk ratio is 1.02", "for “late”");
        assertThat(summary.warnings())
                .filteredOn(warning -> warning.startsWith("poor support"))
                .singleElement()
                .asString()
                .contains("\"always\"", "25%");
    }

    @Test
    void theDrawsFileHasEachSeriesUnderADistinctPlainName() {
        Study study = new Study(List.of("=a b", "=a,b", "never"), 2);
        List<List<String>> rows = new String(DrawsCsv.of(study.outline(), study.draws()), UTF_8)
                .lines()
                .map(line -> List.of(line.split(",", -1)))
                .toList();
        assertThat(rows.get(0))
                .doesNotHaveDuplicates()
                .allMatch(name -> name.matches("[a-z][a-z0-9_]*"))
                .contains("risk_never_1", "risk_ratio_a_b_vs_never_2")
                .noneMatch(name -> name.startsWith("changed"));
        assertThat(rows).hasSize(1 + DRAWS).allSatisfy(row -> assertThat(row).hasSameSizeAs(rows.get(0)));
        assertThat(Double.parseDouble(rows.get(1 + DRAWS / 2).get(rows.get(0).indexOf("risk_never_2"))))
                .isEqualTo(2.0 / 102);
    }

    @Test
    void aDozenRegimesOverFiftyWavesFitInARecordAndTauStaysExact() {
        AnalysisSummary summary =
                new Study(IntStream.range(0, 12).mapToObj(k -> "regime " + k).toList(), 50).summary();
        assertThat(SummaryJson.write(summary).getBytes(UTF_8).length).isLessThan(900_000);
        List<RegimeResults.Measures> first =
                summary.findings().contrasts().get(0).waves();
        assertThat(first).hasSize(50);
        assertThat(first.get(0).get(Measure.RISK).median()).isEqualTo(0.00099099);
        assertThat(first.get(49).get(Measure.RISK)).isEqualTo(summary.tau().estimate());
        assertThat(Report.of(summary).plots())
                .containsKeys("regimes-risk-3.svg", "contrasts.svg", "contrasts-risk.svg");
    }

    @Test
    void aHeadlineAloneIsStillReported() {
        ObjectNode json = SummaryJson.tree(new Study(List.of("always", "never"), 2).summary());
        json.remove(List.of("checks", "posterior"));
        json.setAll(SummaryJson.tree(SummaryJson.read(json).findings().headline()));
        assertThat(Report.of(SummaryJson.read(json)).html()).contains("Risk of stroke: always", "following “always”");
    }

    private record Study(List<String> names, int waves) {
        AnalysisSummary summary() {
            List<Flow.WaveCount> counts = IntStream.rangeClosed(0, waves)
                    .mapToObj(wave ->
                            new Flow.WaveCount(wave, Integer.toString(wave), 500 - wave, 500 - wave, 0, wave, 0, 0))
                    .toList();
            Flow flow = new Flow(0, 500, 500, List.of(), List.of(), List.of(), counts);
            return new Summariser(ANALYSIS, 1, new Description(flow, outline(), List.of(), "", 0), Instant.EPOCH)
                    .with(State.COMPLETE, draws(), 0);
        }

        Outline outline() {
            List<Outline.Arm> arms = IntStream.range(0, names.size())
                    .mapToObj(k -> new Outline.Arm(
                            names.get(k),
                            "rule " + k,
                            IntStream.rangeClosed(0, waves)
                                    .mapToObj(wave -> wave < waves ? 300 - wave : -1)
                                    .toList()))
                    .toList();
            Outline.Regimes regimes = new Outline.Regimes(
                    arms,
                    names.get(names.size() - 1),
                    Measure.RISK,
                    0,
                    Protocol.Order.INTERVAL,
                    false,
                    Outline.ExposureKind.BINARY,
                    true);
            return new Outline(
                    "statin",
                    "stroke",
                    true,
                    "bootstrap",
                    false,
                    List.of(new Outline.Contrast(waves, 1, 1, 1)),
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    1,
                    regimes,
                    true,
                    List.of(),
                    List.of());
        }

        Draws draws() {
            return new Draws(IntStream.range(0, DRAWS).mapToObj(this::draw).toList());
        }

        private DrawResult draw(int draw) {
            double scale = 1 + (draw - 4) / 97.0;
            int last = names.size() - 1;
            List<Series> series = new ArrayList<>();
            for (int k = 0; k <= last; k++) {
                double divisor = 100 + k;
                for (Measure measure :
                        List.of(Measure.RISK, Measure.EVENT_FREE, Measure.DEATH_FIRST, Measure.RESTRICTED_MEAN_TIME)) {
                    series.add(series(k, null, measure, wave -> scale * wave / divisor));
                    if (k < last) {
                        series.add(series(
                                k, names.get(last), measure, wave -> scale * (wave / divisor - wave / (100.0 + last))));
                    }
                }
                series.add(series(k, null, Measure.MEAN, wave -> Double.NaN));
                if (k < last) {
                    series.add(series(k, names.get(last), Measure.RISK_RATIO, wave -> (100.0 + last) / divisor));
                }
                if (draw == 1) {
                    series.add(series(k, null, Measure.CHANGED, wave -> 0.5));
                    series.add(series(k, null, Measure.UNSUPPORTED, wave -> divisor == 100 ? 0.25 : 0.1));
                }
            }
            double tau = series.get(1).last();
            WaveResult wave = new WaveResult(waves, tau, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0);
            return new DrawResult(
                    0,
                    draw,
                    tau,
                    series.get(0).last(),
                    series.get(0).last() - tau,
                    List.of(wave),
                    new double[0],
                    new double[0],
                    Map.of(),
                    series);
        }

        private Series series(int regime, String reference, Measure measure, IntToDoubleFunction value) {
            return new Series(
                    names.get(regime),
                    reference,
                    measure,
                    IntStream.rangeClosed(0, waves)
                            .mapToDouble(
                                    wave -> wave > 0 || measure == Measure.CHANGED || measure == Measure.UNSUPPORTED
                                            ? value.applyAsDouble(wave)
                                            : Double.NaN)
                            .toArray());
        }
    }
}
