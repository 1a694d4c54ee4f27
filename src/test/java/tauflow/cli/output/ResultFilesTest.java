package tauflow.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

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
    void aRunRemovesOnlyThePlotsThatAnEarlierRunLeft(@TempDir Path out) throws IOException {
        ResultFiles.write(out, SummaryJson.read(Summaries.everything()), new byte[0]);
        Path plots = out.resolve("plots");
        Files.copy(plots.resolve("subgroups.svg"), plots.resolve("figure-2.svg"));
        Files.writeString(plots.resolve("sensitivity-table.svg"), "<svg>redrawn by the analyst</svg>");
        Files.createDirectory(plots.resolve("old.svg"));

        AnalysisSummary summary = SummaryJson.read(Summaries.widowhood());
        ResultFiles.write(out, summary, new byte[0]);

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
