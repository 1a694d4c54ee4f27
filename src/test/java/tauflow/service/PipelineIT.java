package tauflow.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static tauflow.service.Inputs.ENDLESS;
import static tauflow.service.Inputs.QUICK;
import static tauflow.service.Inputs.numbers;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.analysis.AnalysisFile;
import tauflow.avro.Effect;
import tauflow.avro.Summary;
import tauflow.avro.VersionState;
import tauflow.cli.generate.GeneratedFiles;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.messaging.Cluster;
import tauflow.messaging.Connection;
import tauflow.messaging.Topic;
import tauflow.report.Summaries;
import tauflow.service.http.ApiClient;
import tauflow.service.http.ApiClient.DataFile;
import tauflow.service.http.UploadFlags;
import tauflow.summary.Estimate;
import tauflow.synthetic.SyntheticCohort;
import tauflow.synthetic.Variation;

/** Living analyses, through HTTP and real topics. */
class PipelineIT {
    @TempDir
    static Path folder;

    private static Connection connection;
    private static Served served;
    private static Tap tap;
    private static Inputs inputs;

    @BeforeAll
    static void start() {
        connection = TestKafka.fresh(3);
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
    void aFileAWaveGivesTheBitsOfOneFileAndTakesALaterWaveFromItsName() throws IOException {
        List<ApiClient.DataFile> files = new ArrayList<>();
        for (String wave : List.of("0", "1", "2", "3")) {
            List<String> rows = inputs.lines().stream()
                    .filter(line -> List.of("wave", wave).contains(line.split(",", 3)[1]))
                    .map(line -> line.replaceFirst(",[^,]*", ""))
                    .toList();
            files.add(ApiClient.DataFile.of(Files.write(inputs.folder().resolve("wave_" + wave + ".csv"), rows)));
        }
        String settings = AnalysisFile.read(
                        inputs.analysis(), List.of(QUICK, "columns.wave=", "data='wave_{wave}.csv'"))
                .toUnsettledJson();

        served.client()
                .submit("by-wave", settings, files.subList(0, 3), new UploadFlags(false, false))
                .orThrow();
        ObjectNode last =
                served.complete(served.client().addRows("by-wave", files.get(3)).orThrow());

        assertThat(served.client().draws("by-wave", last.get("version").asInt()))
                .isEqualTo(inputs.expectedDraws(QUICK));
    }

    @Test
    void theStreamGivesTheBitsOfOneThreadAndASummaryWithEachDraw() {
        ObjectNode summary = run("streamed", "sensitivity=paper");
        assertThat(summary.get("state").asText()).isEqualTo("complete");
        assertThat(summary.get("models").toString()).isEqualTo("{\"fitted\":17,\"reused\":0}");
        assertThat(served.client().draws("streamed", 1)).isEqualTo(inputs.expectedDraws(QUICK, "sensitivity=paper"));

        List<Summary> stream = tap.values(Topic.SUMMARIES).stream()
                .filter(s -> s.getName().equals("streamed") && s.getDraws() > 0)
                .toList();
        assertThat(stream.stream().map(Summary::getDraws).distinct())
                .isEqualTo(IntStream.rangeClosed(1, 30).boxed().toList());
        double[] taus = tap.values(Topic.EFFECTS).stream()
                .filter(e -> e.getName().equals("streamed"))
                .mapToDouble(Effect::getTau)
                .distinct()
                .toArray();
        assertThat(stream)
                .allSatisfy(s -> assertThat(s.getTau().getMean())
                        .isCloseTo(
                                Estimate.of(Arrays.copyOf(taus, s.getDraws())).mean(), within(1e-12)));
        assertThat(stream)
                .filteredOn(s -> s.getState() == VersionState.COMPLETE)
                .singleElement()
                .matches(s -> s.getDraws() == 30);
    }

    @ParameterizedTest
    @EnumSource(names = {"LASTING", "BINARY"})
    void everySettingBeyondThePaperStreamsTogetherAndTakesANewWave(Variation law, @TempDir Path own)
            throws IOException {
        Summaries.Inputs made = Summaries.inputs(law, 4, "");
        Files.writeString(own.resolve("widowhood.csv"), made.csv());
        Inputs weighted = new Inputs(
                own,
                Files.writeString(own.resolve("widowhood.yaml"), made.yaml()),
                made.csv().lines().toList());
        String name = "beyond-" + law.name().toLowerCase(Locale.ROOT);
        List<String> settings = List.of(
                QUICK,
                "name=" + name,
                "sensitivity=paper",
                "columns.weight=weight",
                "subgroups=[sex, {age: [65]}]",
                "estimand.onset=1",
                "model={outcome: effect_forest, survival_after_dropout: observed}");
        String early = "data=" + weighted.rows((id, wave) -> wave < 3);
        ObjectNode first = served.finished(served.submit(
                weighted.analysis(),
                Stream.concat(settings.stream(), Stream.of(early)).toArray(String[]::new)));
        ObjectNode second = served.finished(addRows(name, weighted.rows((id, wave) -> wave == 3)));

        assertThat(second.at("/models/reused").asInt())
                .isPositive()
                .isEqualTo(first.at("/models/fitted").asInt());
        assertThat(served.client().draws(name, 2)).isEqualTo(weighted.expectedDraws(settings.toArray(String[]::new)));
        assertThat(second.get("subgroups")).hasSize(2);
        assertThat(second.has("risk_ratio")).isEqualTo(law == Variation.BINARY);
    }

    @Test
    void aNewWaveFitsOnlyItsOwnModelsAndEqualsARunFromScratch() {
        ObjectNode first = run("growing", "data=" + inputs.rows((id, wave) -> wave < 3));
        ObjectNode second = served.finished(addRows("growing", inputs.rows((id, wave) -> wave == 3)));
        assertThat(second.get("version").asInt()).isEqualTo(2);
        assertThat(second.get("models").toString()).isEqualTo("{\"fitted\":5,\"reused\":12}");
        assertThat(numbers(second)).isEqualTo(numbers(run("scratch")));
        assertThat(served.client().version("growing", 1).orThrow()).isEqualTo(first);

        long fitted = served.count(Counters.Count.MODELS_FITTED);
        assertThat(run("growing", "sensitivity=paper").get("models").toString())
                .isEqualTo("{\"fitted\":0,\"reused\":17}");
        assertThat(served.count(Counters.Count.MODELS_FITTED)).isEqualTo(fitted);
        assertThat(served.client().draws("growing", 3)).isEqualTo(inputs.expectedDraws(QUICK, "sensitivity=paper"));
    }

    @Test
    void aCorrectedRowRefitsOneModelAndTheSameUploadAgainNone() {
        run("corrected");
        String row = inputs.lines().stream()
                .filter(line -> line.matches("\\d+,3,.*\\d"))
                .findFirst()
                .orElseThrow();
        Path correction = inputs.write(List.of(row.replaceFirst("[^,]+$", "12.5")));
        assertThat(served.finished(addRows("corrected", correction))
                        .get("models")
                        .toString())
                .isEqualTo("{\"fitted\":1,\"reused\":16}");
        ObjectNode again = addRows("corrected", correction);
        assertThat(again.get("created").asBoolean()).isFalse();
        assertThat(again.get("version").asInt()).isEqualTo(2);
    }

    @Test
    void aRefusedUploadLeavesTheAnalysisAsItWas() {
        ObjectNode before = run("guarded");
        Path bad = inputs.write(List.of(inputs.lines().get(1).replaceFirst("[^,]+$", "many")));
        assertThatThrownBy(() -> addRows("guarded", bad))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("memory")
                .hasMessageContaining("many");
        assertThatThrownBy(() -> served.client()
                        .submit("guarded", "sampeling: {}", DataFile.of(bad))
                        .orThrow())
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("sampling");
        assertThat(served.client().latest("guarded").orThrow()).isEqualTo(before);
        assertThat(served.submit(inputs.analysis(), "name=guarded", QUICK)
                        .get("created")
                        .asBoolean())
                .isFalse();
    }

    @Test
    void uploadsAtOnceToTwoIngestServicesAreAllKept() {
        run("raced", "data=" + inputs.rows((id, wave) -> id <= 320));
        ObjectNode last;
        try (Served other = Served.of(connection, Role.INGEST)) {
            List<CompletableFuture<ObjectNode>> replies = IntStream.range(0, 4)
                    .mapToObj(k -> {
                        Path people = inputs.rows((id, wave) -> id > 320 && id % 4 == k);
                        return CompletableFuture.supplyAsync(
                                () -> (k % 2 == 0 ? served : other)
                                        .client()
                                        .addRows("raced", DataFile.of(people))
                                        .orThrow(),
                                task -> new Thread(task).start());
                    })
                    .toList();
            last = replies.stream()
                    .map(CompletableFuture::join)
                    .max(Comparator.comparingInt(reply -> reply.get("version").asInt()))
                    .orElseThrow();
            assertThat(served.complete(last).at("/provenance/changes/position").asInt())
                    .isEqualTo(5);
        }
        assertThat(served.client().draws("raced", last.get("version").asInt())).isEqualTo(inputs.expectedDraws(QUICK));
    }

    @Test
    void aSmallAnalysisFinishesBesideALargeOneWhichANewerVersionThenSupersedes() {
        ObjectNode large = served.submit(inputs.analysis(), "name=large", ENDLESS);
        served.await(
                large,
                version -> version.status().aggregated(0)
                                + version.status().aggregated(1)
                                + version.status().aggregated(2)
                        > 0);
        assertThat(run("small").get("state").asText()).isEqualTo("complete");

        assertThat(served.client().latest("large").orThrow().get("state").asText())
                .isEqualTo("running");
        assertThatThrownBy(() -> served.client().draws("large", 1)).hasMessageContaining("only a complete one");

        assertThat(run("large").get("version").asInt()).isEqualTo(2);
        ObjectNode superseded = served.finished(large);
        assertThat(superseded.get("state").asText()).isEqualTo("superseded");
        assertThat(superseded.get("tau").isNull()).isTrue();
    }

    @Test
    void aCancelledVersionHasNoResultAndCanBeSubmittedAgain() {
        ObjectNode reply = served.submit(inputs.analysis(), "name=halted", ENDLESS);
        assertThat(served.client().cancel("halted").orThrow().get("state").asText())
                .isEqualTo("cancelled");
        assertThat(served.finished(reply).get("tau").isNull()).isTrue();
        assertThat(served.submit(inputs.analysis(), "name=halted", ENDLESS)
                        .get("version")
                        .asInt())
                .isEqualTo(2);
        served.client().delete("halted").orThrow();
    }

    @Test
    void deletingLeavesOnlyTheRecordOfTheDeletionAndFreesTheName() {
        run("erased");
        assertThat(tap.compacted(Topic.FORESTS).keySet()).anyMatch(key -> key.startsWith("erased/"));
        served.client().delete("erased").orThrow();
        assertThat(served.client().latest("erased").status()).isEqualTo(404);
        assertThat(tap.keysLeft("erased")).containsExactly("erased/0/1/deleted");
        ObjectNode anew = run("erased");
        assertThat(anew.get("version").asInt()).isEqualTo(1);
        assertThat(anew.at("/models/reused").asInt()).isZero();
    }

    @Test
    void idsGoNoFurtherThanIngest() {
        Path named = inputs.write(inputs.lines().stream()
                .skip(1)
                .map(line -> "secret-person-" + line)
                .toList());
        run("private", "data=" + named);
        for (Topic<?> topic : Topic.ALL) {
            assertThat(topic.equals(Topic.SOURCES) ? List.<ConsumerRecord<String, byte[]>>of() : tap.records(topic))
                    .noneMatch(record -> record.value() != null
                            && new String(record.value(), StandardCharsets.ISO_8859_1).contains("secret-person"));
        }
    }

    @Test
    void drawsAndCohortsTooLargeForARecordAreChunked() {
        Path wide = GeneratedFiles.write(
                SyntheticCohort.LARGE, SyntheticCohort.LARGE.generate(2000, 20, 1), folder.resolve("wide"));
        String[] settings = {
            "name=chunked",
            "model.trees=1000",
            "model.history=1",
            "sampling={chains: 1, burn_in: 6, draws: 2, thin: 1, pseudo_people: 100}"
        };
        assertThat(served.finished(served.submit(wide, settings)).get("state").asText())
                .isEqualTo("complete");
        assertThat(tap.values(Topic.DRAWS))
                .filteredOn(draw -> draw.getName().equals("chunked"))
                .isNotEmpty()
                .allMatch(draw -> draw.getStored() != null);
        assertThat(tap.values(Topic.COHORTS)).anyMatch(chunk -> chunk.getParts() > 1);
        assertThat(served.client().draws("chunked", 1))
                .isEqualTo(new Inputs(folder, wide, List.of()).expectedDraws(settings));
    }

    @Test
    void aFailureInAServiceFailsTheVersionWithItsCause() {
        // Everyone over 60, and nobody else, is widowed at wave 1.
        Path apart = inputs.write(inputs.lines().stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .filter(cells -> cells[1].matches("[01]"))
                .map(cells -> {
                    cells[7] = cells[7].isEmpty()
                            ? ""
                            : cells[1].equals("1") && Integer.parseInt(cells[2]) > 60 ? "1" : "0";
                    return String.join(",", cells);
                })
                .toList());
        ObjectNode summary = run("doomed", "data=" + apart, "overlap=restrict");
        assertThat(summary.get("state").asText()).isEqualTo("failed");
        assertThat(summary.get("error").asText()).contains("left no pseudo-person");
        assertThat(summary.get("tau").isNull()).isTrue();
    }

    @Test
    void aNewProcessRecoversEverythingFromCompactedTopicsAlone() {
        ObjectNode first = run("lasting", "data=" + inputs.rows((id, wave) -> wave < 3));
        Connection copy = TestKafka.fresh(1);
        Cluster.connect(copy, Topic.ALL).close();
        try (Tap into = new Tap(copy)) {
            Topic.ALL.stream()
                    .filter(topic -> topic.retention() == Topic.Retention.UNTIL_DELETED)
                    .forEach(topic -> tap.compacted(topic).forEach((key, value) -> {
                        if (key.startsWith("lasting/")) {
                            into.send(topic, 0, key, value);
                        }
                    }));
        }
        try (Served later = Served.of(copy, Role.values())) {
            assertThat(later.client().latest("lasting").orThrow()).isEqualTo(first);
            ObjectNode second = later.finished(later.client()
                    .addRows("lasting", DataFile.of(inputs.rows((id, wave) -> wave == 3)))
                    .orThrow());
            assertThat(second.at("/models/reused").asInt()).isEqualTo(12);
            assertThat(later.client().draws("lasting", 2)).isEqualTo(inputs.expectedDraws(QUICK));
        }
    }

    @Test
    void storedTopicsHaveNoTimeLimitAndDrawsDo() throws Exception {
        try (Admin admin = Admin.create(new HashMap<>(connection.client()))) {
            for (Topic<?> topic : Topic.ALL) {
                ConfigResource resource =
                        new ConfigResource(ConfigResource.Type.TOPIC, connection.prefix() + topic.name());
                String retention = admin.describeConfigs(List.of(resource))
                        .all()
                        .get()
                        .get(resource)
                        .get("retention.ms")
                        .value();
                assertThat(retention)
                        .as(topic.name())
                        .isEqualTo(
                                List.of(Topic.DRAWS, Topic.NOTICES).contains(topic)
                                        ? "3600000"
                                        : topic.name().startsWith("recent-") ? "172800000" : "-1");
            }
        }
    }

    private static ObjectNode run(String name, String... overrides) {
        return served.finished(served.submit(
                inputs.analysis(),
                Stream.concat(Stream.of("name=" + name, QUICK), Stream.of(overrides))
                        .toArray(String[]::new)));
    }

    private static ObjectNode addRows(String name, Path rows) {
        return served.client().addRows(name, DataFile.of(rows)).orThrow();
    }
}
