package tauflow.messaging;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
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
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.clients.admin.DescribeFeaturesOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates a process's topics, checks those that exist, and tells whether they can be written now. */
final class TopicAdmin implements AutoCloseable {
    private static final int FIRST_CONTACT_MS = 8000;
    private static final int PROBE_MS = 3000;

    private final Connection connection;
    private final KafkaErrors errors;
    private final Admin admin;
    private final Map<String, Integer> partitions = new ConcurrentHashMap<>();
    private final Map<String, Integer> fewestInSync = new ConcurrentHashMap<>();

    TopicAdmin(Connection connection, ClientProperties properties, KafkaErrors errors) {
        this.connection = connection;
        this.errors = errors;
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
        List<String> warnings =
                check(topics.stream().filter(replicas::containsKey).toList(), replicas);
        create(topics.stream().filter(topic -> !replicas.containsKey(topic)).toList());
        return warnings;
    }

    int partitionCount(Topic<?> topic) {
        return requireNonNull(
                partitions.get(name(topic)), () -> "no role of this process uses the topic " + topic.name());
    }

    String name(Topic<?> topic) {
        return connection.prefix() + topic.name();
    }

    private Map<String, KafkaFuture<TopicDescription>> describe(Collection<String> names, int timeoutMs) {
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

    private void create(List<Topic<?>> missing) {
        List<NewTopic> definitions = missing.stream()
                .map(topic -> new NewTopic(
                                name(topic),
                                Optional.of(topic.singlePartition() ? 1 : connection.partitions()),
                                connection.replication())
                        .configs(TopicSettings.wanted(topic, connection.replication())))
                .toList();
        Map<String, KafkaFuture<Void>> created = admin.createTopics(definitions).values();
        for (int k = 0; k < missing.size(); k++) {
            NewTopic definition = definitions.get(k);
            try {
                await(requireNonNull(created.get(definition.name())), "Create", definition.name());
                partitions.put(definition.name(), definition.numPartitions());
                noteFewestInSync(definition.name(), definition.configs());
            } catch (TopicExistsException madeMeanwhile) {
                awaitVisible(missing.get(k));
            }
        }
    }

    private void awaitVisible(Topic<?> topic) {
        long deadline = System.nanoTime() + Cluster.API_TIMEOUT.toNanos();
        while (learn(topic, describe(List.of(name(topic)), FIRST_CONTACT_MS)).isEmpty()) {
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException("the topic " + name(topic)
                        + " exists but cannot be described; it may be in the course of deletion");
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
        }
    }

    private List<String> check(List<Topic<?>> topics, Map<Topic<?>, Integer> replicas) {
        Map<ConfigResource, KafkaFuture<Config>> found = admin.describeConfigs(
                        topics.stream().map(this::resource).toList(),
                        new DescribeConfigsOptions().timeoutMs(FIRST_CONTACT_MS))
                .values();
        List<String> refusals = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        List<String> hidden = new ArrayList<>();
        for (Topic<?> topic : topics) {
            Map<String, String> actual = new HashMap<>();
            try {
                await(requireNonNull(found.get(resource(topic))), "DescribeConfigs", name(topic)).entries().stream()
                        .filter(entry -> entry.value() != null)
                        .forEach(entry -> actual.put(entry.name(), entry.value()));
            } catch (UnknownTopicOrPartitionException justMade) {
                continue;
            } catch (IllegalStateException refused) {
                if (!(refused.getCause() instanceof AuthorizationException)) {
                    throw refused;
                }
                hidden.add(name(topic));
            }
            noteFewestInSync(name(topic), actual);
            List<TopicSettings.Fault> faults = TopicSettings.faults(topic, actual, requireNonNull(replicas.get(topic)));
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

    private void noteFewestInSync(String topic, Map<String, String> settings) {
        fewestInSync.put(topic, Integer.parseInt(settings.getOrDefault(TopicSettings.MIN_IN_SYNC, "1")));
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
                int fewest = fewestInSync.getOrDefault(topic.getKey(), 1);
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

    private <T> T await(KafkaFuture<T> future, String right, String topic) {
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
