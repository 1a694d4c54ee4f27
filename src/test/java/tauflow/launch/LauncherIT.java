package tauflow.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.service.Inputs.ENDLESS;
import static tauflow.service.Inputs.QUICK;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.results.Json;
import tauflow.service.Inputs;

/** The commands, as an analyst runs them. */
class LauncherIT {
    @TempDir
    Path folder;

    private Inputs inputs;

    @BeforeEach
    void write() {
        inputs = Inputs.in(folder);
    }

    @Test
    void theDemoPrintsAnAnswerWritesItsResultsAndShowsNoLogs() {
        Tauflow demo = Tauflow.start(folder, "demo", "--set", QUICK);
        assertThat(demo.succeeded())
                .startsWith("Among people who would be alive either way")
                .contains("All (τ)", "Warning: poor convergence");
        assertThat(demo.errors().lines())
                .allMatch(line -> line.matches("(A synthetic cohort|Results are in|burn-in|draw) .*"));
        Stream.of("summary.json", "estimates.csv", "draws.csv", "report.html")
                .forEach(file -> assertThat(folder.resolve("widowhood-results").resolve(file))
                        .isNotEmptyFile());
        assertThat(folder.resolve("tmp")).isEmptyDirectory();
    }

    @Test
    void threadsRowOrderAndVectorWidthChangeNoBit() throws IOException {
        List<String> rows =
                new ArrayList<>(inputs.lines().subList(1, inputs.lines().size()));
        Collections.shuffle(rows, new Random(1));
        // Long enough for the kernels to be compiled, which is where the width could matter.
        String[] settings = {
            "sampling={chains: 2, burn_in: 150, draws: 150, thin: 1, pseudo_people: 4000}",
            "sensitivity=paper",
            "model={errors: t, outcome: effect_forest}"
        };
        byte[] expected = inputs.expectedDraws(settings);
        Map<String, List<String>> ways = Map.of(
                "-XX:UseAVX=2",
                List.of("--threads", "1"),
                "-XX:UseAVX=0",
                List.of("--threads", "2", "--data", inputs.write(rows).toString()));
        List<JsonNode> summaries = new ArrayList<>();
        for (Map.Entry<String, List<String>> way : ways.entrySet()) {
            List<String> arguments = new ArrayList<>(List.of("run", "widowhood.yaml", "--json", "--out", "out"));
            Stream.of(settings).forEach(setting -> arguments.addAll(List.of("--set", setting)));
            arguments.addAll(way.getValue());
            summaries.add(Inputs.numbers(Json.parse(new Tauflow(
                            folder,
                            Map.of("TAUFLOW_JAVA_OPTS", "-XX:+IgnoreUnrecognizedVMOptions " + way.getKey()),
                            arguments)
                    .succeeded())));
            assertThat(folder.resolve("out/draws.csv")).hasBinaryContent(expected);
        }
        assertThat(summaries.get(0)).isEqualTo(summaries.get(1));
    }

    @Test
    void aStateFolderIsPrivateSurvivesAKillAndLendsItsModels() throws Exception {
        Path state = folder.resolve("state");
        try (Tauflow serve = Tauflow.start(folder, "serve", "--state", "state", "--port", "0")) {
            String url = serve.awaitLog("at (http://\\S+)");
            assertThat(Tauflow.start(
                                    folder,
                                    "submit",
                                    "widowhood.yaml",
                                    "--url",
                                    url,
                                    "--set",
                                    QUICK,
                                    "--data",
                                    inputs.rows((id, wave) -> wave < 2).toString())
                            .succeeded())
                    .contains("version 1 is accepted");
            assertThat(Tauflow.start(folder, "watch", "widowhood", "--url", url).succeeded())
                    .contains("7 fitted, 0 reused");
            assertThat(Tauflow.start(
                                    folder,
                                    "add-wave",
                                    "widowhood",
                                    inputs.rows((id, wave) -> wave == 2).toString(),
                                    "--url",
                                    url,
                                    "--wait")
                            .succeeded())
                    .contains("5 fitted, 7 reused");

            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(state)))
                    .isEqualTo("rwx------");
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(state.resolve("secret"))))
                    .isEqualTo("rw-------");
            Properties client = new Properties();
            client.load(new StringReader(Files.readString(state.resolve("client.properties"))
                    .replace(Files.readString(state.resolve("secret")).strip(), "guess")));
            try (Admin stranger = Admin.create(client)) {
                assertThatThrownBy(() -> stranger.listTopics().names().get())
                        .hasMessageContaining("Authentication failed");
            }
            assertFails(2, "in use by another tauflow", "run", "widowhood.yaml", "--state", "state");
        }
        ObjectNode summary = Json.parse(Tauflow.start(
                        folder, "run", "widowhood.yaml", "--state", "state", "--set", QUICK, "--json", "--out", "out")
                .succeeded());
        assertThat(summary.get("version").asInt()).isEqualTo(3);
        assertThat(summary.get("models").toString()).isEqualTo("{\"fitted\":5,\"reused\":12}");
        assertThat(folder.resolve("out/draws.csv")).hasBinaryContent(inputs.expectedDraws(QUICK));
    }

    @Test
    void stoppingInMidRunLeavesNoDataAndNoResult() {
        try (Tauflow run = Tauflow.start(folder, "run", "widowhood.yaml", "--set", ENDLESS, "--out", "out")) {
            run.awaitLog("(draw) \\d");
            assertThat(folder.resolve("tmp")).isNotEmptyDirectory();
            run.stop();
            assertThat(run.exitCode()).isNotZero();
            assertThat(run.output()).isEmpty();
            assertThat(run.errors()).endsWith("tauflow: stopping\n");
        }
        assertThat(folder.resolve("tmp")).isEmptyDirectory();
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void aRunClearsAwayAKilledRunsFolderAndNeverALiveOnes() throws IOException {
        // With the dashboard, a run holds two temporary folders.
        try (Tauflow live = Tauflow.start(folder, "run", "widowhood.yaml", "--set", QUICK, "--watch")) {
            live.awaitLog("(until Ctrl-C)");
            assertFails(3, "nothing.csv", "run", "widowhood.yaml", "--data", "nothing.csv");
            try (Stream<Path> folders = Files.list(folder.resolve("tmp"))) {
                assertThat(folders).hasSize(2);
            }
        }
        assertFails(3, "nothing.csv", "run", "widowhood.yaml", "--data", "nothing.csv");
        assertThat(folder.resolve("tmp")).isEmptyDirectory();
    }

    @Test
    void eachKindOfFaultHasItsExitCodeAndCause() {
        assertFails(2, "sampling.draws", "run", "widowhood.yaml", "--set", "sampling.drows=5");
        assertFails(2, "holds other files", "run", "widowhood.yaml", "--state", ".");
        assertFails(2, "has a comma", "run", "widowhood.yaml", "--state", "Doe, Jane");
        assertFails(2, "not a folder that you can write in", "run", "widowhood.yaml", "--out", "widowhood.csv/out");
        assertFails(2, "did you mean simulate", "serve", "--role", "simualte");
        assertFails(
                3,
                "line 2",
                "run",
                "widowhood.yaml",
                "--data",
                inputs.write(inputs.lines().stream()
                                .skip(1)
                                .map(line -> line.startsWith("1,0,") ? line + "x" : line)
                                .toList())
                        .toString());
        assertFails(1, "does not answer", "run", "widowhood.yaml", "--kafka", "127.0.0.1:" + Tauflow.freePort());
        assertFails(
                1, "is tauflow serve running", "watch", "widowhood", "--url", "http://127.0.0.1:" + Tauflow.freePort());
        assertThat(folder.resolve("tmp")).isEmptyDirectory();
    }

    private void assertFails(int code, String cause, String... arguments) {
        Tauflow command = Tauflow.start(folder, arguments);
        assertThat(command.exitCode()).as(command::errors).isEqualTo(code);
        assertThat(command.errors()).contains(cause).doesNotContain("Exception");
        assertThat(command.output()).isEmpty();
    }
}
