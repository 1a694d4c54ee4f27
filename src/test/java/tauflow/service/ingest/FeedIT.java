package tauflow.service.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static tauflow.service.RegistryFiles.END;
import static tauflow.service.RegistryFiles.TABLES;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.Shared;
import tauflow.analysis.Analysis;
import tauflow.messaging.Codec;
import tauflow.messaging.Connection;
import tauflow.messaging.Topic;
import tauflow.results.Json;
import tauflow.service.Await;
import tauflow.service.FeedPolicy;
import tauflow.service.Follower;
import tauflow.service.HttpSettings;
import tauflow.service.Options;
import tauflow.service.RegistryFiles;
import tauflow.service.Role;
import tauflow.service.Served;
import tauflow.service.Source;
import tauflow.service.Tap;
import tauflow.service.TestKafka;
import tauflow.service.http.DatasetClient;
import tauflow.service.http.DatasetView;
import tauflow.service.http.ForgetRequest;
import tauflow.synthetic.SyntheticRegistry;
import tauflow.synthetic.SyntheticRegistry.Change;

/** Shared datasets that are fed by topics. */
class FeedIT {
    private static final Schema DEATH = new Schema.Parser().parse("""
            {"type": "record", "name": "Death", "fields": [
              {"name": "patient", "type": "long"}, {"name": "died_on", "type": {"type": "int", "logicalType": "date"}}]}""");
    private static final AtomicBoolean REGISTRY_DOWN = new AtomicBoolean();

    @TempDir
    static Path folder;

    private static HttpServer schemas;
    private static Connection connection;
    private static Served served;
    private static Admin admin;
    private static RegistryFiles registry;

    @BeforeAll
    static void start() throws IOException {
        schemas = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        schemas.createContext("/schemas/ids/7", exchange -> {
            byte[] body =
                    Json.object().put("schema", DEATH.toString()).toString().getBytes(UTF_8);
            exchange.sendResponseHeaders(REGISTRY_DOWN.get() ? 503 : 200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        schemas.start();
        connection = TestKafka.fresh(1);
        served = new Served(
                connection,
                Set.of(Role.values()),
                Options.of(2, true),
                HttpSettings.local(0),
                new FeedPolicy(
                        Optional.of(Pattern.compile("(feed|test).*")),
                        Optional.of(URI.create(
                                "http://127.0.0.1:" + schemas.getAddress().getPort())),
                        Optional.empty()));
        admin = Admin.create(new HashMap<>(connection.client()));
        registry = RegistryFiles.synthetic(400, folder);
    }

    @AfterAll
    static void stop() {
        admin.close();
        served.close();
        schemas.stop(0);
    }

    private static Follower fed(String name) {
        Follower follower = new Follower(served.client(), name, name);
        follower.datasets()
                .define(name, RegistryFiles.definition(name, "feed." + name + "."))
                .orThrow();
        return follower;
    }

    private static Source source(String name) {
        return new Source(connection.client(), "feed." + name + ".");
    }

    private static String envelope(Object row, String operation, String snapshot) {
        return Json.object()
                .put("op", operation)
                .<ObjectNode>set("after", Json.tree(row))
                .set("source", Json.object().put("snapshot", snapshot))
                .toString();
    }

    private static byte[] avro(int id, Map<String, Object> death) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(ByteBuffer.allocate(5).putInt(1, id).array());
        try {
            new GenericDatumWriter<GenericRecord>(DEATH)
                    .write(
                            new GenericRecordBuilder(DEATH)
                                    .set("patient", ((Number) death.get("patient")).longValue())
                                    .set("died_on", (int) LocalDate.parse((String) death.get("died_on"))
                                            .toEpochDay())
                                    .build(),
                            EncoderFactory.get().directBinaryEncoder(out, null));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return out.toByteArray();
    }

    /** The outside script's registry, which shares no code with ours. */
    private static RegistryFiles reference() throws IOException {
        Process script = new ProcessBuilder(
                        "python3", "-B", Shared.file("reference/registry.py").toString(), "changes", "1200", "1")
                .start();
        List<Change> changes = new ArrayList<>();
        ObjectMapper mapper = new ObjectMapper();
        TypeReference<Map<String, Object>> columns = new TypeReference<>() {};
        new String(script.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .map(Json::parse)
                .forEach(line -> changes.add(new Change(
                        LocalDate.parse(line.get("date").asText()),
                        line.get("table").asText(),
                        mapper.convertValue(line.get("key"), columns),
                        mapper.convertValue(line.get("row"), columns))));
        assumeTrue(!changes.isEmpty(), "skipped: registry.py needs numpy");
        return new RegistryFiles(folder, changes, SyntheticRegistry.SETTINGS);
    }

    @Test
    void oneFileThreeFilesThreeUploadsAndThreeTopicsGiveTheSameBits() throws IOException {
        RegistryFiles outside = reference();
        Follower topics = fed("bits");
        Follower uploads = new Follower(served.client(), "uploads", "uploads");
        uploads.datasets()
                .define("uploads", RegistryFiles.definition("uploads", ""))
                .orThrow();
        LocalDate from = LocalDate.MIN;
        try (Source source = source("bits")) {
            for (LocalDate cut : List.of(LocalDate.of(2020, 7, 1), LocalDate.of(2023, 1, 1), END)) {
                // Deaths come as Avro and visits in Debezium's envelope, both before their people, and every record
                // twice.
                for (String table : List.of("deaths", "visits", "deaths", "visits", "people", "people")) {
                    for (Change change : outside.between(from, cut)) {
                        String key = Json.tree(change.key()).toString();
                        if (change.table().equals(table) && table.equals("deaths")) {
                            source.send(table, key.getBytes(UTF_8), avro(7, change.row()));
                        } else if (change.table().equals(table)) {
                            source.send(
                                    table,
                                    key,
                                    change.row() == null
                                            ? null
                                            : table.equals("visits")
                                                    ? envelope(change.row(), "u", "false")
                                                    : Json.tree(change.row()).toString());
                        }
                    }
                    source.flush();
                    topics.caughtUp();
                }
                TABLES.forEach(table -> uploads.put(table, outside.csv(table, outside.rows(table, cut)), true)
                        .orThrow());
                Analysis analysis = outside.analysis(cut, "updates.every=1h");
                topics.submit(analysis).orThrow();
                uploads.submit(analysis).orThrow();

                byte[] joined = RegistryFiles.draws(analysis, List.of(outside.joined(cut)));
                assertThat(outside.draws(cut)).isEqualTo(joined);
                assertThat(uploads.draws()).isEqualTo(joined);
                assertThat(topics.draws()).isEqualTo(joined);
                assertThat(topics.view().tables().values()).allMatch(table -> table.setAside() == 0);
                from = cut;
            }
        }
    }

    @Test
    void badAndUncommittedRecordsArePassedOverAndAFirstVersionWaitsForTheSnapshot() {
        Follower follower = fed("rough");
        List<Map<String, Object>> people = registry.rows("people", END);
        Map<String, Object> settings = new HashMap<>(connection.client());
        settings.put("transactional.id", "rough");
        try (Source source = source("rough");
                KafkaProducer<String, String> undecided =
                        new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            source.send(registry.between(LocalDate.MIN, END).stream()
                    .filter(change -> !change.table().equals("people"))
                    .toList());
            source.send("visits", "{\"visit\": 1}", "{\"patient\": secret-word");
            source.send("visits", "{\"visit\": 1}", "{\"sbp\": \"secret-word\"}");
            source.send("deaths", null, avro(8, registry.rows("deaths", END).get(0)));
            undecided.initTransactions();
            undecided.beginTransaction();
            Future<?> unused = undecided.send(
                    new ProducerRecord<>("feed.rough.deaths", "{\"patient\": 100001, \"died_on\": \"2018-01-01\"}"));
            undecided.flush();
            undecided.abortTransaction();
            people.stream().skip(1).forEach(person -> source.send("people", null, envelope(person, "r", "true")));
            source.flush();
            assertThat(follower.await(view -> view.tables().get("people").rows() == people.size() - 1)
                            .waiting())
                    .contains("snapshot");
            assertThat(follower.submit(registry.analysis(END))
                            .orThrow()
                            .get("queued")
                            .asBoolean())
                    .isTrue();
            source.send("people", null, envelope(people.get(0), "r", "last_in_data_collection"));
        }

        assertThat(follower.draws()).isEqualTo(registry.draws(END));
        assertThat(follower.settled().version()).isEqualTo(1);
        assertThat(follower.view().tables().get("visits").setAside()).isEqualTo(2);
        assertThat(follower.view().tables().get("deaths").lastSetAside())
                .singleElement()
                .matches(record -> record.reason().contains("no schema with its id"));
        assertThat(follower.view() + " " + follower.summary())
                .contains("visits: 2 records of its topic could not be read")
                .doesNotContain("secret-word");
    }

    @Test
    void aForgottenPersonLeavesNoTraceAndStaysOutWhenTheTopicsAreReplayed() throws IOException {
        Follower follower = fed("gone");
        Object patient = registry.rows("deaths", END).get(0).get("patient");
        byte[] without = registry.without(patient::equals).draws(END);
        try (Source source = source("gone");
                Tap tap = new Tap(connection)) {
            source.send(registry.between(LocalDate.MIN, END));
            follower.submit(registry.analysis(END)).orThrow();
            assertThat(follower.draws()).isNotEqualTo(without);
            assertThat(storedRows(tap)).contains(patient.toString());
            Set<String> made = Stream.of(Topic.COHORTS, Topic.FORESTS)
                    .flatMap(topic -> tap.compacted(topic).keySet().stream())
                    .filter(key -> key.startsWith("gone/"))
                    .collect(Collectors.toSet());

            ObjectNode receipt = follower.datasets()
                    .forget("gone", new ForgetRequest(List.of("0" + patient), false))
                    .orThrow();

            assertThat(receipt.at("/erasure/not_reached").toString())
                    .contains("feed.gone.people", "comparing one with the next");
            assertThat(storedRows(tap)).doesNotContain(patient.toString());
            assertThat(tap.keysLeft("gone")).doesNotContainAnyElementsOf(made);
            assertThat(follower.draws()).isEqualTo(without);

            source.send(registry.between(LocalDate.MIN, END));
            follower.caughtUp();
            TABLES.forEach(table -> follower.datasets().replay("gone", table).orThrow());
            assertThat(follower.draws()).isEqualTo(without);
            assertThat(storedRows(tap)).doesNotContain(patient.toString());
        }
    }

    private static String storedRows(Tap tap) throws IOException {
        StringBuilder text = new StringBuilder();
        for (Map.Entry<String, byte[]> chunk : tap.compacted(Topic.SOURCES).entrySet()) {
            byte[] bytes =
                    Codec.bytes(Topic.SOURCES.codec().decode(chunk.getValue()).getBytes());
            if (chunk.getKey().startsWith("@gone/") && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b) {
                text.append(new String(new GZIPInputStream(new ByteArrayInputStream(bytes)).readAllBytes(), UTF_8));
            }
        }
        return text.toString();
    }

    @Test
    void theFeedWaitsForTheSchemaRegistryAndStopsAtAGapOrANewTopic() throws Exception {
        Follower follower = fed("gaps");
        follower.caughtUp();
        List<Map<String, Object>> deaths = registry.rows("deaths", END);
        try (Source source = source("gaps")) {
            REGISTRY_DOWN.set(true);
            source.send("deaths", null, avro(7, deaths.get(0)));
            assertThat(follower.await(DatasetView::stopped).waiting()).contains("schema registry", "503");
            source.send("people", null, "{\"patient\": 1}");
            source.send("people", null, "{\"patient\": 2}");
            source.flush();
            admin.deleteRecords(Map.of(new TopicPartition("feed.gaps.people", 0), RecordsToDelete.beforeOffset(1)))
                    .all()
                    .get();
            REGISTRY_DOWN.set(false);
        }
        follower.await(view -> view.stopped() && view.waiting().contains("expired past the stored position"));
        assertThat(served.get("/prometheus")).contains("tauflow_dataset_stopped{dataset=\"gaps\"} 1");
        follower.datasets().replay("gaps", "people").orThrow();
        DatasetView resumed = follower.caughtUp();
        assertThat(resumed.tables().get("deaths").rows()).isEqualTo(1);
        assertThat(resumed.tables().get("people").rows()).isEqualTo(1);
        assertThat(resumed.tables().get("people").warnings())
                .singleElement()
                .asString()
                .contains("dropped its first records");

        admin.deleteTopics(List.of("feed.gaps.deaths")).all().get();
        Await.untilPasses(() -> admin.createTopics(List.of(new NewTopic("feed.gaps.deaths", 2, (short) 1)))
                .all()
                .toCompletionStage()
                .toCompletableFuture()
                .join());
        follower.await(view -> view.stopped()
                && view.waiting().contains("made anew")
                && view.waiting().contains("dataset replay gaps deaths"));
        follower.datasets().replay("gaps", "deaths").orThrow();
        try (Source source = source("gaps")) {
            source.send("deaths", null, "{\"op\": \"t\", \"source\": {}}");
        }
        follower.await(view -> view.stopped() && view.waiting().contains("truncate"));
        follower.datasets().delete("gaps").orThrow();
    }

    @Test
    void aDatasetReadsOnlyWhatTheOperatorAllows() {
        DatasetClient datasets = new DatasetClient(served.client());
        Map.of("clinic.", "--feed-topics", connection.prefix(), "tauflow's own", "'kafka:9092/'", "with no address")
                .forEach((prefix, words) -> assertThatThrownBy(() -> datasets.define(
                                        "wide",
                                        "{dataset: wide, id: a, tables: {t: {key: a, topic: " + prefix
                                                + (prefix.endsWith(".") ? "sources" : "") + "}}}")
                                .orThrow())
                        .hasMessageContaining(words));
        assertThat(datasets.show("wide").status()).isEqualTo(404);
    }
}
