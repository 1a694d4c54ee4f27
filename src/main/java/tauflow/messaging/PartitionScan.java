package tauflow.messaging;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads a consumer's partitions up to a known end. */
final class PartitionScan {
    private static final Duration POLL = Duration.ofMillis(50);

    private PartitionScan() {}

    /** From where the consumer is, to at least where the partitions end now. */
    static void toEnd(
            KafkaConsumer<String, byte[]> consumer,
            Collection<TopicPartition> partitions,
            Consumer<ConsumerRecord<String, byte[]>> listener) {
        until(consumer, consumer.endOffsets(partitions, Cluster.API_TIMEOUT), listener);
    }

    /** From an offset until the partition ends or the caller has enough. Returns the offset to go on from. */
    static long from(
            KafkaConsumer<String, byte[]> consumer,
            TopicPartition partition,
            long offset,
            BooleanSupplier enough,
            Consumer<ConsumerRecord<String, byte[]>> listener) {
        consumer.assign(List.of(partition));
        consumer.seek(partition, offset);
        until(consumer, consumer.endOffsets(List.of(partition), Cluster.API_TIMEOUT), enough, listener);
        return consumer.position(partition, Cluster.API_TIMEOUT);
    }

    /** A partition's last record, if it has one. */
    static Optional<ConsumerRecord<String, byte[]>> last(
            KafkaConsumer<String, byte[]> consumer, TopicPartition partition) {
        long end = consumer.endOffsets(List.of(partition), Cluster.API_TIMEOUT).getOrDefault(partition, 0L);
        Deque<ConsumerRecord<String, byte[]>> records = new ArrayDeque<>();
        if (end > 0) {
            from(consumer, partition, end - 1, () -> false, records::add);
        }
        return Optional.ofNullable(records.peekLast());
    }

    /** Throws Kafka's own timeout if no record comes for too long. */
    static void until(
            KafkaConsumer<String, byte[]> consumer,
            Map<TopicPartition, Long> ends,
            Consumer<ConsumerRecord<String, byte[]>> listener) {
        until(consumer, ends, () -> false, listener);
    }

    private static void until(
            KafkaConsumer<String, byte[]> consumer,
            Map<TopicPartition, Long> ends,
            BooleanSupplier enough,
            Consumer<ConsumerRecord<String, byte[]>> listener) {
        long lastRecord = System.nanoTime();
        while (!enough.getAsBoolean()
                && ends.entrySet().stream()
                        .anyMatch(end -> consumer.position(end.getKey(), Cluster.API_TIMEOUT) < end.getValue())) {
            ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
            records.forEach(listener);
            if (!records.isEmpty()) {
                lastRecord = System.nanoTime();
            } else if (System.nanoTime() - lastRecord > Cluster.API_TIMEOUT.toNanos()) {
                throw new org.apache.kafka.common.errors.TimeoutException("no records arrived");
            }
        }
    }
}
