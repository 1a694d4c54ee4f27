package tauflow.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.service.Inputs.QUICK;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import tauflow.cli.Printed;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Cluster;
import tauflow.messaging.Connection;
import tauflow.messaging.ErasureTime;
import tauflow.messaging.Plugins;
import tauflow.messaging.Sender;
import tauflow.messaging.Topic;
import tauflow.messaging.TopicSettings;
import tauflow.messaging.VersionId;

/** Each role with its own login and exactly the rights that {@code kafka-setup} prints, on three secured nodes. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SecuredClusterIT {
    private static final String PREFIX = Connection.DEFAULT_PREFIX;
    /** As in a client file that other programs share. Each would lose records or give old answers, if it were used. */
    private static final Map<String, String> CARELESS = Map.of(
            "group.id", "tauflow.ingest",
            "auto.offset.reset", "latest",
            "enable.auto.commit", "true",
            "acks", "0",
            "retries", "0",
            "transactional.id", "shared",
            "max.request.size", "1000");

    @TempDir
    static Path folder;

    private static final Map<Role, Served> SERVED = new EnumMap<>(Role.class);
    private static SecuredCluster kafka;
    private static Admin admin;
    private static Inputs inputs;

    @BeforeAll
    static void start() throws Exception {
        inputs = Inputs.in(folder);
        kafka = new SecuredCluster(
                folder,
                Stream.of("ingest", "fit", "simulate", "aggregate", "dashboard", "subscriber")
                        .map(role -> "tauflow-" + role)
                        .toList());
        admin = kafka.admin();
        kafka.apply(Printed.by("kafka-setup", "--partitions", "3", "--feed-prefix", "clinic.")
                .out());
        Await.until(() -> rights("subscriber", AclOperation.READ).size() == 7);
        Stream.of(Role.values()).forEach(SecuredClusterIT::start);
    }

    @AfterAll
    static void stop() {
        try {
            SERVED.values().parallelStream().forEach(Served::close);
            admin.close();
        } finally {
            kafka.close();
        }
    }

    @Test
    void theRolesRunAnAnalysisAndADashboardNeverAsksToWrite() {
        assertThat(run("first").get("state").asText()).isEqualTo("complete");
        assertThat(SERVED.get(Role.DASHBOARD).client().draws("first", 1)).isEqualTo(inputs.expectedDraws(QUICK));

        assertThat(Thread.getAllStackTraces().keySet().stream().map(Thread::getName))
                .contains("kafka-producer-network-thread | secured-fit")
                .doesNotContain("kafka-producer-network-thread | secured-dashboard");
        assertThat(SERVED.values())
                .allSatisfy(served ->
                        assertThat(served.warnings()).singleElement().asString().contains(CARELESS.keySet()));
    }

    @Test
    void eachRoleIsDeniedTheTopicsThatItDoesNotNeed() {
        String everyones = "analyses summaries notices ";
        String faults = "notices dead-letters ";
        String erasable = everyones
                + "dead-letters sources cohorts forests results fit-tasks effects series datasets answers estimates";
        String perDraw = "effects series recent-effects recent-series";
        assertRights("ingest", erasable, erasable);
        assertRights("fit", everyones + "fit-tasks cohorts forests", faults + "draws forests");
        assertRights("simulate", everyones + "draws cohorts forests", faults + perDraw);
        assertRights("aggregate", everyones + perDraw + " results", faults + "summaries results");
        assertRights("dashboard", everyones + "results", "");
        assertRights("subscriber", perDraw + " summaries answers estimates", "");

        assertThatThrownBy(() -> Cluster.connect(as("dashboard"), List.of(Topic.SOURCES)))
                .hasMessageContaining("denies this client Describe on the topic tauflow.sources");
        try (Cluster cluster = Cluster.connect(as("aggregate"), List.of(Topic.DEAD_LETTERS));
                Sender sender = new Sender(cluster);
                BlobStore blobs = new BlobStore(cluster, sender)) {
            blobs.rollSegments(Topic.DEAD_LETTERS, new AnalysisId("any", 0)).block(Served.PATIENCE);
            assertThatThrownBy(() ->
                            blobs.purge(Topic.DEAD_LETTERS, "any/", key -> true).block(Served.PATIENCE))
                    .hasMessageContaining("denies this client Read on the topic tauflow.dead-letters");
        }
    }

    @Test
    void ingestReadsTheTopicsOfTheFeedPrefixAndNamesTheRightThatItLacksForAnother() throws Exception {
        admin.createTopics(Stream.of("clinic.people", "other.people")
                        .map(topic -> new NewTopic(topic, 1, (short) 3))
                        .toList())
                .all()
                .get();
        Follower follower = new Follower(SERVED.get(Role.INGEST).client(), "fed", "fed");
        String definition = "{dataset: fed, id: a, tables: {people: {key: a, topic: clinic.people}}}";
        try (Source source = new Source(kafka.client("admin"), "clinic.")) {
            source.send("people", null, "{\"a\": 1}");
        }

        follower.datasets().define("fed", definition).orThrow();
        follower.await(view -> view.tables().get("people").rows() == 1);
        follower.datasets()
                .define("fed", definition.replace("clinic.", "other."))
                .orThrow();
        assertThat(follower.await(view -> view.stopped() && view.waiting().contains("other."))
                        .waiting())
                .contains("denies this client Describe on the topic other.people");
        follower.datasets().delete("fed").orThrow();
    }

    @Test
    void aProducerWithNoRightToWriteIsRefusedByNameAndThenStopsAsking() {
        Map<String, String> client = kafka.client("tauflow-dashboard");
        client.put("client.id", "secured-trespasser");
        try (Cluster cluster = Cluster.connect(connection(client, PREFIX), List.of(Topic.RESULTS));
                Sender sender = new Sender(cluster);
                BlobStore blobs = new BlobStore(cluster, sender)) {
            assertThatThrownBy(() -> blobs.put(Topic.RESULTS, VersionId.of("any", 0, 1), "label", new byte[1])
                            .block(Served.PATIENCE))
                    .hasMessageContaining("denies this client Write on the topic tauflow.results");
            Await.until(() -> Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(
                            thread -> thread.getName().equals("kafka-producer-network-thread | secured-trespasser")));
        }
    }

    @Test
    void aGroupIdInTheClientsFileHidesNoAnalysisAndGivesNoOldAnswer() {
        Path fewer = inputs.rows((id, wave) -> id <= 300);
        ObjectNode first = run("renewed", "data=" + fewer);
        // Closing commits the group's offsets, from which a reader must not resume.
        Stream.of(Role.INGEST, Role.DASHBOARD).forEach(role -> {
            SERVED.get(role).close();
            start(role);
        });

        assertThat(SERVED.get(Role.DASHBOARD).client().latest("renewed").orThrow())
                .isEqualTo(first);
        assertThat(run("renewed").get("version").asInt()).isEqualTo(2);
        assertThat(SERVED.get(Role.DASHBOARD).client().draws("renewed", 2)).isEqualTo(inputs.expectedDraws(QUICK));
    }

    @Test
    void noListOfCodesStopsARole() {
        ObjectNode flooded = run("flooded", Inputs.filterWithUnmatchedCodes(15_000));
        assertThat(flooded.get("state").asText()).isEqualTo("complete");
        assertThat(flooded.get("warnings").size()).isBetween(1, 210);
        assertThat(SERVED.values())
                .noneMatch(served -> served.bean(Cluster.class).fatal().isDone());
    }

    @Test
    void topicsWithABrokersDefaultsAreRefusedOrIfHiddenWarnedOf() throws Exception {
        admin.createTopics(List.of(new NewTopic("by-hand.sources", 1, (short) 3)))
                .all()
                .get();
        admin.createAcls(List.of(acl("ingest", AclOperation.DESCRIBE, "by-hand.sources")))
                .all()
                .get();

        Await.untilPasses(() -> assertThatThrownBy(
                        () -> Cluster.connect(connection(kafka.client("admin"), "by-hand."), List.of(Topic.SOURCES))
                                .close())
                .hasMessageContainingAll(
                        "by-hand.sources has cleanup.policy=delete",
                        "retention.ms=604800000 (analyses expire)",
                        "--add-config cleanup.policy=compact,retention.ms=-1"));
        Await.untilPasses(() -> {
            try (Cluster cluster =
                    Cluster.connect(connection(kafka.client("tauflow-ingest"), "by-hand."), List.of(Topic.SOURCES))) {
                assertThat(cluster.warnings())
                        .singleElement()
                        .asString()
                        .contains("by-hand.sources", "DescribeConfigs");
            }
        });
    }

    @Test
    void aManagedClusterGetsTheNearestSettingsThatItAllowsAndThreeReplicas() throws Exception {
        assertThatThrownBy(() -> admin.createTopics(List.of(new NewTopic("managed.series", 1, (short) 3)
                                .configs(TopicSettings.wanted(Topic.SERIES, Optional.empty()))))
                        .all()
                        .get())
                .hasCauseInstanceOf(PolicyViolationException.class);
        List<Topic<?>> topics = Stream.concat(ErasureTime.PERSON_LEVEL.stream(), Stream.of(Topic.SERIES))
                .toList();

        try (Cluster managed = Cluster.connect(
                new Connection(kafka.client("admin"), "managed.", 1, Optional.empty(), false), topics)) {
            assertThat(String.join("\n", managed.warnings()))
                    .contains(
                            "segment.ms=14400000", "max.compaction.lag.ms=21600000", "delete.retention.ms=60566400000")
                    .doesNotContain("replicas");
            Await.until(() -> managed.erasureTime().equals(Optional.of(Duration.parse("PT10H10M"))));
        }
        Await.untilPasses(() -> assertThat(admin.describeTopics(List.of("managed.sources"))
                        .allTopicNames()
                        .toCompletionStage()
                        .toCompletableFuture()
                        .join()
                        .get("managed.sources")
                        .partitions()
                        .get(0)
                        .replicas())
                .hasSize(3));
        try (Cluster rigid = Cluster.connect(
                new Connection(kafka.client("admin"), "rigid.", 1, Optional.empty(), false),
                ErasureTime.PERSON_LEVEL)) {
            assertThat(rigid.warnings())
                    .anyMatch(warning -> warning.contains("rigid.sources") && warning.contains("stay on disk"));
            assertThat(rigid.erasureTime()).isEmpty();
        }

        Map<String, String> insisting = kafka.client("admin");
        insisting.put("topic.segment.ms", "1000");
        assertThatThrownBy(() -> Cluster.connect(connection(insisting, "managed."), List.of(Topic.RESULTS)))
                .hasMessageContainingAll("segment.ms is outside", "--topic-config");
    }

    @Test
    void aTopicWithOneReplicaAmongThreeBrokersIsWarnedOfUnlessItWasAskedFor() {
        try (Cluster asked = Cluster.connect(
                new Connection(kafka.client("admin"), "thin.", 1, Optional.of((short) 1), false),
                List.of(Topic.SOURCES))) {
            assertThat(asked.warnings()).isEmpty();
        }
        try (Cluster later = Cluster.connect(connection(kafka.client("admin"), "thin."), List.of(Topic.SOURCES))) {
            assertThat(later.warnings()).singleElement().asString().contains("fewer than 3 replicas", "thin.sources");
        }
    }

    @Test
    void aLoginModuleIsLoadedFromAPluginsJar() throws IOException {
        Path plugins = Files.createDirectories(folder.resolve("plugins"));
        Path source = Files.writeString(
                folder.resolve("CloudLogin.java"),
                "public class CloudLogin extends org.apache.kafka.common.security.plain.PlainLoginModule {}");
        ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(
                        System.out,
                        System.err,
                        "-proc:none",
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString());
        ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(
                        System.out,
                        System.err,
                        "cf",
                        plugins.resolve("login.jar").toString(),
                        "-C",
                        folder.toString(),
                        "CloudLogin.class");
        Map<String, String> client = kafka.client("admin");
        client.compute("sasl.jaas.config", (name, login) -> login.replaceFirst("^\\S+", "CloudLogin"));
        assertThatThrownBy(() -> Cluster.connect(connection(client, PREFIX), List.of(Topic.RESULTS)))
                .hasMessageContainingAll("CloudLogin", "--kafka-plugins");

        client.put(Plugins.PATH, plugins.toString());
        try (Cluster cluster = Cluster.connect(connection(client, PREFIX), List.of(Topic.RESULTS));
                Sender sender = new Sender(cluster);
                BlobStore blobs = new BlobStore(cluster, sender)) {
            byte[] value = {7};
            blobs.put(Topic.RESULTS, VersionId.of("plugged", 0, 1), BlobStore.labelOf(value), value)
                    .block(Served.PATIENCE);
            assertThat(blobs.require(Topic.RESULTS, new AnalysisId("plugged", 0), BlobStore.labelOf(value))
                            .block(Served.PATIENCE))
                    .isEqualTo(value);
        }
    }

    @Test
    void aRefusedFirstUploadLeavesNoRowsAndDeletePurgesByName() throws Exception {
        Served ingest = SERVED.get(Role.INGEST);
        AclBinding write = acl("ingest", AclOperation.WRITE, PREFIX + "analyses");
        admin.deleteAcls(List.of(write.toFilter())).all().get();
        try (Tap tap = new Tap(connection(kafka.client("admin"), PREFIX))) {
            Await.untilPasses(() -> assertThatThrownBy(() -> ingest.bean(BlobStore.class)
                            .rollSegments(Topic.ANALYSES, new AnalysisId("any", 0))
                            .block(Served.PATIENCE))
                    .hasMessageContaining("denies"));

            assertThatThrownBy(() -> run("refused"))
                    .hasMessageContaining("denies this client Write on the topic tauflow.analyses");
            assertThat(tap.records(Topic.SOURCES))
                    .anyMatch(record -> record.key().startsWith("refused/"));
            assertThat(tap.keysLeft("refused")).isEmpty();

            // As an ingest that died in mid-upload leaves it.
            byte[] rows = "id,wave".getBytes(UTF_8);
            ingest.bean(BlobStore.class)
                    .put(Topic.SOURCES, VersionId.of("abandoned", 0, 1), BlobStore.labelOf(rows), rows)
                    .block(Served.PATIENCE);
            assertThat(ingest.client().delete("abandoned").status()).isEqualTo(200);
            assertThat(tap.keysLeft("abandoned")).isEmpty();
            assertThat(ingest.client().delete("abandoned").status()).isEqualTo(404);
        } finally {
            admin.createAcls(List.of(write)).all().get();
            Await.untilPasses(() -> ingest.bean(BlobStore.class)
                    .rollSegments(Topic.ANALYSES, new AnalysisId("any", 0))
                    .block(Served.PATIENCE));
        }
    }

    @Test
    void aFailedLoginOrHandshakeNamesItsCause() throws Exception {
        String missing = folder.resolve("missing.p12").toString();
        String stranger = kafka.keystore("stranger").toString();
        assertRefused(
                "ssl.truststore.location", missing, "ssl.truststore.location is " + missing + ", which is missing");
        assertRefused("ssl.truststore.password", "wrong", "does not open with its type and password");
        assertRefused("ssl.truststore.location", stranger, "has a certificate that " + stranger + " does not trust");
        assertRefused("sasl.jaas.config", kafka.client("nobody").get("sasl.jaas.config"), "refused the login");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void oneKilledBrokerChangesNoBitAndASecondTakesHealthDown() {
        // More draws than fit may send ahead, so that every role is at work when the broker dies.
        String sampling = "sampling={chains: 3, burn_in: 20, draws: 1500, thin: 1, pseudo_people: 600}";
        Served dashboard = SERVED.get(Role.DASHBOARD);
        ObjectNode reply = SERVED.get(Role.INGEST).submit(inputs.analysis(), "name=shaken", sampling);
        dashboard.await(reply, version -> version.status().aggregated(0) > 0);
        kafka.kill(0);
        assertThat(dashboard.client().latest("shaken").orThrow().get("state").asText())
                .isEqualTo("running");

        assertThat(dashboard.finished(reply).get("state").asText()).isEqualTo("complete");
        assertThat(dashboard.client().draws("shaken", 1)).isEqualTo(inputs.expectedDraws(sampling));
        Await.until(() -> get(Role.INGEST, "/health").contains("\"status\":\"UP\""));

        kafka.kill(1);
        assertThat(Stream.of(Role.values()).parallel().map(role -> get(role, "/health")))
                .allMatch(health -> health.contains("\"kafka\":\"DOWN\""));
        assertThat(get(Role.INGEST, "/prometheus")).contains("tauflow_kafka_up 0");
    }

    private static void start(Role role) {
        Map<String, String> client = kafka.client("tauflow-" + role.label());
        client.putAll(CARELESS);
        client.put("client.id", "secured-" + role.label());
        SERVED.put(role, Served.of(connection(client, PREFIX), role));
    }

    private static ObjectNode run(String name, String... overrides) {
        Served ingest = SERVED.get(Role.INGEST);
        ObjectNode reply = ingest.submit(
                inputs.analysis(),
                Stream.concat(Stream.of("name=" + name, QUICK), Stream.of(overrides))
                        .toArray(String[]::new));
        return SERVED.get(Role.DASHBOARD).finished(reply);
    }

    private static void assertRefused(String property, String value, String words) {
        Map<String, String> client = kafka.client("tauflow-fit");
        client.put(property, value);
        assertThatThrownBy(() -> Cluster.connect(connection(client, PREFIX), Role.FIT.topics()))
                .hasMessageContaining(words);
    }

    private static void assertRights(String role, String reads, String writes) {
        assertThat(rights(role, AclOperation.READ)).as(role + " reads").isEqualTo(names(reads));
        assertThat(rights(role, AclOperation.WRITE)).as(role + " writes").isEqualTo(names(writes));
    }

    private static Set<String> names(String spaced) {
        return Stream.of(spaced.split(" ")).filter(name -> !name.isEmpty()).collect(Collectors.toSet());
    }

    /** The topics on which the brokers say that a role may do something. */
    private static Set<String> rights(String role, AclOperation operation) {
        try (Admin own = Admin.create(new HashMap<>(kafka.client("tauflow-" + role)))) {
            return own
                    .describeTopics(
                            Topic.ALL.stream()
                                    .map(topic -> PREFIX + topic.name())
                                    .toList(),
                            new DescribeTopicsOptions().includeAuthorizedOperations(true))
                    .topicNameValues()
                    .entrySet()
                    .stream()
                    .filter(topic -> holds(topic.getValue()
                            .thenApply(found -> found.authorizedOperations().contains(operation))))
                    .map(topic -> topic.getKey().substring(PREFIX.length()))
                    .collect(Collectors.toSet());
        }
    }

    private static boolean holds(KafkaFuture<Boolean> answer) {
        return answer.toCompletionStage()
                .exceptionally(denied -> false)
                .toCompletableFuture()
                .join();
    }

    private static AclBinding acl(String role, AclOperation operation, String topic) {
        return new AclBinding(
                new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL),
                new AccessControlEntry("User:tauflow-" + role, "*", operation, AclPermissionType.ALLOW));
    }

    private static Connection as(String role) {
        return connection(kafka.client("tauflow-" + role), PREFIX);
    }

    private static Connection connection(Map<String, String> client, String prefix) {
        return new Connection(client, prefix, 3, Optional.empty(), false);
    }

    private static String get(Role role, String path) {
        return HttpClient.newHttpClient()
                .sendAsync(
                        HttpRequest.newBuilder(URI.create(SERVED.get(role).url() + path))
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .join()
                .body();
    }
}
