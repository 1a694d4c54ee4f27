package tauflow.messaging;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.publisher.Mono;
import tauflow.api.Internal;

/**
 * A role's assigned partitions of a topic, as a {@code Flux}. Its own thread keeps polling, and pauses while the subscriber asks for
 * nothing, so however long the work takes, the group never takes this member for dead.
 */
public final class Subscription<T extends SpecificRecord> implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(250);
    /** A record ends a poll, but new demand does not. */
    private static final Duration PAUSED_POLL = Duration.ofMillis(100);

    private static final Duration COMMIT_EVERY = Duration.ofSeconds(1);
    private static final Duration SHUTDOWN_TIMEOUT = Duration.ofSeconds(2);
    private static final Logger LOG = LoggerFactory.getLogger(Subscription.class);

    private final Cluster cluster;
    private final Topic<T> topic;
    private final List<String> names;
    private final String role;
    private final SetAside setAside;
    private final Map<TopicPartition, PartitionOffsets> assigned = new ConcurrentHashMap<>();
    private final Map<TopicPartition, Long> committed = new HashMap<>();
    private final CountDownLatch stopped = new CountDownLatch(1);
    private volatile boolean closed;
    private volatile boolean joined;
    private volatile long unread;

    public Subscription(Cluster cluster, Topic<T> topic, String role, SetAside setAside) {
        this(cluster, List.of(topic), role, setAside);
    }

    /** For several topics that hold the same records. */
    @Internal
    public Subscription(Cluster cluster, List<Topic<T>> topics, String role, SetAside setAside) {
        this.cluster = cluster;
        topic = topics.get(0);
        names = topics.stream().map(cluster::name).toList();
        this.role = role;
        this.setAside = setAside;
    }

    /** Subscribe once. Records are emitted on the polling thread, so move any work off it. */
    public Flux<Delivery<T>> deliveries() {
        return Flux.create(sink -> {
            Thread thread = new Thread(() -> run(sink), "tauflow-" + role);
            thread.setDaemon(true);
            thread.start();
        });
    }

    /** Whether the group has admitted this member. */
    public boolean joined() {
        return joined;
    }

    public boolean owns(int partition) {
        return owns(topic, partition);
    }

    @Internal
    public boolean owns(Topic<T> which, int partition) {
        return assigned.containsKey(new TopicPartition(cluster.name(which), partition));
    }

    /** The records of this member's partitions that are not yet acknowledged. */
    public long lag() {
        return unread
                + assigned.values().stream().mapToLong(PartitionOffsets::open).sum();
    }

    private void run(FluxSink<Delivery<T>> sink) {
        KafkaConsumer<String, byte[]> consumer = null;
        try {
            consumer = cluster.member(role);
            consumer.subscribe(names, new RebalanceListener(consumer));
            poll(consumer, sink);
            commitNow(consumer);
        } catch (RuntimeException | Error failure) {
            cluster.fail(cluster.readFailure(failure, cluster.name(topic)));
        } finally {
            assigned.values().forEach(PartitionOffsets::revoke);
            if (consumer != null) {
                // A sole member is a static member that stays in the group, so it would only wait for its last fetch.
                consumer.close(CloseOptions.timeout(cluster.soleMember() ? Duration.ZERO : SHUTDOWN_TIMEOUT));
            }
            stopped.countDown();
        }
    }

    private void poll(KafkaConsumer<String, byte[]> consumer, FluxSink<Delivery<T>> sink) {
        long lastCommit = System.nanoTime();
        while (!closed && !sink.isCancelled()) {
            boolean wanted = sink.requestedFromDownstream() > 0;
            if (wanted) {
                consumer.resume(consumer.paused());
            } else {
                consumer.pause(consumer.assignment());
            }
            for (ConsumerRecord<String, byte[]> record : consumer.poll(wanted ? POLL : PAUSED_POLL)) {
                deliver(record, sink);
            }
            if (System.nanoTime() - lastCommit > COMMIT_EVERY.toNanos()) {
                lastCommit = System.nanoTime();
                commitSoon(consumer);
                unread = consumer.assignment().stream()
                        .mapToLong(partition -> consumer.currentLag(partition).orElse(0))
                        .sum();
            }
        }
    }

    private void deliver(ConsumerRecord<String, byte[]> record, FluxSink<Delivery<T>> sink) {
        PartitionOffsets progress =
                requireNonNull(assigned.get(new TopicPartition(record.topic(), record.partition())));
        long offset = record.offset();
        progress.received(offset);
        if (record.value() == null) {
            progress.done(offset);
            return;
        }
        try {
            sink.next(new Delivery<>(topic.codec().decode(record.value()), record.partition(), offset, progress));
        } catch (UndecodableException undecodable) {
            setAside.record(record, undecodable).subscribe(null, cluster::fail, () -> progress.done(offset));
        }
    }

    private Map<TopicPartition, OffsetAndMetadata> uncommitted() {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        assigned.forEach((partition, progress) -> {
            long offset = progress.committable();
            if (offset > committed.getOrDefault(partition, -1L)) {
                offsets.put(partition, new OffsetAndMetadata(offset));
            }
        });
        return offsets;
    }

    private void commitSoon(KafkaConsumer<String, byte[]> consumer) {
        Map<TopicPartition, OffsetAndMetadata> offsets = uncommitted();
        if (!offsets.isEmpty()) {
            consumer.commitAsync(offsets, (ignored, failure) -> {
                if (failure == null) {
                    offsets.forEach((partition, offset) -> committed.put(partition, offset.offset()));
                }
            });
        }
    }

    private void commitNow(KafkaConsumer<String, byte[]> consumer) {
        try {
            consumer.commitSync(uncommitted(), SHUTDOWN_TIMEOUT);
        } catch (RetriableException | CommitFailedException | RebalanceInProgressException missed) {
            // The successor repeats some records, which changes nothing.
            LOG.debug("offsets not committed", missed);
        }
    }

    /** Stops polling, commits, and leaves the group. */
    @Override
    public void close() {
        closed = true;
        try {
            if (joined && !stopped.await(3 * SHUTDOWN_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
                LOG.debug("{} did not leave its group in time", role);
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** What to do with a record that cannot be decoded. It counts as acknowledged when the {@code Mono} completes. */
    @FunctionalInterface
    public interface SetAside {
        Mono<Void> record(ConsumerRecord<String, byte[]> record, UndecodableException reason);
    }

    private final class RebalanceListener implements ConsumerRebalanceListener {
        private final KafkaConsumer<String, byte[]> consumer;

        RebalanceListener(KafkaConsumer<String, byte[]> consumer) {
            this.consumer = consumer;
        }

        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            partitions.forEach(partition -> assigned.put(partition, new PartitionOffsets()));
            joined = true;
        }

        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            if (!closed) {
                commitNow(consumer);
            }
            onPartitionsLost(partitions);
        }

        @Override
        public void onPartitionsLost(Collection<TopicPartition> partitions) {
            for (TopicPartition partition : partitions) {
                committed.remove(partition);
                Optional.ofNullable(assigned.remove(partition)).ifPresent(PartitionOffsets::revoke);
            }
        }
    }
}
