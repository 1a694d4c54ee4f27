package tauflow.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.report.Report;
import tauflow.report.Summaries;
import tauflow.results.AnalysisSummary;
import tauflow.results.SummaryJson;

class ResultFilesTest {
    @Test
    void aReportThatCannotBeDrawnCostsNoNumberAndLeavesNoOlderReport(@TempDir Path out) {
        ResultFiles.write(out, SummaryJson.read(Summaries.everything()), new byte[0], null);
        ObjectNode damaged = Summaries.widowhood();
        damaged.remove("posterior");

        assertThatThrownBy(() -> ResultFiles.write(out, SummaryJson.read(damaged), new byte[] {'x'}, null))
                .hasMessageContaining("summary.json, estimates.csv and draws.csv are in " + out);

        assertThat(out.resolve("draws.csv")).hasContent("x");
        assertThat(out.resolve("summary.json"))
                .content(UTF_8)
                .contains(damaged.get("answer").asText());
        assertThat(out.resolve("estimates.csv")).content(UTF_8).contains("\nmemory,exposed,unexposed,");
        assertThat(out.resolve("report.html")).doesNotExist();
        assertThat(out.resolve("plots")).isEmptyDirectory();
    }

    @Test
    void resultsThatCannotReplaceAFileGoBesideTheFolder(@TempDir Path parent) throws IOException {
        // As firmly in the way as a file that a spreadsheet has open on Windows.
        Path out = parent.resolve("out");
        Files.createDirectories(out.resolve("draws.csv/held"));

        assertThatThrownBy(
                        () -> ResultFiles.write(out, SummaryJson.read(Summaries.widowhood()), new byte[] {'x'}, null))
                .satisfies(failure -> {
                    Path spare = Path.of(failure.getMessage().replaceFirst(".* They are in (.*) instead.", "$1"));
                    assertThat(spare).hasParentRaw(parent);
                    assertThat(spare.resolve("draws.csv")).hasContent("x");
                    assertThat(spare.resolve("summary.json")).isNotEmptyFile();
                });
        assertThat(out.toFile().list()).containsExactly("draws.csv");
    }

    @Test
    void aRunRemovesOnlyThePlotsThatAnEarlierRunLeft(@TempDir Path out) throws IOException {
        ResultFiles.write(out, SummaryJson.read(Summaries.everything()), new byte[0], null);
        Path plots = out.resolve("plots");
        Files.copy(plots.resolve("subgroups.svg"), plots.resolve("figure-2.svg"));
        Files.writeString(plots.resolve("sensitivity-table.svg"), "<svg>redrawn by the analyst</svg>");
        Files.createDirectory(plots.resolve("old.svg"));

        AnalysisSummary summary = SummaryJson.read(Summaries.widowhood());
        ResultFiles.write(out, summary, new byte[0], null);

        Report report = Report.of(summary);
        assertThat(out.resolve("report.html"))
                .usingCharset(StandardCharsets.UTF_8)
                .hasContent(report.html());
        assertThat(plots.resolve("effects.svg"))
                .usingCharset(StandardCharsets.UTF_8)
                .hasContent(report.plots().get("effects.svg"));
        List<String> expected = new ArrayList<>(List.of("figure-2.svg", "sensitivity-table.svg", "old.svg"));
        expected.addAll(report.plots().keySet());
        assertThat(plots.toFile().list())
                .containsExactlyInAnyOrderElementsOf(expected)
                .doesNotContain("subgroups.svg");
    }
}
