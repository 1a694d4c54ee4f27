package tauflow.launch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static tauflow.service.RegistryFiles.END;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.cohort.Text;
import tauflow.results.Json;
import tauflow.service.Await;
import tauflow.service.Follower;
import tauflow.service.RegistryFiles;
import tauflow.service.http.ApiClient;
import tauflow.synthetic.SyntheticRegistry.Change;

/** Shared datasets as a user meets them: through the commands and kcat, on a server that is killed. */
class LiveDataIT {
    @TempDir
    Path folder;

    @Test
    void kcatFeedsADatasetAndReadsTheAnswerAndAKillLosesNothing() throws IOException {
        assumeTrue(
                Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                        .anyMatch(place -> Files.isExecutable(Path.of(place, "kcat"))),
                "skipped: kcat is not installed");
        RegistryFiles registry = RegistryFiles.synthetic(600, folder);
        Files.writeString(
                folder.resolve("clinic.yaml"),
                RegistryFiles.definition("registry", "clinic.").replace(", topic: clinic.deaths", ""));
        Files.writeString(
                folder.resolve("registry.yaml"),
                registry.analysis(END, "dataset=registry").toUnsettledJson());
        String url = "http://127.0.0.1:" + Tauflow.freePort();
        String[] serve = {"serve", "--state", "state", "--port", url.replaceFirst(".*:", "")};
        Follower follower = new Follower(new ApiClient(URI.create(url), Optional.empty()), "registry", "registry");
        LocalDate midway = END.minusYears(2);
        try (Tauflow server = Tauflow.start(folder, serve)) {
            server.awaitLog("(The broker is at)");
            Tauflow.start(folder, "dataset", "create", "clinic.yaml", "--url", url)
                    .succeeded();
            produce(registry.between(LocalDate.MIN, midway));
            follower.caughtUp();
            // Enough for several steps, so that the kill comes between or in one of them. Each round of repeats ends as
            // the first did.
            kcat("{\"visit\": 1}\tsecret-word\n", "-P", "-t", "clinic.visits", "-K", "\t");
            produce(Collections.nCopies(100, registry.between(midway, END)).stream()
                    .flatMap(List::stream)
                    .toList());
            assertThat(server.errors()).doesNotContain("secret-word");
        }
        try (Tauflow server = Tauflow.start(folder, serve)) {
            server.awaitLog("(The broker is at)");
            assertThat(Tauflow.start(
                                    folder,
                                    "dataset",
                                    "put",
                                    "registry",
                                    "deaths",
                                    registry.files(END).get(2).toString(),
                                    "--url",
                                    url)
                            .succeeded())
                    .contains(registry.rows("deaths", END).size() + " rows added");
            Tauflow.start(folder, "submit", "registry.yaml", "--url", url).succeeded();
            Tauflow.start(folder, "watch", "registry", "--out", "results", "--url", url)
                    .succeeded();

            assertThat(folder.resolve("results/draws.csv")).hasBinaryContent(registry.draws(END));
            assertThat(Tauflow.start(folder, "dataset", "show", "registry", "--url", url)
                            .succeeded())
                    .contains(
                            "visits: " + Text.count(registry.rows("visits", END).size(), "row", "rows")
                                    + " from clinic.visits; set aside 1, lag 0",
                            "registry version 1 is complete");
            JsonNode mean = follower.summary().at("/tau/mean");
            Await.until(() -> kcat("", "-C", "-t", "tauflow.answers", "-e")
                    .lines()
                    .anyMatch(line -> Json.parse(line).at("/payload/mean").equals(mean)));
            assertThat(server.errors()).doesNotContain("secret-word", "WARN");
        }
    }

    private void produce(List<Change> changes) {
        for (String table : List.of("people", "visits")) {
            kcat(
                    changes.stream()
                            .filter(change -> change.table().equals(table))
                            .map(change -> Json.tree(change.key()) + "\t"
                                    + (change.row() == null ? "" : Json.tree(change.row())) + "\n")
                            .collect(Collectors.joining()),
                    "-P",
                    "-t",
                    "clinic." + table,
                    "-K",
                    "\t",
                    "-Z");
        }
    }

    private String kcat(String input, String... arguments) {
        try {
            Process process = new ProcessBuilder(
                            Stream.concat(Stream.of("kcat", "-q", "-F", "state/kcat.conf"), Stream.of(arguments))
                                    .toList())
                    .directory(folder.toFile())
                    .redirectInput(Files.writeString(folder.resolve("kcat-input"), input)
                            .toFile())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.onExit().join().exitValue()).isZero();
            return output;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Test
    void theLiveDemoMakesAVersionForEachCut() {
        try (Tauflow demo = Tauflow.start(folder, "demo", "--live", "--set", RegistryFiles.QUICK)) {
            String url = demo.awaitLog("The dashboard is at (http://[^/]+)");
            Await.until(() -> demo.output().lines().count() >= 2);

            assertThat(demo.output())
                    .containsPattern("2021-07-01: version 1, [\\d,]+ people.*\n2022-01-01: version \\d");
            assertThat(new ApiClient(URI.create(url), Optional.empty())
                            .answer("registry")
                            .orThrow()
                            .at("/provenance/changes")
                            .findValuesAsText("action"))
                    .containsOnly("feed");
            demo.stop();
            demo.exitCode();
        }
    }
}
