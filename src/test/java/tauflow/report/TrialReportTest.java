package tauflow.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Datum;
import tauflow.results.SummaryJson;

/** A trial of 120 people seen at weeks 0, 2 and 6, whose scores start at 20 on average. Every tenth of one arm leaves. */
class TrialReportTest {
    private static final String YAML = """
            name: trial
            columns: {id: id, wave: week, baseline: [age], exposure: arm, outcome: score}
            codes: {exposed: [drug], unexposed: [placebo]}
            """;

    @Test
    void sentencesAndPlotsAreOnTheStudysOwnTime() {
        ObjectNode summary = trial(60);
        assertThat(summary.get("answer").asText())
                .contains("setting arm to drug rather than placebo changes mean score at week 6")
                .doesNotContain("wave", "followed");
        Chart courses = (Chart) Contents.undrawn(SummaryJson.read(summary)).plots().stream()
                .filter(plot -> plot.id().equals("regimes-mean"))
                .findFirst()
                .orElseThrow();
        assertThat(courses.x().label()).isEqualTo("Week");
        assertThat(courses.series()).hasSize(2).allSatisfy(arm -> {
            assertThat(arm.data()).extracting(Datum::x).containsExactly(0.0, 2.0, 6.0);
            assertThat(arm.data().get(0).y()).isEqualTo(20);
        });
        assertThat(trial(60, "waves.unit=month").get("answer").asText()).contains("at month 6");
    }

    @Test
    void theFlowIsByArmAndMethodsCountsWhoLeft() {
        Reading report = Reading.of(trial(60));
        assertThat(report.rows()).containsSubsequence("2 (6) | 114 | 6 | 0", "2 (6) | 54 | 6", "2 (6) | 60 | 0");
        assertThat(report.methods())
                .contains("at week 0, 2 and 6", "6 had left the study", "(missing at random)", "being seen", "(2021)")
                .doesNotContain("response");
    }

    @Test
    void theHeadlineSaysWhenAlmostNobodyFollowedARegime() {
        ObjectNode summary = trial(7);
        assertThat(summary.get("answer").asText()).contains("Fewer than 10 people followed “arm = drug”");
        assertThat(Reading.of(summary).texts("dt").get(0)).contains("extrapolated");
    }

    private static ObjectNode trial(int treated, String... settings) {
        StringBuilder csv = new StringBuilder("id,week,age,arm,score\n");
        for (int id = 0; id < 120; id++) {
            for (int week : id < treated && id % 10 == 0 ? List.of(0, 2) : List.of(0, 2, 6)) {
                csv.append(id + "," + week + "," + (40 + id % 17) + "," + (id < treated ? "drug," : "placebo,"))
                        .append(18 + id % 5 - week * (id % 7) / 4.0)
                        .append('\n');
            }
        }
        return Summaries.run(
                new Summaries.Inputs(YAML, csv.toString()),
                Stream.concat(Stream.of(Summaries.QUICK), Stream.of(settings)).toList());
    }
}
