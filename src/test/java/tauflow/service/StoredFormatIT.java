package tauflow.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import tauflow.messaging.Cluster;
import tauflow.messaging.Codec;
import tauflow.messaging.Connection;
import tauflow.messaging.Topic;
import tauflow.report.Report;
import tauflow.results.Description;
import tauflow.results.SummaryJson;
import tauflow.service.board.Registry;
import tauflow.service.board.Results;
import tauflow.service.board.Version;
import tauflow.service.http.ApiClient;
import tauflow.service.http.ForgetRequest;
import tauflow.service.ingest.Catalogue;

/**
 * What a release stored must open in every later one. Each file holds the topics of a small synthetic analysis
 * as release 0.1.0 wrote them, as (topic, key, length, value). None is ever written again; a new format gets a new file.
 */
class StoredFormatIT {
    private static final Path STORED = Path.of("src/test/resources/tauflow/service");

    @Test
    void formatOneOpensWholeAndTakesANewWave() throws IOException {
        Connection connection = restore("format-1.gz", key -> true);
        try (Served served = Served.of(connection, Role.values());
                Tap tap = new Tap(connection)) {
            List<String> released = tap.keysLeft("stored");
            ObjectNode first = served.client().latest("stored").orThrow();
            assertThat(first.get("state").asText()).isEqualTo("complete");
            assertThat(first.at("/tau/mean").asDouble()).isEqualTo(0.8520933026102082);
            byte[] firstDraws = served.client().draws("stored", 1);
            assertThat(new String(firstDraws, UTF_8).lines()).hasSize(9);
            assertThat(Report.of(SummaryJson.read(first)).html()).contains("alive either way");
            assertThat(served.get("/analyses/stored/versions/1/estimates.csv"))
                    .contains("\nmemory,exposed,unexposed,always_survivors,,,,0.8520933026102082,");
            Version version = served.bean(Registry.class).latest("stored").orElseThrow();
            Description description =
                    served.bean(Results.class).description(version).block(Served.PATIENCE);
            assertThat(description.outline().models()).hasSize(5);

            ObjectNode second = addWave(served);
            assertThat(second.at("/cohort/people").asInt()).isEqualTo(150);
            assertThat(first.has("plan")).isFalse();
            assertThat(served.client().latest("stored").orThrow().at("/plan/comparison/waves"))
                    .hasSize(2);
            // An earlier sampler's forests are not mixed with today's.
            assertThat(second.at("/models/reused").asInt()).isZero();
            assertThat(served.client().draws("stored", 1)).isEqualTo(firstDraws);

            served.complete(served.client().undo("stored", OptionalInt.empty()).orThrow());
            served.bean(Catalogue.class).eraseUnneeded("stored").block(Served.PATIENCE);
            assertThat(tap.keysLeft("stored"))
                    .as("what the release stored is never thinned")
                    .containsAll(released);

            served.client()
                    .forget("stored", new ForgetRequest(List.of("1"), false))
                    .orThrow();
            assertThat(Stream.of(Topic.SOURCES, Topic.COHORTS, Topic.FORESTS)
                            .flatMap(topic -> tap.compacted(topic).values().stream()))
                    .as("unless it holds someone who is forgotten")
                    .isNotEmpty()
                    .noneMatch(chunk -> Codec.CHUNK.decode(chunk).getVersion() == 1);
            assertThat(served.client().version("stored", 1).orThrow()).isEqualTo(first);
        }
    }

    @Test
    void aStoredEffectForestKeepsItsNumbersAndItsWordsAndIsThenFittedAnew() throws IOException {
        try (Served served = Served.of(restore("format-1-effect-forest.gz", key -> true), Role.values())) {
            ObjectNode first = served.client().latest("stored").orThrow();
            assertThat(first.at("/tau/mean").asDouble()).isEqualTo(-1.9555954703747407);
            assertThat(Report.of(SummaryJson.read(first)).html())
                    .contains("a constant plus a small, strongly shrunk forest")
                    .doesNotContain("linear terms", "hardly shrunk");

            ObjectNode second = addWave(served);
            assertThat(second.at("/models/reused").asInt()).isZero();
            assertThat(Report.of(SummaryJson.read(second)).html()).contains("weakly shrunk terms for sex");
        }
    }

    @Test
    void anEffectForestLeftUnfinishedByTheUpgradeIsNeverMixedWithNewDraws() throws IOException {
        Connection interrupted =
                restore("format-1-effect-forest.gz", key -> !key.matches("summaries .*|effects .*/[4-7]"));
        try (Served served = Served.of(interrupted, Role.values())) {
            ObjectNode first = served.finished(served.client().latest("stored").orThrow());
            assertThat(first.get("state").asText()).isEqualTo("failed");
            assertThat(first.get("error").asText()).contains("begun by a release with other models", "submit it again");
            assertThat(served.get("/analyses/stored/versions/1/estimates.csv"))
                    .contains("only a complete one has estimates");

            ObjectNode second = addWave(served);
            assertThat(second.get("state").asText()).isEqualTo("complete");
            assertThat(second.at("/cohort/people").asInt()).isEqualTo(150);
        }
    }

    private static ObjectNode addWave(Served served) {
        return served.finished(served.client()
                .addRows("stored", ApiClient.DataFile.of(STORED.resolve("format-1-wave.csv")))
                .orThrow());
    }

    /** @param keep judges each record by its topic and key, with a space between */
    private static Connection restore(String file, Predicate<String> keep) throws IOException {
        Connection connection = TestKafka.fresh(1);
        Cluster.connect(connection, Topic.ALL).close();
        try (Tap tap = new Tap(connection);
                DataInputStream in = new DataInputStream(new ByteArrayInputStream(unzip(STORED.resolve(file))))) {
            while (in.available() > 0) {
                String name = in.readUTF();
                String key = in.readUTF();
                byte[] value = in.readNBytes(in.readInt());
                Topic<?> topic = Topic.ALL.stream()
                        .filter(known -> known.name().equals(name))
                        .findFirst()
                        .orElseThrow();
                if (keep.test(name + " " + key)) {
                    tap.send(topic, 0, key, value);
                }
            }
        }
        return connection;
    }

    private static byte[] unzip(Path file) throws IOException {
        try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
            return in.readAllBytes();
        }
    }
}
