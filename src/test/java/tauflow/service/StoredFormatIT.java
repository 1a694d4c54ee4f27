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
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import tauflow.messaging.Cluster;
import tauflow.messaging.Connection;
import tauflow.messaging.Topic;
import tauflow.report.Report;
import tauflow.service.board.Board;
import tauflow.service.board.Results;
import tauflow.service.board.Version;
import tauflow.service.http.ApiClient;

/**
 * What a release stored must open in every later one. The file holds the compacted topics of a small synthetic
 * analysis in format 1, as (topic, key, length, value). It is never written again; a new format gets a new file.
 */
class StoredFormatIT {
    private static final Path STORED = Path.of("src/test/resources/tauflow/service");

    @Test
    void formatOneOpensWholeAndTakesANewWave() throws IOException {
        Connection connection = TestKafka.fresh(1);
        Cluster.connect(connection, Topic.ALL).close();
        try (Tap tap = new Tap(connection);
                DataInputStream in =
                        new DataInputStream(new ByteArrayInputStream(unzip(STORED.resolve("format-1.gz"))))) {
            while (in.available() > 0) {
                String name = in.readUTF();
                Topic<?> topic = Topic.ALL.stream()
                        .filter(known -> known.name().equals(name))
                        .findFirst()
                        .orElseThrow();
                tap.send(topic, 0, in.readUTF(), in.readNBytes(in.readInt()));
            }
        }
        try (Served served = Served.of(connection, Role.values())) {
            ObjectNode first = served.client().latest("stored").orThrow();
            assertThat(first.get("state").asText()).isEqualTo("complete");
            assertThat(first.at("/tau/mean").asDouble()).isEqualTo(0.8520933026102082);
            assertThat(new String(served.client().draws("stored", 1), UTF_8).lines())
                    .hasSize(9);
            assertThat(Report.html(first)).contains("alive either way");
            Version version = served.bean(Board.class).latest("stored").orElseThrow();
            assertThat(served.bean(Results.class)
                            .description(version)
                            .block(Served.PATIENCE)
                            .outline()
                            .models())
                    .hasSize(5);

            ObjectNode second = served.finished(served.client()
                    .addRows("stored", ApiClient.DataFile.of(STORED.resolve("format-1-wave.csv")))
                    .orThrow());
            assertThat(second.at("/cohort/people").asInt()).isEqualTo(150);
            // These two hold for as long as the sampler is unchanged: stored forests must then mean what they meant.
            assertThat(second.at("/models/reused").asInt()).isEqualTo(5);
            assertThat(second.at("/waves/0/effect")).isEqualTo(first.at("/waves/0/effect"));
        }
    }

    private static byte[] unzip(Path file) throws IOException {
        try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
            return in.readAllBytes();
        }
    }
}
