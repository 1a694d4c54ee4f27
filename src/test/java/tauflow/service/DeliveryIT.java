package tauflow.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static tauflow.service.Inputs.QUICK;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Mono;
import tauflow.avro.Effect;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Cluster;
import tauflow.messaging.Connection;
import tauflow.messaging.Subscription;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;

/** Records that come twice, late, damaged or not at all. Roles start one at a time, so that each fault is certain. */
class DeliveryIT {
    private static final Options IMPATIENT =
            new Options(2, true, Duration.ofMillis(500), Duration.ofSeconds(2), Duration.ofSeconds(3));
    private static final byte[] GARBAGE = "not Avro".getBytes(UTF_8);

    private final Deque<AutoCloseable> open = new ArrayDeque<>();
    private Connection connection = TestKafka.fresh(1);
    private Inputs inputs;

    @BeforeEach
    void write(@TempDir Path folder) {
        inputs = Inputs.in(folder);
    }

    @AfterEach
    void close() throws Exception {
        for (AutoCloseable each : open) {
            each.close();
        }
    }

    @Test
    void everyRecordDeliveredTwiceChangesNothing() {
        Options patient = new Options(2, true, Served.PATIENCE, Served.PATIENCE, Served.PATIENCE);
        Served ingest = start(patient, Role.INGEST);
        Tap tap = tap();
        ObjectNode reply = ingest.submit(inputs.analysis(), QUICK);
        Stream.of(Topic.ANALYSES, Topic.SOURCES, Topic.COHORTS, Topic.RESULTS).forEach(topic -> repeat(tap, topic, 1));
        repeat(tap, Topic.FIT_TASKS, 2);
        start(patient, Role.FIT);
        repeat(tap, Topic.DRAWS, 30);
        start(patient, Role.SIMULATE);
        Await.until(() -> tap.compacted(Topic.EFFECTS).size() == 30);

        // Each effect at once after its twin, so that repeats reach the aggregator before the version is complete.
        List<ConsumerRecord<String, byte[]>> effects = tap.records(Topic.EFFECTS);
        discard(Topic.EFFECTS, "aggregate", effects.size());
        effects.forEach(effect ->
                IntStream.range(0, 2).forEach(copy -> tap.send(Topic.EFFECTS, 0, effect.key(), effect.value())));
        tap.flush();
        Served aggregate = start(patient, Role.AGGREGATE);
        assertThat(ingest.finished(reply).get("draws").asInt()).isEqualTo(30);
        assertThat(aggregate.count(Counters.Count.DRAWS_AGGREGATED)).isEqualTo(30);
        assertThat(ingest.client().draws("widowhood", 1)).isEqualTo(inputs.expectedDraws(QUICK));
    }

    @Test
    void drawsThatAreLostOrDamagedAreSentAgain() {
        Served served = start(IMPATIENT, Role.INGEST, Role.FIT);
        Tap tap = tap();
        ObjectNode reply = served.submit(inputs.analysis(), QUICK);
        Await.until(() -> tap.compacted(Topic.DRAWS).size() == 30);
        discard(Topic.DRAWS, "simulate", tap.records(Topic.DRAWS).size());
        tap.send(Topic.DRAWS, 0, "widowhood/0/1/0/3", GARBAGE);
        tap.send(Topic.EFFECTS, 0, "stray", GARBAGE);
        Stream.of(Topic.ANALYSES, Topic.SUMMARIES, Topic.NOTICES, Topic.FORESTS)
                .forEach(topic -> tap.send(topic, 0, "stray", GARBAGE));
        tap.flush();
        start(Options.of(2, true), Role.SIMULATE, Role.AGGREGATE);
        assertThat(served.finished(reply).get("state").asText()).isEqualTo("complete");
        assertThat(served.client().draws("widowhood", 1)).isEqualTo(inputs.expectedDraws(QUICK));
        assertThat(served.count(Counters.Count.DRAWS_RESENT)).isPositive();
        Await.until(() -> tap.records(Topic.DEAD_LETTERS).size() == 3);
        assertThat(tap.values(Topic.DEAD_LETTERS))
                .allMatch(letter -> letter.getReason().startsWith("not a valid")
                        && letter.getValue().equals(ByteBuffer.wrap(GARBAGE)));
    }

    @Test
    void anAnalysisWhoseTaskIsUndecodableFailsVisiblyAndStopsNoOther() {
        Served served = start(Options.of(2, true), Role.INGEST, Role.SIMULATE);
        Tap tap = tap();
        ObjectNode damaged = served.submit(inputs.analysis(), "name=damaged", QUICK);
        Await.until(() -> tap.records(Topic.FIT_TASKS).size() == 2);
        discard(Topic.FIT_TASKS, "fit", 2);
        tap.send(Topic.FIT_TASKS, 0, "damaged/0/1/0", GARBAGE);
        tap.flush();
        ObjectNode sound = served.submit(inputs.analysis(), "name=sound", QUICK);
        start(IMPATIENT, Role.FIT, Role.AGGREGATE);
        assertThat(served.finished(damaged).get("error").asText())
                .contains("cannot finish", "fit-tasks-0@2", "not a valid FitShare");
        assertThat(served.finished(sound).get("state").asText()).isEqualTo("complete");
    }

    @Test
    void aChainMayOutlastThePollInterval() {
        Map<String, String> client = new HashMap<>(connection.client());
        client.put("max.poll.interval.ms", "2000");
        connection = new Connection(client, connection.prefix(), 1, Optional.empty(), false);
        Served served = start(Options.of(1, true), Role.INGEST, Role.FIT, Role.SIMULATE, Role.AGGREGATE);
        // Holding the only worker makes the chain take that long on a machine of any speed.
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        served.bean(Workers.class)
                .run(new AnalysisId("other", 0), release::join)
                .subscribe();
        ObjectNode reply = served.submit(inputs.analysis(), QUICK);
        Subscription<?> tasks = served.stage(Role.FIT).subscription();
        Await.until(() -> tasks.lag() == 2);
        Mono.delay(Duration.ofSeconds(5)).block();
        assertThat(tasks.owns(0)).isTrue();
        release.complete(true);
        served.finished(reply);
        assertThat(served.count(Counters.Count.MODELS_FITTED)).isEqualTo(2 * 17);
        assertThat(served.client().draws("widowhood", 1)).isEqualTo(inputs.expectedDraws(QUICK));
    }

    @Test
    void aDeletedAnalysisLeavesTheLogEvenIfNothingElseIsEverWritten() throws Exception {
        Served served = start(IMPATIENT, Role.INGEST, Role.FIT, Role.SIMULATE, Role.AGGREGATE);
        List<Topic<?>> personal = List.of(Topic.SOURCES, Topic.COHORTS, Topic.FORESTS);
        served.finished(served.submit(inputs.analysis(), QUICK));
        served.client().delete("widowhood").orThrow();
        // Only now, so that the tombstones share an open segment with the data.
        try (Admin admin = Admin.create(new HashMap<>(connection.client()))) {
            Collection<AlterConfigOp> sooner = List.of(
                    new AlterConfigOp(new ConfigEntry("max.compaction.lag.ms", "1000"), AlterConfigOp.OpType.SET));
            for (Topic<?> topic : personal) {
                ConfigResource resource =
                        new ConfigResource(ConfigResource.Type.TOPIC, connection.prefix() + topic.name());
                admin.incrementalAlterConfigs(Map.of(resource, sooner)).all().get();
            }
        }
        Tap tap = tap();
        Await.until(() -> personal.stream()
                .flatMap(topic -> tap.records(topic).stream())
                .allMatch(record -> record.value() == null));
        assertThat(served.client().latest("widowhood").status()).isEqualTo(404);
    }

    @Test
    void rowsThatNoVersionClaimsAreSweptAndNoOthers() {
        Served served = start(IMPATIENT, Role.INGEST);
        Tap tap = tap();
        served.submit(inputs.analysis(), QUICK);
        Await.until(() -> tap.compacted(Topic.FIT_TASKS).size() == 2);
        List<String> claimed = tap.keysLeft("widowhood");
        for (String name : List.of("widowhood", "abandoned")) {
            served.bean(BlobStore.class)
                    .put(Topic.SOURCES, VersionId.of(name, 0, 2), BlobStore.labelOf(GARBAGE), GARBAGE)
                    .block(Served.PATIENCE);
        }

        Await.until(() -> tap.compacted(Topic.SOURCES).size() <= 1);
        assertThat(tap.keysLeft("abandoned")).isEmpty();
        assertThat(tap.keysLeft("widowhood")).containsExactlyInAnyOrderElementsOf(claimed);
    }

    @Test
    void anEffectThatCannotBeSummarisedFailsItsVersionAndNoOther() {
        Served served = start(Options.of(2, true), Role.INGEST, Role.AGGREGATE);
        Tap tap = tap();
        ObjectNode damaged = served.submit(inputs.analysis(), "name=damaged", QUICK);
        Effect noWaves = new Effect("damaged", 0, 1, 0, 0, 0, 1.0, 2.0, 1.0, List.of(), List.of(), List.of(), Map.of());
        tap.send(Topic.EFFECTS, 0, "damaged/0/1/0/0", Topic.EFFECTS.codec().encode(noWaves));
        tap.flush();

        assertThat(served.finished(damaged).get("error").asText()).startsWith("aggregate failed: ");
        start(Options.of(2, true), Role.FIT, Role.SIMULATE);
        assertThat(served.finished(served.submit(inputs.analysis(), QUICK))
                        .get("state")
                        .asText())
                .isEqualTo("complete");
    }

    @Test
    void twoChainsKeepFourFitWorkersBusyWithTheSameBitsAndTheirModelsAreReused() {
        connection = TestKafka.fresh(4);
        Served served = start(IMPATIENT, Role.INGEST, Role.SIMULATE, Role.AGGREGATE);
        List<Served> workers =
                Stream.generate(() -> start(IMPATIENT, Role.FIT)).limit(4).toList();
        Await.until(() -> served.bean(Cluster.class)
                        .partitionsByWorker(Topic.FIT_TASKS, "fit")
                        .size()
                == 4);

        ObjectNode first = served.complete(served.submit(inputs.analysis(), QUICK));

        assertThat(served.client().draws("widowhood", 1)).isEqualTo(inputs.expectedDraws(QUICK));
        int models = first.at("/models/fitted").asInt();
        assertThat(workers.stream()
                        .mapToLong(worker -> worker.count(Counters.Count.MODELS_FITTED))
                        .sum())
                .isEqualTo(2L * models);
        assertThat(workers).allMatch(worker -> worker.count(Counters.Count.MODELS_FITTED) >= models / 3);

        ObjectNode second = served.complete(served.submit(inputs.analysis(), QUICK, "sensitivity=paper"));
        assertThat(second.at("/models/reused").asInt()).isEqualTo(models);
        assertThat(served.client().draws("widowhood", 2)).isEqualTo(inputs.expectedDraws(QUICK, "sensitivity=paper"));
    }

    private Served start(Options options, Role... roles) {
        Served served = new Served(connection, EnumSet.copyOf(List.of(roles)), options, HttpSettings.local(0));
        open.push(served);
        return served;
    }

    private Tap tap() {
        Tap tap = new Tap(connection);
        open.push(tap);
        return tap;
    }

    private static void repeat(Tap tap, Topic<?> topic, int keys) {
        Await.until(() -> tap.compacted(topic).size() >= keys);
        tap.records(topic).forEach(record -> tap.send(topic, 0, record.key(), record.value()));
        tap.flush();
    }

    /** Makes a role that has not started yet miss a topic's first records. */
    private void discard(Topic<?> topic, String role, long count) {
        try (Admin admin = Admin.create(new HashMap<>(connection.client()))) {
            admin.alterConsumerGroupOffsets(
                            connection.prefix() + role,
                            Map.of(
                                    new TopicPartition(connection.prefix() + topic.name(), 0),
                                    new OffsetAndMetadata(count)))
                    .all()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        }
    }
}
