package tauflow.messaging;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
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

    /** Throws Kafka's own timeout if no record comes for too long. */
    static void until(
            KafkaConsumer<String, byte[]> consumer,
            Map<TopicPartition, Long> ends,
            Consumer<ConsumerRecord<String, byte[]>> listener) {
        long lastRecord = System.nanoTime();
        while (ends.entrySet().stream()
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
