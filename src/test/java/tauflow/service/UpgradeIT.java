package tauflow.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static tauflow.service.Inputs.QUICK;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.messaging.Connection;
import tauflow.messaging.broker.EmbeddedBroker;
import tauflow.messaging.broker.StateFolder;
import tauflow.service.http.ApiClient;
import tauflow.service.http.ApiClient.DataFile;
import tauflow.synthetic.SyntheticCohort;

/** State folders that the releases themselves wrote. The property {@code releases} names a folder with a built checkout of each. */
class UpgradeIT {
    private static final String LONG = "sampling={chains: 2, burn_in: 20, draws: 3000, thin: 1, pseudo_people: 2000}";

    private static final String PRIORS = "sensitivity=paper";
    private static final String SCENARIOS = "sensitivity_analysis=true";

    @TempDir
    Path folder;

    @Test
    void finishedUnfinishedAndPoisonedAnalysesOpenAndTakeANewWave() throws Exception {

        Inputs inputs = Inputs.in(folder);
        Path early = inputs.rows((id, wave) -> wave < 3);
        DataFile lastWave = DataFile.of(inputs.rows((id, wave) -> wave == 3));
        String settings = Files.readString(inputs.analysis());
        String quick = settings + yaml(QUICK) + yaml(PRIORS) + yaml(SCENARIOS);
        Path state = folder.resolve("state");
        Path log = folder.resolve("log");
        Process released = serve("0.2.0", state, log);
        ObjectNode finished;
        byte[] finishedDraws;
        try {
            Await.until(() -> address(log).isPresent());
            ApiClient old = new ApiClient(address(log).orElseThrow(), Optional.empty());
            old.submit("finished", quick, DataFile.of(early)).orThrow();
            Await.until(
                    () -> old.latest("finished").orThrow().get("state").asText().equals("complete"));
            finished = old.latest("finished").orThrow();
            finishedDraws = old.draws("finished", 1);
            old.submit("unfinished", settings + yaml(LONG), DataFile.of(early)).orThrow();
            Await.until(() -> old.latest("unfinished").orThrow().get("draws").asInt() > 0);
            // A warning for each code made a summary too large for a record, and that ended the release's process.
            old.submit("poisoned", quick + yaml(Inputs.filterWithUnmatchedCodes(15_000)), DataFile.of(early));
            Await.until(() -> !released.isAlive());
        } finally {
            kill(released);
        }

        try (StateFolder opened = StateFolder.at(state);
                EmbeddedBroker broker = new EmbeddedBroker(opened, 0, failure -> {})) {
            Connection connection =
                    new Connection(broker.client(), Connection.DEFAULT_PREFIX, 1, Optional.empty(), true);
            try (Served reader = Served.of(connection, Role.DASHBOARD)) {
                assertKept(finished, reader.client().latest("finished").orThrow(), "", true);
                assertThat(reader.client()
                                .latest("unfinished")
                                .orThrow()
                                .get("state")
                                .asText())
                        .isEqualTo("running");
            }
            try (Served served = Served.of(connection, Role.values())) {
                ApiClient client = served.client();
                assertThat(served.warnings()).isEmpty();
                try (Admin admin = Admin.create(new HashMap<>(broker.client()))) {
                    ConfigResource rows = new ConfigResource(ConfigResource.Type.TOPIC, "tauflow.sources");
                    assertThat(admin.describeConfigs(List.of(rows))
                                    .all()
                                    .get()
                                    .get(rows)
                                    .get("flush.messages")
                                    .value())
                            .isEqualTo("1");
                }
                assertThat(client.draws("finished", 1)).isEqualTo(finishedDraws);
                assertThat(client.submit("finished", quick, DataFile.of(early))
                                .orThrow()
                                .get("created")
                                .asBoolean())
                        .isFalse();
                ObjectNode again = served.complete(
                        client.submit("again", quick, DataFile.of(early)).orThrow());
                assertThat(again.at("/provenance/data_hash")).isEqualTo(finished.at("/provenance/data_hash"));
                assertThat(client.draws("again", 1))
                        .isEqualTo(inputs.expectedDraws(QUICK, PRIORS, SCENARIOS, "data=" + early));

                // This release simulates its draws, and they are read by the earlier release's description.
                ObjectNode resumed = served.complete(client.latest("poisoned").orThrow());
                Stream.of("sensitivity_analysis", "checks")
                        .forEach(part -> assertKept(finished.get(part), resumed.get(part), part, false));
                assertThat(resumed.get("draws")).isEqualTo(finished.get("draws"));

                // Its draws are from both releases' samplers, so it agrees with this one's within four standard errors.
                JsonNode mixed =
                        served.complete(client.latest("unfinished").orThrow()).get("tau");
                JsonNode pure = served.complete(client.submit("pure", settings + yaml(LONG), DataFile.of(early))
                                .orThrow())
                        .get("tau");
                assertThat(mixed.get("mean").asDouble())
                        .isCloseTo(
                                pure.get("mean").asDouble(),
                                within(4
                                        * Math.hypot(
                                                mixed.get("mcse").asDouble(),
                                                pure.get("mcse").asDouble())));

                ObjectNode grown =
                        served.complete(client.addRows("finished", lastWave).orThrow());
                assertThat(grown.at("/models/reused").asInt())
                        .as("the earlier sampler's models")
                        .isZero();
                assertThat(client.draws("finished", 2)).isEqualTo(inputs.expectedDraws(QUICK, PRIORS, SCENARIOS));
                served.complete(client.addRows("unfinished", lastWave).orThrow());
                assertThat(client.draws("unfinished", 2)).isEqualTo(inputs.expectedDraws(LONG));
            }
        }
    }

    @Test
    void aFinishedAnalysisOpensAndPooledRegimesEndOnTheModelsThatBeganThem() throws Exception {
        String sampling = "sampling={chains: 2, burn_in: 20, draws: 100, thin: 1, pseudo_people: 512}";
        Inputs inputs = Inputs.of(SyntheticCohort.PRESSURE, 300, 7, folder);
        String settings = Files.readString(inputs.analysis()) + yaml(sampling);
        DataFile data = DataFile.of(inputs.rows((id, wave) -> true));
        Path state = folder.resolve("state");
        Path log = folder.resolve("log");
        Inputs brief = Inputs.in(Files.createDirectory(folder.resolve("brief")));
        Process released = serve("0.3.0", state, log);
        ObjectNode finished;
        byte[] finishedDraws;
        try {
            Await.until(() -> address(log).isPresent());
            ApiClient old = new ApiClient(address(log).orElseThrow(), Optional.empty());
            old.submit(
                            "finished",
                            Files.readString(brief.analysis()) + yaml(QUICK),
                            DataFile.of(brief.rows((id, wave) -> true)))
                    .orThrow();
            Await.until(
                    () -> old.latest("finished").orThrow().get("state").asText().equals("complete"));
            finished = old.latest("finished").orThrow();
            finishedDraws = old.draws("finished", 1);
            old.submit("pooled", settings, data).orThrow();
            Await.until(() -> old.latest("pooled").orThrow().get("draws").asInt() > 0);
            assertThat(old.latest("pooled").orThrow().get("state").asText()).isEqualTo("running");
        } finally {
            kill(released);
        }

        try (StateFolder opened = StateFolder.at(state);
                EmbeddedBroker broker = new EmbeddedBroker(opened, 0, failure -> {});
                Served served = Served.of(
                        new Connection(broker.client(), Connection.DEFAULT_PREFIX, 1, Optional.empty(), true),
                        Role.values())) {
            ApiClient client = served.client();
            assertKept(finished, client.latest("finished").orThrow(), "", true);
            assertThat(client.draws("finished", 1)).isEqualTo(finishedDraws);
            served.complete(client.latest("pooled").orThrow());
            assertThat(client.draws("pooled", 1))
                    .isEqualTo(
                            inputs.expectedDraws(sampling, "model={history: 2, linear_terms: false, errors: normal}"));

            served.complete(client.submit("pooled", settings, data).orThrow());
            assertThat(client.draws("pooled", 2)).isEqualTo(inputs.expectedDraws(sampling));
        }
    }

    /** From 0.3 on, the jar starts a second JVM, which is the one that holds the state folder. */
    private static void kill(Process released) throws InterruptedException {
        released.descendants().toList().forEach(child -> {
            child.destroyForcibly();
            child.onExit().join();
        });
        released.destroyForcibly().waitFor();
    }

    private static Process serve(String release, Path state, Path log) throws IOException {
        String releases = System.getProperty("releases");
        assumeTrue(releases != null, "skipped: -Dreleases does not name a folder of built releases");
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        // That compiler alone makes vector code very slow, and plain loops give the same bits.
                        "-Dtauflow.plainKernels=true",
                        "-jar",
                        Path.of(releases, release, "target", "tauflow.jar").toString(),
                        "serve",
                        "--port=0",
                        "--state=" + state)
                .redirectError(log.toFile())
                .start();
    }

    /** Fields may have been added. Unless the numbers are stored ones, only the fields must be, and the lengths that no draw decides. */
    private static void assertKept(JsonNode before, JsonNode after, String path, boolean stored) {
        if (before.isObject()) {
            before.properties()
                    .forEach(field -> assertKept(
                            field.getValue(), after.path(field.getKey()), path + "/" + field.getKey(), stored));
        } else if (before.isArray() && before.size() == after.size()) {
            IntStream.range(0, before.size())
                    .forEach(k -> assertKept(before.get(k), after.get(k), path + "/" + k, stored));
        } else if (stored || (before.isArray() && !path.matches(".*/(tipping_points|usage)"))) {
            assertThat(after).as(path).isEqualTo(before);
        } else {
            assertThat(after.isMissingNode()).as(path).isFalse();
        }
    }

    private static String yaml(String override) {
        return "\n" + override.replaceFirst("=", ": ");
    }

    private static Optional<URI> address(Path log) {
        try {
            return Pattern.compile("serving .* at (\\S+)\\n")
                    .matcher(Files.readString(log))
                    .results()
                    .findFirst()
                    .map(found -> URI.create(found.group(1)));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
