package tauflow.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import tauflow.report.Reading;
import tauflow.report.Report;

/** Summaries that releases 0.1 and 0.2 wrote: the first has every section. */
class StoredSummariesTest {
    static List<String> stored() throws IOException {
        try (InputStream in =
                new GZIPInputStream(StoredSummariesTest.class.getResourceAsStream("summaries-0.1-and-0.2.jsonl.gz"))) {
            return new String(in.readAllBytes(), UTF_8).lines().toList();
        }
    }

    @Test
    void everyFieldSurvivesReadingAndWriting() throws IOException {
        assertThat(stored()).hasSizeGreaterThan(2).allSatisfy(text -> {
            ObjectNode again = Json.parse(SummaryJson.write(SummaryJson.read(text)));
            again.at("/cohort/variables").forEach(variable -> ((ObjectNode) variable).remove("label"));
            again.at("/cohort/waves").forEach(wave -> ((ObjectNode) wave).remove(List.of("events", "away", "not_due")));
            assertThat(again).isEqualTo(Json.parse(text));
        });
    }

    @Test
    void eachStillHasItsReport() throws IOException {
        for (String text : stored()) {
            AnalysisSummary summary = SummaryJson.read(text);
            assertThat(Reading.of(Report.of(summary).html()).texts("p"))
                    .contains(
                            summary.state() == State.COMPLETE
                                    ? summary.findings().answer()
                                    : "Version " + summary.version() + ", "
                                            + summary.state().label());
        }
        assertThat(Report.of(SummaryJson.read(stored().get(0))).html())
                .contains(
                        "ξ ~ Uniform(0, 0.5) times the wave", "2 chains with 50 burn-in iterations", "The target trial")
                .doesNotContain("section-baseline");
    }

    @Test
    void aNumberThatCouldNotBeComputedIsNullInTheFileAndNaNInTheRecord() throws IOException {
        ObjectNode json = Json.parse(stored().get(0));
        json.withObject("/tau").putNull("sd").putNull("rhat");
        json.withArray("/checks/convergence/traces/0/tau").insertNull(0);
        AnalysisSummary summary = SummaryJson.read(json);
        assertThat(summary.tau().estimate().sd()).isNaN();
        assertThat(summary.tau().diagnostics().rhat()).isNaN();
        assertThat(summary.findings()
                        .checks()
                        .convergence()
                        .traces()
                        .get(0)
                        .tau()
                        .get(0))
                .isNaN();
        assertThat(SummaryJson.write(summary))
                .contains("\"sd\":null", "\"rhat\":null", "\"tau\":[null,")
                .doesNotContain("NaN");
    }
}
