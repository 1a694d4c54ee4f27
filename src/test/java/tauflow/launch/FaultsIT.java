package tauflow.launch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.results.Json;
import tauflow.service.Await;
import tauflow.service.Inputs;
import tauflow.service.http.ApiClient;
import tauflow.synthetic.SyntheticCohort;

/** Each role in a process of its own, killed in mid-run. Every run must end in the numbers of an undisturbed one. */
class FaultsIT {
    private static final int DRAWS = 2400;
    /** More draws than fit may send ahead, so that every role is at work when the fault comes. */
    private static final String SAMPLING =
            "sampling={chains: 3, burn_in: 20, draws: " + DRAWS + ", thin: 1, pseudo_people: 1000}";

    @TempDir
    static Path folder;

    private static ComposeServices services;
    private static ApiClient dashboard;
    private static Inputs inputs;
    private static byte[] expectedDraws;
    private static JsonNode undisturbed;

    @BeforeAll
    static void start() throws IOException {
        inputs = Inputs.in(folder);
        services = new ComposeServices(folder);
        services.startAll();
        dashboard = new ApiClient(services.url("dashboard"), Optional.of(ComposeServices.WRITE_TOKEN));
        expectedDraws = inputs.expectedDraws(SAMPLING);
        submit("undisturbed");
        undisturbed = finished("undisturbed");
    }

    @AfterAll
    static void stop() {
        services.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ingest", "fit", "simulate", "aggregate", "dashboard"})
    void killingARole(String role) {
        submit(role);
        awaitMidRun(role);
        services.process(role).close();
        services.start(role);
        services.awaitReady(role);
        assertUndisturbed(role);
    }

    @Test
    void killingTheBroker() {
        submit("broker");
        awaitMidRun("broker");
        services.process(ComposeServices.BROKER).close();
        assertThat(services.get("simulate", "/health")).contains("\"status\":\"DOWN\"", "\"kafka\":\"DOWN\"");
        assertThat(services.get("simulate", "/health/liveness")).contains("UP");
        services.start(ComposeServices.BROKER);
        services.awaitReady(ComposeServices.BROKER);
        assertUndisturbed("broker");
    }

    @Test
    void killingEverything() {
        submit("everything");
        awaitMidRun("everything");
        services.close();
        services.startAll();
        assertUndisturbed("everything");
    }

    @Test
    void killingEveryWorkerUnderRegimes() {
        Inputs pressure = Inputs.of(SyntheticCohort.PRESSURE, 300, 4, folder);
        String sampling = "sampling={chains: 3, burn_in: 20, draws: 1500, thin: 1, pseudo_people: 200}";
        Analysis analysis = AnalysisFile.read(pressure.analysis(), List.of(sampling));
        dashboard
                .submit("regimes", analysis.toJson(), ApiClient.DataFile.of(analysis.data()))
                .orThrow();
        awaitMidRun("regimes");
        List<String> workers = List.of("aggregate", "simulate", "fit");
        workers.forEach(role -> services.process(role).close());
        workers.forEach(services::start);
        workers.forEach(services::awaitReady);

        awaitEnd("regimes");
        assertThat(dashboard.draws("regimes", 1)).isEqualTo(pressure.expectedDraws(sampling));
    }

    @Test
    void addingAWorkerAndRemovingOne() {
        // With nothing simulating, the run is sure to be unfinished when the new workers join.
        services.process("simulate").stop();
        services.process("simulate").exitCode();
        submit("scaled");
        services.start("fit2");
        services.awaitReady("fit2");
        List.of("simulate", "simulate2").forEach(services::start);
        Await.until(() -> dashboard.latest("scaled").orThrow().get("draws").asInt() > 0);
        List.of("fit2", "simulate2").forEach(copy -> services.process(copy).stop());
        assertUndisturbed("scaled");
    }

    @Test
    void aClientThatIsNotOursFollowsTheSummaries() throws IOException {
        assumeTrue(
                new ProcessBuilder("sh", "-c", "command -v kcat && /usr/bin/python3 -c 'import avro'")
                                .start()
                                .onExit()
                                .join()
                                .exitValue()
                        == 0,
                "skipped: kcat or python3-avro is not installed");
        Process client = new ProcessBuilder(
                        "/usr/bin/python3",
                        "examples/follow_summaries.py",
                        "-F",
                        folder.resolve("state/kcat.conf").toString(),
                        "-t",
                        "tauflow.summaries",
                        "-e")
                .redirectErrorStream(true)
                .start();
        List<ObjectNode> lines = new String(client.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .filter(line -> line.contains("\"undisturbed\""))
                .map(Json::parse)
                .toList();
        assertThat(lines).hasSizeGreaterThanOrEqualTo(DRAWS);
        ObjectNode last = lines.get(lines.size() - 1);
        assertThat(last.get("state").asText()).isEqualTo("COMPLETE");
        assertThat(last.at("/tau/lower").asDouble())
                .isEqualTo(undisturbed.at("/tau/lower").asDouble());
    }

    private static void submit(String name) {
        Analysis analysis = AnalysisFile.read(inputs.analysis(), List.of(SAMPLING));
        dashboard
                .submit(name, analysis.toJson(), ApiClient.DataFile.of(analysis.data()))
                .orThrow();
    }

    private static void awaitMidRun(String name) {
        try (Stream<ObjectNode> events = dashboard.events(name)) {
            assertThat(events.filter(summary -> summary.get("draws").asInt() > 0)
                            .findFirst()
                            .orElseThrow()
                            .get("state")
                            .asText())
                    .isEqualTo("running");
        }
    }

    private static void awaitEnd(String name) {
        Await.until(() ->
                !dashboard.latest(name).body().path("state").asText("running").equals("running"));
    }

    private static JsonNode finished(String name) {
        awaitEnd(name);
        assertThat(dashboard.draws(name, 1)).isEqualTo(expectedDraws);
        return dashboard.latest(name).orThrow().without(List.of("name", "provenance"));
    }

    private static void assertUndisturbed(String name) {
        assertThat(finished(name)).isEqualTo(undisturbed);
    }
}
