package tauflow.service;

import static org.assertj.core.api.Assertions.assertThat;
import static tauflow.service.Inputs.QUICK;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Mono;
import tauflow.avro.Revision;
import tauflow.avro.RevisionKind;
import tauflow.avro.Summary;
import tauflow.cli.Printed;
import tauflow.input.Tables;
import tauflow.messaging.Connection;
import tauflow.messaging.Sender;
import tauflow.messaging.Topic;
import tauflow.report.Report;
import tauflow.results.Json;
import tauflow.results.SummaryJson;
import tauflow.results.SummarySchemaTest;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;
import tauflow.service.http.ApiClient.DataFile;
import tauflow.service.http.ForgetRequest;
import tauflow.service.ingest.Catalogue;

/** An analysis under a stream of changes: what makes a version, what it says, and what is kept. */
class VersionsIT {
    @TempDir
    static Path folder;

    private static Served served;
    private static Tap tap;
    private static Inputs inputs;

    @BeforeAll
    static void start() {
        Connection connection = TestKafka.fresh(2);
        served = Served.of(connection, Role.values());
        tap = new Tap(connection);
        inputs = Inputs.in(folder);
    }

    @AfterAll
    static void stop() {
        tap.close();
        served.close();
    }

    @Test
    void newRowsWaitForTheRunningVersionAndThenShareOne() {
        ObjectNode first = run("stream", people(1, 340));
        Path last = people(381, 400);
        List<ObjectNode> replies = new ArrayList<>();
        served.whileWorkersAreHeld(2, () -> {
            Stream.of(people(341, 360), people(361, 380), last).forEach(rows -> replies.add(add("stream", rows)));
            ObjectNode answer = served.client().answer("stream").orThrow();
            assertThat(answer.findValuesAsText("queued")).containsExactly("false", "true");
            assertThat((JsonNode) answer.without("newer")).isEqualTo(first);
            assertThat(served.client().latest("stream").orThrow().get("version").asInt())
                    .isEqualTo(3);
        });

        assertThat(replies).extracting(reply -> reply.get("version").asInt()).containsExactly(2, 3, 3);
        ObjectNode second = served.complete(replies.get(0));
        ObjectNode third = served.complete(replies.get(2));
        assertThat(served.client().draws("stream", 2)).isEqualTo(inputs.expectedDraws(QUICK, "data=" + people(1, 360)));
        assertThat(served.client().draws("stream", 3)).isEqualTo(inputs.expectedDraws(QUICK));

        JsonNode changes = third.at("/provenance/changes");
        List<String> added = inputs.lines().stream()
                .skip(1)
                .filter(line -> Integer.parseInt(line.split(",", -1)[0]) > 360)
                .toList();
        assertThat(changes.get("position").asInt()).isEqualTo(4);
        assertThat(changes.get("since_version").asInt()).isEqualTo(2);
        assertThat(changes.findValuesAsText("sender")).containsExactly("Åsa", "Åsa");
        assertThat(changes.at("/uploads/1/file").asText())
                .isEqualTo(last.getFileName().toString());
        assertThat(changes.get("rows_added").asInt()).isEqualTo(added.size());
        assertThat(changes.get("people").asInt()).isEqualTo(40);
        assertThat(changes.get("visits").asLong())
                .isEqualTo(added.stream().filter(line -> !line.endsWith(",")).count());
        assertThat(changes.get("deaths").asLong())
                .isEqualTo(added.stream()
                        .map(line -> line.split(",", -1))
                        .filter(cells -> cells[5].equals("0"))
                        .map(cells -> cells[0])
                        .distinct()
                        .count());
        assertThat(changes.get("tau_moved_sds").asDouble())
                .isEqualTo((third.at("/tau/mean").asDouble()
                                - second.at("/tau/mean").asDouble())
                        / second.at("/tau/sd").asDouble());
        assertThat(SummarySchemaTest.faults(third)).isEmpty();

        // Version 1's summary has left memory by now, and is read back from Kafka.
        assertThat(served.client().version("stream", 1).orThrow()).isEqualTo(first);
        JsonNode page = Json.parse("{\"page\": " + served.get("/analyses/stream/versions?before=3&limit=1") + "}")
                .get("page");
        assertThat(page).hasSize(1);
        assertThat(page.get(0).get("tau")).isEqualTo(second.get("tau"));
        assertThat(page.get(0).get("estimand")).isEqualTo(second.get("estimand"));
        assertThat(served.get("/analyses/stream/versions?limit=all")).contains("limit must be a whole number");
        assertThat(served.get("/analyses/stream/history"))
                .contains("\"head\"", "\"body\"", "Version 1: to wave 3", "\"versions\"");
    }

    @Test
    void anUploadThatIsBeingReadWhenTheQueuedVersionStartsDoesNotSupersedeIt() {
        run("overtaken", people(1, 360), "updates.every=1d");
        ObjectNode queued = add("overtaken", people(361, 380));
        Path late = people(381, 400);
        served.whileWorkersAreHeld(2, () -> {
            Catalogue.Accepted accepted = served.bean(Catalogue.class)
                    .addRows("overtaken", analysis -> {
                        Revision start = new Revision(
                                "overtaken",
                                0,
                                2,
                                RevisionKind.STARTED,
                                Instant.now(),
                                "",
                                "",
                                "",
                                "",
                                0,
                                0L,
                                "",
                                null,
                                null,
                                null);
                        served.bean(Sender.class)
                                .send(Topic.REVISIONS, 0, "overtaken/0/2/started", start)
                                .block(Served.PATIENCE);
                        served.await(queued, version -> !version.queued());
                        return Tables.read(late, "late", analysis.rules());
                    })
                    .block(Served.PATIENCE);
            assertThat(accepted.version().id().version()).isEqualTo(3);
            assertThat(accepted.version().queued()).isTrue();
        });
        assertThat(served.complete(queued).at("/cohort/people").asInt()).isEqualTo(380);
    }

    @Test
    void onlyWhatUndoAndTheAnswerNeedIsKeptAndReuseSurvivesIt() throws IOException {
        run("kept", people(1, 400));
        served.bean(Catalogue.class).eraseUnneeded("kept").block(Served.PATIENCE);
        int models = keys(Topic.FORESTS, "kept").size();
        for (int value = 11; value <= 13; value++) {
            ObjectNode summary =
                    served.complete(add("kept", file("id,wave,memory\n" + seenAtTheEnd() + ",3," + value + ".5\n")));
            assertThat(summary.get("models").toString()).isEqualTo("{\"fitted\":1,\"reused\":16}");
            served.bean(Catalogue.class).eraseUnneeded("kept").block(Served.PATIENCE);
        }

        assertThat(keys(Topic.FORESTS, "kept")).hasSize(models);
        assertThat(keys(Topic.SOURCES, "kept")).hasSize(2);
        assertThat(keys(Topic.COHORTS, "kept")).hasSize(1);
        assertThat(served.client().draws("kept", 1)).isEqualTo(inputs.expectedDraws(QUICK));
        assertThat(served.get("/analyses/kept/versions/1/report.html")).contains("Version 1, complete");
        assertThat(Topic.FOR_SUBSCRIBERS.stream().flatMap(topic -> tap.records(topic).stream()))
                .noneMatch(record -> record.value() == null && record.key().startsWith("kept/"));
    }

    @Test
    void undoStopsTheMistakenVersionAndBringsBackTheEarlierBitsOnce() {
        run("mistake", people(1, 360));
        assertThat(served.client().undo("mistake", OptionalInt.empty()).status())
                .isEqualTo(409);
        Path wrong = people(361, 400);
        List<ObjectNode> replies = new ArrayList<>();
        served.whileWorkersAreHeld(2, () -> {
            replies.add(add("mistake", wrong));
            assertThat(served.client().undo("mistake", OptionalInt.of(1)).status())
                    .isEqualTo(409);
            replies.add(served.client().undo("mistake", OptionalInt.of(2)).orThrow());
        });

        assertThat(served.finished(replies.get(0)).get("state").asText()).isEqualTo("superseded");
        assertThat(replies.get(1).get("message").asText()).contains(wrong.getFileName() + " is taken back");
        assertThat(replies.get(1).at("/changes/people").asInt()).isEqualTo(-40);
        assertThat(served.complete(replies.get(1))
                        .at("/provenance/changes/tau_moved_sds")
                        .asText())
                .isEqualTo("0.0");
        assertThat(served.client().draws("mistake", 3))
                .isEqualTo(served.client().draws("mistake", 1));
        assertThat(served.client().undo("mistake", OptionalInt.empty()).status())
                .isEqualTo(409);

        run("mistake", wrong.getParent().resolve("widowhood.csv"), "sampling.seed=9");
        assertThat(command("undo", "mistake", "--wait").code()).isZero();
        assertThat(served.client().draws("mistake", 5))
                .isEqualTo(served.client().draws("mistake", 1));
    }

    @Test
    void aVersionWaitsForItsIntervalAndCancellingItKeepsItsRowsAndSaysSo() {
        run("paced", people(1, 360), "updates.every=1d");
        ObjectNode queued = add("paced", people(361, 380));
        assertThat(queued.get("queued").asBoolean()).isTrue();
        assertThat(command("cancel", "paced").out())
                .contains("version 2 is cancelled", "rows are kept", "tauflow undo paced");

        assertThat(add("paced", people(381, 390)).get("warnings").toString())
                .contains("sent for version 2, which was cancelled");
        add("paced", people(391, 400));
        // An undo does not wait for the interval.
        ObjectNode third = served.complete(
                served.client().undo("paced", OptionalInt.empty()).orThrow());
        assertThat(third.get("version").asInt()).isEqualTo(3);
        assertThat(third.at("/cohort/people").asInt()).isEqualTo(390);
        assertThat(third.get("warnings").toString()).contains("sent for version 2, which was cancelled", "undo");
        assertThat(add("paced", people(391, 400)).get("warnings").toString()).doesNotContain("cancelled");
        assertThat(run("paced", people(1, 400), "updates.every=1s")
                        .get("version")
                        .asInt())
                .isEqualTo(5);
        assertThat(served.client().version("paced", 4).orThrow().get("state").asText())
                .isEqualTo("superseded");
    }

    @Test
    void aDryRunAndAMistakenFileAreToldAndStoreNothing() throws IOException {
        run("told", people(1, 380));
        int records = tap.records(Topic.ANALYSES).size();
        Path blank = file(IntStream.rangeClosed(1, 9)
                .mapToObj(id -> id + ",0,\n")
                .collect(Collectors.joining("", "id,wave,spouse_ill\n", "")));

        assertThat(command("add-wave", "told", people(381, 400).toString(), "--dry-run")
                        .out())
                .contains("people +20", "Nothing was stored. It would go into told version 2.");
        assertThat(command(
                                "add-wave",
                                "told",
                                file("id,wave,sex,memroy,nurse\n1,0,"
                                                + inputs.lines().get(1).split(",", -1)[3] + ",12,x\n")
                                        .toString())
                        .out())
                .contains("Ignored columns: memroy, nurse.", "If it is \"memory\", rename it", "stays at version 1");
        assertThat(command("add-wave", "told", blank.toString())).satisfies(refused -> {
            assertThat(refused.code()).isEqualTo(3);
            assertThat(refused.err())
                    .contains("\"spouse_ill\" is blank in every row", "9 stored values", "--allow-blanks");
        });
        assertThat(command("add-wave", "told", blank.toString(), "--allow-blanks", "--dry-run")
                        .out())
                .contains("erase 9 stored values", "9 changed");
        assertThat(command("forget", "told", "1", "38O").err())
                .contains("Nobody was forgotten", "id number 2 of the 2")
                .doesNotContain("38O");
        assertThat(tap.records(Topic.ANALYSES)).hasSize(records);
    }

    @Test
    void rowsThatNoWaveReadsAreStoredAndMakeNoVersion() {
        run("unread", inputs.rows((id, wave) -> wave < 3 || id > 1), "waves.use=[0, 1, 2]");
        ObjectNode reply = add("unread", inputs.rows((id, wave) -> wave == 3 && id == 1));

        assertThat(reply.get("created").asBoolean()).isFalse();
        assertThat(reply.get("warnings").toString()).contains("1 new or changed row falls after the last wave");
        assertThat(served.client()
                        .undo("unread", OptionalInt.empty())
                        .orThrow()
                        .at("/changes/rows_removed")
                        .asInt())
                .isEqualTo(1);
        assertThat(served.bean(Registry.class).versions("unread")).hasSize(1);
    }

    @Test
    void peopleAreForgottenEvenIfNothingIsLeftToAnalyse() {
        run("emptied", people(1, 400));
        List<String> everyone =
                IntStream.rangeClosed(1, 400).mapToObj(Integer::toString).toList();
        ObjectNode receipt = served.client()
                .forget("emptied", new ForgetRequest(everyone, false))
                .orThrow();

        assertThat(served.finished(receipt).get("error").asText())
                .contains("the rows that forget left cannot be analysed");
        assertThat(keys(Topic.COHORTS, "emptied")).isEmpty();
        assertThat(keys(Topic.FORESTS, "emptied")).isEmpty();
        assertThat(served.client().answer("emptied").orThrow().get("version").asInt())
                .isEqualTo(1);
    }

    @Test
    void anEstimateFromAFewDrawsHasNoInterval() {
        run("early", people(1, 400));
        List<Summary> checkpoints = tap.values(Topic.SUMMARIES).stream()
                .filter(summary ->
                        summary.getName().equals("early") && summary.getDraws() > 0 && summary.getDocument() != null)
                .toList();

        assertThat(checkpoints.get(0).getTau().getLower()).isNull();
        assertThat(Json.parse(checkpoints.get(0).getDocument()).findValues("upper"))
                .isNotEmpty()
                .allMatch(JsonNode::isNull);
        assertThat(Report.of(SummaryJson.read(checkpoints.get(0).getDocument())).html())
                .contains("No interval yet")
                .doesNotContain("NaN");
        assertThat(checkpoints)
                .filteredOn(summary -> summary.getDraws() >= 20)
                .hasSizeGreaterThan(1)
                .allMatch(summary ->
                        summary.getTau().getLower() < summary.getTau().getUpper());
    }

    @Test
    void aFinishedVersionsWorkAndADeletedVersionCanBeCollected() {
        List<WeakReference<Object>> work = new ArrayList<>();
        List<WeakReference<Object>> versions = new ArrayList<>();
        List<ObjectNode> replies = new ArrayList<>();
        Mono<?>[] computation = new Mono<?>[1];
        served.whileWorkersAreHeld(2, () -> {
            replies.add(served.submit(inputs.analysis(), "name=freed", QUICK));
            Version version = served.await(replies.get(0), any -> true);
            versions.add(new WeakReference<>(version));
            work.add(new WeakReference<>(version.analysis()));
            computation[0] = served.bean(Computations.class).of(version);
        });
        work.add(new WeakReference<>(computation[0].block(Served.PATIENCE)));
        computation[0] = null;
        served.complete(replies.get(0));
        awaitCollected(work);

        served.client().delete("freed").orThrow();
        awaitCollected(versions);
    }

    private static void awaitCollected(List<WeakReference<Object>> references) {
        Await.until(() -> {
            System.gc();
            return references.stream().allMatch(reference -> reference.get() == null);
        });
    }

    private static ObjectNode run(String name, Path data, String... overrides) {
        return served.complete(served.submit(
                inputs.analysis(),
                Stream.concat(Stream.of("name=" + name, QUICK, "data=" + data), Stream.of(overrides))
                        .toArray(String[]::new)));
    }

    private static ObjectNode add(String name, Path rows) {
        return served.client().from("Åsa").addRows(name, DataFile.of(rows)).orThrow();
    }

    private static Printed command(String... words) {
        return Printed.by(Stream.concat(Stream.of(words), Stream.of("--url", served.url()))
                .toArray(String[]::new));
    }

    private static Path people(int first, int last) {
        return inputs.rows((id, wave) -> id >= first && id <= last);
    }

    private static String seenAtTheEnd() {
        return inputs.lines().stream()
                .filter(line -> line.matches("\\d+,3,.*\\d"))
                .findFirst()
                .orElseThrow()
                .split(",", -1)[0];
    }

    private static Path file(String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "update", ".csv"), text);
    }

    private static List<String> keys(Topic<?> topic, String name) {
        return tap.compacted(topic).keySet().stream()
                .filter(key -> key.startsWith(name + "/"))
                .toList();
    }
}
