package tauflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.calibrate.CalibrationResult;
import tauflow.cli.calibrate.CalibrationFile;
import tauflow.error.UsageException;
import tauflow.input.Tables;
import tauflow.report.Report;
import tauflow.report.Summaries;
import tauflow.results.Json;
import tauflow.results.SummaryJson;
import tauflow.service.ingest.Submission;

class CalibrateCommandTest {
    @TempDir
    Path folder;

    private Path analysis;

    /** A score is the person's own level plus noise. Treatment follows the last score and itself, and does nothing. */
    @BeforeEach
    void writeCohort() throws IOException {
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder("id,wave,alive,drug,<b>score\n");
        for (int person = 0; person < 400; person++) {
            double level = random.nextGaussian();
            double logOdds = 0;
            for (int wave = 0; wave < 8; wave++) {
                int drug = random.nextDouble() < 1 / (1 + StrictMath.exp(-logOdds)) ? 1 : 0;
                double score = level + random.nextGaussian();
                rows.append(String.format(Locale.ROOT, "%d,%d,1,%d,%.3f\n", person, wave, drug, score));
                logOdds = (drug == 1 ? 1.5 : -1.5) - score;
            }
        }
        Files.writeString(folder.resolve("data.csv"), rows);
        analysis = Files.writeString(folder.resolve("levels.yaml"), """
                data: data.csv
                columns: {id: id, wave: wave, alive: alive, exposure: drug, outcome: <b>score}
                regimes: {always: 1, never: 0}
                """);
    }

    /** A pass needs 26 of the 30 intervals to cover, so the draws must be enough to place their ends. */
    @Test
    void flagsPoolingOnTwoLagsAndPassesTheDefault() {
        assertThat(verdict("--replicates=4", "--set=model.preset=paper")).isEqualTo("fails");
        assertThat(verdict("--replicates=30")).isEqualTo("passes");
    }

    private String verdict(String... flags) {
        Printed printed = calibrate(Stream.concat(
                        Stream.of(flags),
                        Stream.of(
                                "--json",
                                "--set=model.trees=20",
                                "--set=sampling.burn_in=50",
                                "--set=sampling.draws=100",
                                "--set=sampling.pseudo_people=512"))
                .toArray(String[]::new));
        JsonNode result = Json.parse(printed.out());
        assertThat(result.at("/sampling/draws").asInt()).isEqualTo(100);
        return result.get("verdict").asText();
    }

    @Test
    void writesAPageAndAFileThatOnlyTheSameAnalysisCanInclude() throws IOException {
        String linear = "model.family=linear";
        Path out = folder.resolve("out");
        Printed printed = calibrate(
                "--replicates=2",
                "--threads=1",
                "--seed=7",
                "--set=sampling.draws=20",
                "--set=sampling.burn_in=5",
                "--set=" + linear,
                "--out=" + out);
        assertThat(printed.err()).contains("so all will take about");
        assertThat(printed.out())
                .contains(
                        "chains: 1, burn_in: 5, draws: 20, thin: 2",
                        "from seed 7",
                        "cannot test confounding that was never measured")
                .containsPattern("-+\\|?-*o");
        assertThat(Files.readString(out.resolve("calibration.html")))
                .contains("<svg", "&lt;b&gt;score")
                .doesNotContain("<b>");

        CalibrationResult read = CalibrationFile.read(out, submission(linear, "sampling.draws=4000", "name=other"));
        assertThat(SummaryJson.pretty(read) + "\n").isEqualTo(Files.readString(out.resolve("calibration.json")));
        Report report = Report.of(SummaryJson.read(Summaries.widowhood()), read);
        assertThat(report.html()).contains("href=\"#section-calibration\"");
        assertThat(report.plots()).containsKeys("calibration-1.svg", "calibration-2.svg");

        refuses(out, submission(linear, "model.history=3"), "other data, other settings");
        refuses(folder, submission(linear), "There is no file");
        refuses(
                Files.writeString(folder.resolve("summary.json"), "{\"name\": \"x\"}"),
                submission(linear),
                "cannot be read");
        Path data = folder.resolve("data.csv");
        Files.writeString(data, Files.readString(data).replaceFirst("\n0,0,1,(.),.*", "\n0,0,1,$1,0.5"));
        refuses(out, submission(linear), "other data, other settings");
    }

    private static void refuses(Path file, Submission submission, String cause) {
        assertThatThrownBy(() -> CalibrationFile.read(file, submission))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(cause);
    }

    private Submission submission(String... overrides) {
        Analysis read = AnalysisFile.read(analysis, List.of(overrides));
        return Submission.of(read, Tables.read(folder.resolve("data.csv"), "data.csv", read.rules()));
    }

    private Printed calibrate(String... flags) {
        return Printed.by(Stream.concat(Stream.of("calibrate", analysis.toString()), Stream.of(flags))
                .toArray(String[]::new));
    }
}
