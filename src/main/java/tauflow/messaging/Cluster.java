package tauflow.messaging;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A Kafka cluster with tauflow's topics in place. It makes the clients, all set up alike. */
public final class Cluster implements AutoCloseable {
    /** How long any one call may wait for Kafka. */
    static final Duration PATIENCE = Duration.ofSeconds(10);

    private static final Duration FIRST_CONTACT = Duration.ofSeconds(8);
    private static final Duration PROBE = Duration.ofSeconds(3);

    private final Connection connection;
    private final Admin admin;
    private final Map<String, Integer> partitions = new ConcurrentHashMap<>();
    private final CompletableFuture<Throwable> fatal = new CompletableFuture<>();

    private Cluster(Connection connection) {
        this.connection = connection;
        admin = Admin.create(properties(Map.of(), Map.of()));
    }

    /**
     * Connects, and creates whichever of the topics are missing.
     *
     * @throws UnreachableException if the cluster does not answer
     */
    public static Cluster connect(Connection connection, Collection<Topic<?>> topics) {
        Cluster cluster;
        try {
            cluster = new Cluster(connection);
        } catch (KafkaException refused) {
            throw new IllegalStateException(
                    "cannot connect to Kafka at " + connection.servers() + ": " + rootMessage(refused)
                            + ". Check --kafka and --kafka-config.",
                    refused);
        }
        try {
            cluster.prepare(topics);
            return cluster;
        } catch (RuntimeException failure) {
            cluster.close();
            throw failure;
        }
    }

    private void prepare(Collection<Topic<?>> topics) {
        Map<String, KafkaFuture<TopicDescription>> found = describe(topics);
        List<Topic<?>> missing =
                topics.stream().filter(topic -> !learn(topic, found)).toList();
        if (missing.isEmpty()) {
            return;
        }
        Map<String, KafkaFuture<Void>> created = admin.createTopics(
                        missing.stream().map(this::definition).toList())
                .values();
        for (Topic<?> topic : missing) {
            try {
                await(requireNonNull(created.get(name(topic))));
                partitions.put(topic.name(), definition(topic).numPartitions());
            } catch (TopicExistsException madeMeanwhile) {
                awaitVisible(topic);
            }
        }
    }

    private void awaitVisible(Topic<?> topic) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!learn(topic, describe(List.of(topic)))) {
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException("the topic " + name(topic)
                        + " exists but cannot be described; it may be in the course of deletion");
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
        }
    }

    private Map<String, KafkaFuture<TopicDescription>> describe(Collection<Topic<?>> topics) {
        return admin.describeTopics(
                        topics.stream().map(this::name).toList(),
                        new DescribeTopicsOptions().timeoutMs((int) FIRST_CONTACT.toMillis()))
                .topicNameValues();
    }

    private boolean learn(Topic<?> topic, Map<String, KafkaFuture<TopicDescription>> found) {
        try {
            int count =
                    await(requireNonNull(found.get(name(topic)))).partitions().size();
            if (topic.singlePartition() && count > 1) {
                throw new IllegalStateException(
                        "the topic " + name(topic) + " must have exactly one partition, but has " + count);
            }
            partitions.put(topic.name(), count);
            return true;
        } catch (UnknownTopicOrPartitionException absent) {
            return false;
        }
    }

    private NewTopic definition(Topic<?> topic) {
        return new NewTopic(
                        name(topic),
                        Optional.of(topic.singlePartition() ? 1 : connection.partitions()),
                        connection.replication())
                .configs(topic.retention().configs());
    }

    private <T> T await(KafkaFuture<T> future) {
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
            throw translate(cause);
        }
    }

    /** A client's failure, in words for the user, and as a type that says whether to try again. */
    RuntimeException translate(Throwable failure) {
        if (failure instanceof RetriableException) {
            return new UnreachableException(
                    "Kafka at " + connection.servers()
                            + " does not answer. Check that it is up, the address in --kafka, and the TLS and SASL settings in --kafka-config.",
                    failure);
        }
        return new IllegalStateException(
                "Kafka at " + connection.servers() + " refused: " + rootMessage(failure), failure);
    }

    private static String rootMessage(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return Objects.requireNonNullElse(root.getMessage(), root.toString());
    }

    /** Whether a broker answers now. Blocks for up to three seconds. */
    public boolean reachable() {
        try {
            return !await(admin.describeCluster(new DescribeClusterOptions().timeoutMs((int) PROBE.toMillis()))
                            .nodes())
                    .isEmpty();
        } catch (UnreachableException | IllegalStateException down) {
            return false;
        }
    }

    /** Completes with the first failure that leaves this process unable to do its work. */
    public CompletableFuture<Throwable> fatal() {
        return fatal;
    }

    public void fail(Throwable failure) {
        fatal.complete(failure instanceof KafkaException ? translate(failure) : failure);
    }

    public String name(Topic<?> topic) {
        return connection.prefix() + topic.name();
    }

    List<TopicPartition> partitions(Topic<?> topic) {
        return IntStream.range(0, partitionCount(topic))
                .mapToObj(index -> new TopicPartition(name(topic), index))
                .toList();
    }

    /** The partition for a record that goes to a given place, counted round the topic. */
    public int partition(Topic<?> topic, int place) {
        return Math.floorMod(place, partitionCount(topic));
    }

    private int partitionCount(Topic<?> topic) {
        return requireNonNull(
                partitions.get(topic.name()), () -> "no role of this process uses the topic " + topic.name());
    }

    KafkaProducer<String, byte[]> producer() {
        return new KafkaProducer<>(
                properties(
                        Map.of(
                                "batch.size",
                                "524288",
                                "linger.ms",
                                "150",
                                "max.block.ms",
                                Long.toString(PATIENCE.toMillis())),
                        Map.of("acks", "all", "enable.idempotence", "true", "delivery.timeout.ms", "120000")),
                new StringSerializer(),
                new ByteArraySerializer());
    }

    /** A consumer that is given its partitions, and belongs to no group. */
    KafkaConsumer<String, byte[]> reader(Duration longestFetchWait) {
        return consumer(Map.of("fetch.max.wait.ms", Long.toString(longestFetchWait.toMillis())), Map.of());
    }

    /** A member of a role's group. */
    KafkaConsumer<String, byte[]> member(String role) {
        Map<String, String> fixed = new HashMap<>(Map.of(
                "group.id", connection.prefix() + role,
                "group.protocol", "classic",
                // A worker that joins takes only its share, and the others' chains run on.
                "partition.assignment.strategy", "org.apache.kafka.clients.consumer.CooperativeStickyAssignor"));
        if (connection.soleMember()) {
            fixed.put("group.instance.id", role);
        }
        return consumer(Map.of("session.timeout.ms", "10000", "heartbeat.interval.ms", "1000"), fixed);
    }

    private KafkaConsumer<String, byte[]> consumer(Map<String, String> defaults, Map<String, String> fixed) {
        Map<String, String> all = new HashMap<>(fixed);
        all.putAll(Map.of(
                "enable.auto.commit", "false", "auto.offset.reset", "earliest", "allow.auto.create.topics", "false"));
        return new KafkaConsumer<>(properties(defaults, all), new StringDeserializer(), new ByteArrayDeserializer());
    }

    /** The user's properties override the defaults, but not those that correctness rests on. */
    private Map<String, Object> properties(Map<String, String> defaults, Map<String, String> fixed) {
        Map<String, Object> properties = new HashMap<>(Map.of(
                "retry.backoff.ms", "20",
                "reconnect.backoff.ms", "20",
                "enable.metrics.push", "false",
                "metric.reporters", ""));
        properties.putAll(defaults);
        properties.putAll(connection.client());
        properties.putAll(fixed);
        return properties;
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
