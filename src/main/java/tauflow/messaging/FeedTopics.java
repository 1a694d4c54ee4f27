package tauflow.messaging;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import tauflow.api.Internal;

/** The topics that datasets are fed from, which are not tauflow's own. Each call blocks. */
@Internal
public final class FeedTopics {
    /** A dataset keeps the rows, so their topic need only outlast an outage. It is not compacted, as a truncate has no key. */
    private static final Map<String, String> SETTINGS = Map.of(
            "cleanup.policy", "delete",
            "retention.ms", Long.toString(Duration.ofDays(7).toMillis()),
            "segment.ms", Long.toString(Duration.ofDays(1).toMillis()));

    private static final int TIMEOUT_MS = (int) Cluster.API_TIMEOUT.toMillis();
    private static final Duration POLL = Duration.ofMillis(50);

    private final Cluster cluster;
    private final TopicAdmin admin;

    FeedTopics(Cluster cluster, TopicAdmin admin) {
        this.cluster = cluster;
        this.admin = admin;
    }

    /**
     * What a topic holds now, by partition.
     *
     * @param id differs once the topic is made anew
     * @param ends of the committed records
     */
    public record Extent(String id, List<Long> starts, List<Long> ends) {}

    /**
     * Some records, in order within each partition.
     *
     * @param next where each partition goes on
     */
    public record Read(List<ConsumerRecord<byte[], byte[]>> records, List<Long> next) {}

    /** Whether a name is, or may become, that of one of tauflow's own topics. */
    public boolean isOwn(String topic) {
        return Topic.ALL.stream().map(cluster::name).anyMatch(topic::equals)
                || (!admin.prefix().isEmpty() && topic.startsWith(admin.prefix()));
    }

    /** Makes a topic unless it exists. It gets one partition, since only that orders a truncate among the rows. */
    public void create(String topic) {
        try {
            if (extents(List.of(topic)).isEmpty()) {
                admin.await(
                        admin.client()
                                .createTopics(List.of(new NewTopic(topic, 1, admin.replicas()).configs(SETTINGS)))
                                .all(),
                        "Create",
                        topic);
            }
        } catch (TopicExistsException madeMeanwhile) {
            // The topic already exists.
        }
    }

    /** Of those topics that exist. All their ends are asked for at one moment. */
    public Map<String, Extent> extents(List<String> topics) {
        Map<String, TopicDescription> found = new HashMap<>();
        admin.describe(topics, TIMEOUT_MS).forEach((topic, description) -> {
            try {
                found.put(topic, admin.await(description, "Describe", topic));
            } catch (UnknownTopicOrPartitionException absent) {
                // It is left out.
            }
        });
        ListOffsetsResult starts = offsets(found.values(), OffsetSpec.earliest());
        ListOffsetsResult ends = offsets(found.values(), OffsetSpec.latest());
        Map<String, Extent> extents = new HashMap<>();
        found.forEach((topic, description) -> extents.put(
                topic,
                new Extent(description.topicId().toString(), listed(starts, description), listed(ends, description))));
        return extents;
    }

    private ListOffsetsResult offsets(Collection<TopicDescription> topics, OffsetSpec which) {
        return admin.client()
                .listOffsets(
                        topics.stream()
                                .flatMap(topic -> partitions(
                                        topic.name(), topic.partitions().size())
                                        .stream())
                                .collect(Collectors.toMap(partition -> partition, partition -> which)),
                        new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(TIMEOUT_MS));
    }

    private List<Long> listed(ListOffsetsResult offsets, TopicDescription topic) {
        return partitions(topic.name(), topic.partitions().size()).stream()
                .map(partition -> admin.await(offsets.partitionResult(partition), "Describe", topic.name())
                        .offset())
                .toList();
    }

    private static List<TopicPartition> partitions(String topic, int count) {
        return IntStream.range(0, count)
                .mapToObj(index -> new TopicPartition(topic, index))
                .toList();
    }

    public Cursor cursor(String topic) {
        return new Cursor(topic);
    }

    /** Reads one topic's committed records, in no group. It is for one thread. */
    public final class Cursor implements AutoCloseable {
        private final String topic;
        private final KafkaConsumer<byte[], byte[]> consumer = cluster.feedReader();
        private List<Long> at = List.of();

        private Cursor(String topic) {
            this.topic = topic;
        }

        /** From some offsets towards others, until it has about so many bytes. */
        public Read read(List<Long> from, List<Long> ends, int bytes) {
            List<TopicPartition> partitions = partitions(topic, ends.size());
            List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
            try {
                if (!from.equals(at)) {
                    consumer.assign(partitions);
                    partitions.forEach(partition -> consumer.seek(partition, from.get(partition.partition())));
                }
                at = from;
                long lastProgress = System.nanoTime();
                for (long size = 0; size < bytes && !upTo(ends).equals(ends); ) {
                    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                        size += Math.max(0, record.serializedKeySize()) + Math.max(1, record.serializedValueSize());
                        if (record.offset() < ends.get(record.partition())) {
                            records.add(record);
                        }
                    }
                    List<Long> before = at;
                    at = partitions.stream()
                            .map(partition -> consumer.position(partition, Cluster.API_TIMEOUT))
                            .toList();
                    lastProgress = at.equals(before) ? lastProgress : System.nanoTime();
                    if (System.nanoTime() - lastProgress > Cluster.API_TIMEOUT.toNanos()) {
                        throw new org.apache.kafka.common.errors.TimeoutException("no records arrived");
                    }
                }
                return new Read(records, upTo(ends));
            } catch (KafkaException failure) {
                at = List.of();
                throw (RuntimeException) cluster.readFailure(failure, topic);
            }
        }

        private List<Long> upTo(List<Long> ends) {
            return IntStream.range(0, ends.size())
                    .mapToObj(k -> Math.min(at.get(k), ends.get(k)))
                    .toList();
        }

        @Override
        public void close() {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }
}
