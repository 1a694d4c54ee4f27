package tauflow.messaging;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tauflow.api.Internal;

/** A Kafka cluster with tauflow's topics in place. It makes the clients, all set up alike. */
public final class Cluster implements AutoCloseable {
    /** How long any one call may wait for Kafka. */
    static final Duration API_TIMEOUT = Duration.ofSeconds(10);

    private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);

    private final ClientProperties properties;
    private final Plugins plugins;
    private final boolean soleMember;
    private final KafkaErrors errors;
    private final TopicAdmin admin;
    private final List<String> warnings = new ArrayList<>();
    private final AtomicBoolean down = new AtomicBoolean();
    private final CompletableFuture<Throwable> fatal = new CompletableFuture<>();

    private Cluster(Connection connection) {
        properties = new ClientProperties(connection);
        soleMember = connection.soleMember();
        errors = new KafkaErrors(connection);
        plugins = new Plugins(connection);
        admin = plugins.create(() -> new TopicAdmin(connection, properties, errors));
        if (!properties.overridden().isEmpty()) {
            warnings.add("--kafka-config sets " + String.join(", ", properties.overridden())
                    + ", but tauflow uses its own, as results rest on them.");
        }
    }

    /**
     * Connects, checks the settings of the topics that exist, and creates the others.
     *
     * @throws UnreachableException if the cluster does not answer
     */
    public static Cluster connect(Connection connection, Collection<Topic<?>> topics) {
        Cluster cluster = new Cluster(connection);
        try {
            cluster.warnings.addAll(cluster.admin.prepare(topics));
            return cluster;
        } catch (RuntimeException failure) {
            cluster.close();
            throw failure;
        }
    }

    /** What an operator should know of the client's properties and the topics' settings. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Whether every partition of this process's topics can be read and written now. Blocks for up to six seconds. */
    public boolean reachable() {
        Optional<String> outage = admin.outage();
        if (down.getAndSet(outage.isPresent()) != outage.isPresent()) {
            LOG.warn("Kafka is {}", outage.map(reason -> "down: " + reason).orElse("up again"));
        }
        return outage.isEmpty();
    }

    /** Completes with the first failure that leaves this process unable to do its work. */
    public CompletableFuture<Throwable> fatal() {
        return fatal;
    }

    public void fail(Throwable failure) {
        fatal.complete(failure);
    }

    /** Of a consumer, in words for the user. Anything but Kafka's own failures is left as it is. */
    Throwable readFailure(Throwable failure, String topic) {
        return failure instanceof KafkaException ? errors.translate(failure, "Read", topic) : failure;
    }

    RuntimeException writeFailure(Throwable failure, String topic) {
        return errors.translate(failure, "Write", topic);
    }

    public String name(Topic<?> topic) {
        return admin.name(topic);
    }

    List<TopicPartition> partitions(Topic<?> topic) {
        return IntStream.range(0, admin.partitionCount(topic))
                .mapToObj(index -> new TopicPartition(name(topic), index))
                .toList();
    }

    /** The partition for a hash, modulo the number of partitions. */
    public int partition(Topic<?> topic, int place) {
        return Math.floorMod(place, admin.partitionCount(topic));
    }

    /** The partitions of a topic that each worker of a role holds now. Where Kafka does not say, one worker holds all. Blocks. */
    @Internal
    public List<List<Integer>> partitionsByWorker(Topic<?> topic, String role) {
        List<List<Integer>> found = soleMember ? List.of() : admin.partitionsByMember(topic, admin.prefix() + role);
        return found.isEmpty()
                ? List.of(
                        IntStream.range(0, admin.partitionCount(topic)).boxed().toList())
                : found;
    }

    /** The age at which a topic's segments roll, by the settings that it had when this process last looked. */
    @Internal
    public Optional<Duration> segmentAge(Topic<?> topic) {
        return ErasureTime.segmentAge(admin.settings(topic));
    }

    /** How long erased person-level records can stay on disk, by the settings in force now. Empty if they set no limit, or are hidden. */
    @Internal
    public Optional<Duration> erasureTime() {
        admin.readSettings(ErasureTime.PERSON_LEVEL);
        return ErasureTime.of(admin::settings);
    }

    /** Whether this process connected with a topic. */
    @Internal
    public boolean has(Topic<?> topic) {
        return admin.has(topic);
    }

    @Internal
    public FeedTopics feedTopics() {
        return new FeedTopics(this, admin);
    }

    KafkaConsumer<byte[], byte[]> feedReader() {
        return plugins.create(() ->
                new KafkaConsumer<>(properties.feedReader(), new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    }

    boolean soleMember() {
        return soleMember;
    }

    KafkaProducer<String, byte[]> producer() {
        return plugins.create(
                () -> new KafkaProducer<>(properties.producer(), new StringSerializer(), new ByteArraySerializer()));
    }

    KafkaConsumer<String, byte[]> reader(Duration longestFetchWait) {
        return consumer(properties.reader(longestFetchWait));
    }

    KafkaConsumer<String, byte[]> member(String role) {
        return consumer(properties.member(role));
    }

    private KafkaConsumer<String, byte[]> consumer(Map<String, Object> settings) {
        return plugins.create(
                () -> new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer()));
    }

    @Override
    public void close() {
        admin.close();
    }
}
