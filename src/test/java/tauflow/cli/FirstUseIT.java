package tauflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.Shared;
import tauflow.report.Summaries;
import tauflow.results.Json;

/** Real cohorts go from file to report with init's suggestions and run. */
class FirstUseIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"nhefs, 1629, 0, qsmk, wt82_71", "aids, 467, 146, drug, CD4", "pbcseq, 312, 54, ascites, albumin"})
    void withTheQuestionAndNoEdit(String cohort, int people, int dead, String exposure, String outcome)
            throws IOException {
        assertReported(init(cohort, "--exposure", exposure, "--outcome", outcome, "--accept"), people, dead);
    }

    private Path init(String cohort, String... question) {
        List<String> command = new ArrayList<>(
                List.of("init", Shared.file("cohorts/" + cohort + ".csv").toString(), "--out", folder.toString()));
        command.addAll(List.of(question));
        assertThat(Printed.by(command.toArray(String[]::new)).code()).isZero();
        return folder.resolve(cohort + ".yaml");
    }

    private void assertReported(Path file, int people, int dead) throws IOException {
        Printed run = Printed.by(
                "run",
                file.toString(),
                "--set",
                Summaries.QUICK,
                "--set",
                "model.trees=5",
                "--out",
                folder.resolve("out").toString());
        assertThat(run.code()).as(run.err()).isZero();
        JsonNode summary = Json.parse(Files.readString(folder.resolve("out/summary.json")));
        JsonNode waves = summary.at("/cohort/waves");
        assertThat(summary.at("/cohort/people").asInt()).isEqualTo(people);
        assertThat(waves.get(waves.size() - 1).get("dead").asInt()).isEqualTo(dead);
        assertThat(summary.at("/tau/sd").asDouble()).isPositive();
        assertThat(folder.resolve("out/report.html")).content().contains("Methods");
    }
}
