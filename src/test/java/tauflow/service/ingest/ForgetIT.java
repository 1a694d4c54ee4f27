package tauflow.service.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static tauflow.service.Inputs.QUICK;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.messaging.Connection;
import tauflow.messaging.broker.EmbeddedBroker;
import tauflow.messaging.broker.StateFolder;
import tauflow.service.Await;
import tauflow.service.HttpSettings;
import tauflow.service.Inputs;
import tauflow.service.Options;
import tauflow.service.Role;
import tauflow.service.Served;
import tauflow.service.board.Registry;
import tauflow.service.http.ApiClient.DataFile;
import tauflow.service.http.ForgetRequest;

/** Forgetting, down to the files of a state folder, with the broker and every role stopped half way. */
class ForgetIT {
    private static final String ID = "withdrew-7731";
    private static final double MARKED = 31.4159;

    @TempDir
    Path folder;

    @Test
    void addedPeopleLeaveTheDiskAndTheAnswerAndDoNotComeBack() {
        Inputs inputs = Inputs.in(folder);
        List<String> theirs = inputs.lines().stream()
                .filter(line -> line.startsWith("1,"))
                .map(line -> ID + line.substring(1).replaceFirst("[^,]+$", Double.toString(MARKED)))
                .toList();
        DataFile added = DataFile.of(inputs.write(theirs));

        serve(Duration.ofMinutes(10), served -> {
            served.complete(served.submit(inputs.analysis(), QUICK));
            served.complete(served.client().addRows("widowhood", added).orThrow());
            // A second upload, so that the table which undo would bring back has them too.
            served.client()
                    .addRows(
                            "widowhood",
                            DataFile.of(inputs.write(List.of(
                                    theirs.get(0).replace(ID, "mistake").replace(Double.toString(MARKED), "20")))))
                    .orThrow();
            assertThat(topicsHoldingThem()).contains("sources", "cohorts");
            // Only the record is written, as if the process died before it erased anything.
            served.bean(RevisionLog.class)
                    .change(
                            "widowhood",
                            dataset -> Edits.forget(dataset, served.bean(Registry.class), List.of(ID), "", false),
                            false)
                    .block(Served.PATIENCE);
        });

        serve(Duration.ofSeconds(2), served -> {
            served.complete(
                    served.client().undo("widowhood", OptionalInt.empty()).orThrow());
            int latest =
                    served.client().latest("widowhood").orThrow().get("version").asInt();
            assertThat(served.client().draws("widowhood", latest))
                    .isEqualTo(served.client().draws("widowhood", 1));

            ObjectNode replay = served.client().addRows("widowhood", added).orThrow();
            assertThat(replay.get("created").asBoolean()).isFalse();
            assertThat(replay.get("warnings").toString())
                    .contains(theirs.size() + " rows of people who were forgotten are left out");
            Path whole = inputs.write(Stream.concat(inputs.lines().stream().skip(1), theirs.stream())
                    .toList());
            assertThat(served.complete(served.submit(inputs.analysis(), QUICK, "data=" + whole))
                            .at("/cohort/people")
                            .asInt())
                    .isEqualTo(400);

            ObjectNode receipt = served.client()
                    .forget("widowhood", new ForgetRequest(List.of(ID), false))
                    .orThrow();
            assertThat(receipt.toString()).contains("backups", "keyed hash").doesNotContain(ID);
            assertThat(Instant.parse(receipt.at("/erasure/off_disk_by").asText()))
                    .isInTheFuture();
            Await.until(() -> topicsHoldingThem().isEmpty());
        });
    }

    private void serve(Duration sweeps, Consumer<Served> steps) {
        try (StateFolder state = StateFolder.at(folder.resolve("state"));
                EmbeddedBroker broker = new EmbeddedBroker(state, 0, failure -> {})) {
            Map<String, String> client = new HashMap<>(broker.client());
            client.putAll(Map.of(
                    "topic.segment.ms",
                    "2000",
                    "topic.max.compaction.lag.ms",
                    "2000",
                    "topic.file.delete.delay.ms",
                    "0"));
            Options options = new Options(2, true, Duration.ofSeconds(10), Duration.ofSeconds(30), sweeps);
            try (Served served = new Served(
                    new Connection(client, "", 1, Optional.empty(), true),
                    Role.PIPELINE,
                    options,
                    HttpSettings.local(0))) {
                steps.accept(served);
            }
        }
    }

    /** Searches every file for the id and the value, in the forms that they are stored in. */
    private Set<String> topicsHoldingThem() {
        List<String> marks = List.of(
                ID,
                Double.toString(MARKED) + ",",
                new String(ByteBuffer.allocate(Double.BYTES).putDouble(MARKED).array(), ISO_8859_1));
        Set<String> found = new TreeSet<>();
        try (Stream<Path> files = Files.walk(folder.resolve("state/kafka"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (marks.stream().anyMatch(unpacked(Files.readAllBytes(file))::contains)) {
                    found.add(file.getParent().getFileName().toString().replaceFirst("-\\d+$", ""));
                }
            }
        } catch (IOException | UncheckedIOException compactedMeanwhile) {
            found.add("a file that moved");
        }
        return found;
    }

    /** A file's bytes, and then those of each compressed table in it. */
    private static String unpacked(byte[] bytes) throws IOException {
        String raw = new String(bytes, ISO_8859_1);
        StringBuilder all = new StringBuilder(raw);
        String header = "TFT\1x";
        for (int at = raw.indexOf(header); at >= 0; at = raw.indexOf(header, at + 1)) {
            try (InputStream table = new InflaterInputStream(new ByteArrayInputStream(bytes, at + 4, bytes.length))) {
                all.append(new String(table.readAllBytes(), ISO_8859_1));
            }
        }
        return all.toString();
    }
}
