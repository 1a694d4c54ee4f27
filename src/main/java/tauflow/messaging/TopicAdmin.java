package tauflow.messaging;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.admin.DescribeFeaturesOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates a process's topics, checks those that exist, and tells whether they can be written now. */
final class TopicAdmin implements AutoCloseable {
    private static final int FIRST_CONTACT_MS = 8000;
    private static final int PROBE_MS = 3000;
    private static final int USUAL_REPLICAS = 3;

    private final Connection connection;
    private final KafkaErrors errors;
    private final Admin admin;
    private final Map<String, Integer> partitions = new ConcurrentHashMap<>();
    private final Map<String, Map<String, String>> settings = new ConcurrentHashMap<>();
    private final TopicOverrides overrides;

    TopicAdmin(Connection connection, ClientProperties properties, KafkaErrors errors) {
        this.connection = connection;
        this.errors = errors;
        overrides = new TopicOverrides(connection.client());
        try {
            admin = Admin.create(properties.admin());
        } catch (KafkaException refused) {
            throw errors.misconfigured(refused);
        }
    }

    /** Returns warnings, and throws if a topic is set up so as to do harm. */
    List<String> prepare(Collection<Topic<?>> topics) {
        Map<String, KafkaFuture<TopicDescription>> found =
                describe(topics.stream().map(this::name).toList(), FIRST_CONTACT_MS);
        Map<Topic<?>, Integer> replicas = new HashMap<>();
        topics.forEach(topic -> learn(topic, found).ifPresent(count -> replicas.put(topic, count)));
        List<Topic<?>> existing = topics.stream().filter(replicas::containsKey).toList();
        List<Topic<?>> missing =
                topics.stream().filter(topic -> !replicas.containsKey(topic)).toList();
        readSettings(existing);
        if (connection.soleMember()) {
            existing.stream().filter(TopicSettings.FLUSHED::contains).forEach(this::flushEachWrite);
        }
        short usual = replicas();
        List<String> warnings = check(existing, replicas, usual);
        create(missing, usual, replicas);
        warnings.addAll(check(missing, replicas, usual));
        return warnings;
    }

    /** For a state folder that an earlier release made. */
    private void flushEachWrite(Topic<?> topic) {
        if (!"1".equals(settings(topic).get(TopicSettings.FLUSH))) {
            AlterConfigOp flush =
                    new AlterConfigOp(new ConfigEntry(TopicSettings.FLUSH, "1"), AlterConfigOp.OpType.SET);
            await(
                    admin.incrementalAlterConfigs(Map.of(resource(topic), List.of(flush)))
                            .all(),
                    "AlterConfigs",
                    name(topic));
        }
    }

    /** The partitions of a topic that each member of a group holds. Empty if Kafka does not say. */
    List<List<Integer>> partitionsByMember(Topic<?> topic, String group) {
        try {
            return await(
                            admin.describeConsumerGroups(
                                            List.of(group), new DescribeConsumerGroupsOptions().timeoutMs(PROBE_MS))
                                    .all(),
                            "Describe",
                            group)
                    .values()
                    .stream()
                    .flatMap(found -> found.members().stream())
                    .map(member -> member.assignment().topicPartitions().stream()
                            .filter(partition -> partition.topic().equals(name(topic)))
                            .map(TopicPartition::partition)
                            .sorted()
                            .toList())
                    .filter(own -> !own.isEmpty())
                    .sorted(Comparator.comparing(own -> own.get(0)))
                    .toList();
        } catch (UnreachableException | IllegalStateException | KafkaException absentOrDenied) {
            return List.of();
        }
    }

    Admin client() {
        return admin;
    }

    String prefix() {
        return connection.prefix();
    }

    boolean has(Topic<?> topic) {
        return partitions.containsKey(name(topic));
    }

    /** For a topic that is created. */
    short replicas() {
        return connection.replication().orElseGet(this::usualReplicas);
    }

    private short usualReplicas() {
        // The embedded broker is alone, and asking it would only slow the start.
        return connection.soleMember()
                ? 1
                : (short) Math.min(
                        USUAL_REPLICAS,
                        await(
                                        admin.describeCluster(new DescribeClusterOptions().timeoutMs(FIRST_CONTACT_MS))
                                                .nodes(),
                                        "Describe",
                                        connection.prefix())
                                .size());
    }

    /** A topic's settings as they were last read; empty if Kafka hides them. */
    Map<String, String> settings(Topic<?> topic) {
        return settings.getOrDefault(name(topic), Map.of());
    }

    int partitionCount(Topic<?> topic) {
        return requireNonNull(
                partitions.get(name(topic)), () -> "no role of this process uses the topic " + topic.name());
    }

    String name(Topic<?> topic) {
        return connection.prefix() + topic.name();
    }

    Map<String, KafkaFuture<TopicDescription>> describe(Collection<String> names, int timeoutMs) {
        return admin.describeTopics(names, new DescribeTopicsOptions().timeoutMs(timeoutMs))
                .topicNameValues();
    }

    /** How many replicas a topic has, if it exists. */
    private Optional<Integer> learn(Topic<?> topic, Map<String, KafkaFuture<TopicDescription>> found) {
        try {
            List<TopicPartitionInfo> parts = await(requireNonNull(found.get(name(topic))), "Describe", name(topic))
                    .partitions();
            if (topic.singlePartition() && parts.size() > 1) {
                throw new IllegalStateException(
                        "the topic " + name(topic) + " must have exactly one partition, but has " + parts.size());
            }
            partitions.put(name(topic), parts.size());
            return Optional.of(parts.get(0).replicas().size());
        } catch (UnknownTopicOrPartitionException absent) {
            return Optional.empty();
        }
    }

    private void create(List<Topic<?>> missing, short usual, Map<Topic<?>, Integer> replicas) {
        CreateTopicsResult together = admin.createTopics(missing.stream()
                .map(topic -> definition(topic, usual, overrides.wanted(topic, usual)))
                .toList());
        for (Topic<?> topic : missing) {
            try {
                CreateTopicsResult made = refusedByPolicy(together, topic) ? createNearest(topic, usual) : together;
                await(requireNonNull(made.values().get(name(topic))), "Create", name(topic));
                partitions.put(name(topic), definition(topic, usual, Map.of()).numPartitions());
                // The reply says what the cluster made of the request, unless this client may not know.
                boolean shown = note(topic, made.config(name(topic)));
                replicas.put(
                        topic,
                        shown ? await(made.replicationFactor(name(topic)), "Describe", name(topic)) : (int) usual);
            } catch (TopicExistsException madeMeanwhile) {
                replicas.put(topic, awaitVisible(topic));
                readSettings(List.of(topic));
            }
        }
    }

    private NewTopic definition(Topic<?> topic, short replicas, Map<String, String> configs) {
        return new NewTopic(name(topic), topic.singlePartition() ? 1 : connection.partitions(), replicas)
                .configs(configs);
    }

    private CreateTopicsResult createNearest(Topic<?> topic, short replicas) {
        Map<String, String> nearest = SettingsFallback.nearest(
                overrides.wanted(topic, replicas),
                overrides.of(topic).keySet(),
                tried -> !refusedByPolicy(
                        admin.createTopics(
                                List.of(definition(topic, replicas, tried)),
                                new CreateTopicsOptions().validateOnly(true)),
                        topic));
        return admin.createTopics(List.of(definition(topic, replicas, nearest)));
    }

    private boolean refusedByPolicy(CreateTopicsResult result, Topic<?> topic) {
        try {
            await(requireNonNull(result.values().get(name(topic))), "Create", name(topic));
            return false;
        } catch (IllegalStateException refused) {
            return KafkaErrors.refusesSettings(refused.getCause());
        }
    }

    /** Returns how many replicas it has. */
    private int awaitVisible(Topic<?> topic) {
        long deadline = System.nanoTime() + Cluster.API_TIMEOUT.toNanos();
        while (true) {
            Optional<Integer> replicas = learn(topic, describe(List.of(name(topic)), FIRST_CONTACT_MS));
            if (replicas.isPresent()) {
                return replicas.get();
            }
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException("the topic " + name(topic)
                        + " exists but cannot be described; it may be in the course of deletion");
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
        }
    }

    void readSettings(List<Topic<?>> topics) {
        Map<ConfigResource, KafkaFuture<Config>> found = admin.describeConfigs(
                        topics.stream().map(this::resource).toList(),
                        new DescribeConfigsOptions().timeoutMs(FIRST_CONTACT_MS))
                .values();
        topics.forEach(topic -> note(topic, requireNonNull(found.get(resource(topic)))));
    }

    /** Keeps a topic's settings, and tells whether Kafka showed them. */
    private boolean note(Topic<?> topic, KafkaFuture<Config> found) {
        try {
            settings.put(
                    name(topic),
                    await(found, "DescribeConfigs", name(topic)).entries().stream()
                            .filter(entry -> entry.value() != null)
                            .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value)));
            return true;
        } catch (UnknownTopicOrPartitionException justMade) {
            settings.put(name(topic), Map.of());
        } catch (IllegalStateException refused) {
            if (!(refused.getCause() instanceof AuthorizationException)) {
                throw refused;
            }
            settings.remove(name(topic));
        }
        return false;
    }

    private List<String> check(List<Topic<?>> topics, Map<Topic<?>, Integer> replicas, int usual) {
        List<String> refusals = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        List<String> hidden = topics.stream()
                .map(this::name)
                .filter(name -> !settings.containsKey(name))
                .toList();
        List<String> thin = topics.stream()
                .filter(topic -> requireNonNull(replicas.get(topic)) < usual)
                .map(this::name)
                .toList();
        if (!thin.isEmpty()) {
            warnings.add("these topics have fewer than " + usual
                    + " replicas, so a broker's failure can lose analyses: " + String.join(", ", thin)
                    + ". Add replicas with kafka-reassign-partitions.sh, or accept fewer with --replication.");
        }
        for (Topic<?> topic : topics) {
            List<TopicSettings.Fault> faults =
                    TopicSettings.faults(topic, settings(topic), requireNonNull(replicas.get(topic))).stream()
                            // The operator needs no warning of a setting that they chose.
                            .filter(fault -> fault.harmful() || !chosen(topic, fault.setting()))
                            .toList();
            if (!faults.isEmpty()) {
                (faults.stream().anyMatch(TopicSettings.Fault::harmful) ? refusals : warnings)
                        .add(TopicSettings.describe(name(topic), faults));
            }
        }
        if (!refusals.isEmpty()) {
            throw new IllegalStateException(String.join("\n", refusals));
        }
        if (!hidden.isEmpty()) {
            warnings.add(
                    "the settings of " + String.join(", ", hidden) + " were not checked, as Kafka denies this"
                            + " client DescribeConfigs there. Wrong ones lose analyses; tauflow kafka-setup prints the right ones.");
        }
        return warnings;
    }

    private boolean chosen(Topic<?> topic, String setting) {
        String override = overrides.of(topic).get(setting);
        return override != null
                && (override.isEmpty() || override.equals(settings(topic).get(setting)));
    }

    private ConfigResource resource(Topic<?> topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, name(topic));
    }

    /**
     * Why some partition cannot be written now, if one cannot. Each broker that a write waits for is asked itself: with
     * its controllers gone, a survivor goes on listing the dead as in sync.
     */
    Optional<String> outage() {
        try {
            Set<Integer> needed = new HashSet<>();
            for (Map.Entry<String, KafkaFuture<TopicDescription>> topic :
                    describe(List.copyOf(partitions.keySet()), PROBE_MS).entrySet()) {
                int fewest = Integer.parseInt(
                        settings.getOrDefault(topic.getKey(), Map.of()).getOrDefault(TopicSettings.MIN_IN_SYNC, "1"));
                for (TopicPartitionInfo part :
                        await(topic.getValue(), "Describe", topic.getKey()).partitions()) {
                    if (part.leader() == null
                            || part.isr().size()
                                    < Math.min(fewest, part.replicas().size())) {
                        return Optional.of("the topic " + topic.getKey() + " has too few replicas in sync");
                    }
                    part.isr().stream().map(Node::id).forEach(needed::add);
                }
            }
            Map<Integer, KafkaFuture<?>> answers = needed.stream()
                    .collect(Collectors.toMap(
                            id -> id,
                            id -> admin.describeFeatures(new DescribeFeaturesOptions()
                                            .nodeId(id)
                                            .timeoutMs(PROBE_MS))
                                    .featureMetadata()));
            return answers.entrySet().stream()
                    .filter(answer -> answer.getValue()
                            .toCompletionStage()
                            .handle((features, failure) -> failure != null)
                            .toCompletableFuture()
                            .join())
                    .map(silent -> "broker " + silent.getKey() + " does not answer")
                    .findFirst();
        } catch (UnreachableException | IllegalStateException | KafkaException down) {
            return Optional.of(String.valueOf(down.getMessage()));
        }
    }

    <T> T await(KafkaFuture<T> future, String right, String topic) {
        try {
            return future.get();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } catch (ExecutionException failure) {
            Throwable cause = requireNonNull(failure.getCause());
            if (cause instanceof UnknownTopicOrPartitionException || cause instanceof TopicExistsException) {
                throw (KafkaException) cause;
            }
            throw errors.translate(cause, right, topic);
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
