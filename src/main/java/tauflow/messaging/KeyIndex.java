package tauflow.messaging;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Where each key's latest value lies in a partition of a compacted topic. */
final class KeyIndex {
    private final TopicPartition partition;
    private final NavigableMap<String, Entry> entries = new TreeMap<>();
    private long scanned;

    KeyIndex(TopicPartition partition) {
        this.partition = partition;
    }

    /** An index of only what is written after all that this one has read. */
    KeyIndex fromHere() {
        KeyIndex later = new KeyIndex(partition);
        later.scanned = scanned;
        return later;
    }

    /** Reads what is new since the last call, and shows the listener each record that has a key. */
    void catchUp(KafkaConsumer<String, byte[]> reader, Consumer<ConsumerRecord<String, byte[]>> listener) {
        reader.assign(List.of(partition));
        reader.seek(partition, scanned);
        PartitionScan.toEnd(reader, List.of(partition), record -> {
            scanned = record.offset() + 1;
            if (record.key() != null) {
                entries.compute(
                        record.key(),
                        (key, old) -> record.value() == null ? null : new Entry(record.offset(), record.timestamp()));
                listener.accept(record);
            }
        });
    }

    /** The values, by key, of the keys that are one of the prefixes and then a last part. */
    Map<String, byte[]> fetch(KafkaConsumer<String, byte[]> reader, Set<String> prefixes) {
        Map<String, byte[]> values = new HashMap<>();
        Consumer<ConsumerRecord<String, byte[]>> keep = record -> {
            String key = record.key();
            if (key != null && prefixes.contains(key.substring(0, key.lastIndexOf('/') + 1))) {
                values.compute(key, (same, old) -> record.value());
            }
        };
        catchUp(reader, keep);
        for (Map.Entry<String, Entry> entry : inOffsetOrder(prefixes)) {
            long offset = entry.getValue().offset();
            if (!values.containsKey(entry.getKey())) {
                if (reader.position(partition, Cluster.PATIENCE) != offset) {
                    reader.seek(partition, offset);
                }
                PartitionScan.until(reader, Map.of(partition, offset + 1), record -> {
                    Entry latest = record.key() == null ? null : entries.get(record.key());
                    if (latest != null && record.offset() >= latest.offset()) {
                        keep.accept(record);
                    }
                });
            }
        }
        return values;
    }

    private List<Map.Entry<String, Entry>> inOffsetOrder(Collection<String> prefixes) {
        return prefixes.stream()
                .flatMap(prefix -> under(prefix).entrySet().stream())
                .sorted(Comparator.comparingLong(entry -> entry.getValue().offset()))
                .toList();
    }

    SortedMap<String, Entry> under(String prefix) {
        return entries.subMap(prefix, prefix + Character.MAX_VALUE);
    }

    void forget(Predicate<String> keys) {
        entries.keySet().removeIf(keys);
    }

    /** @param writtenAt in milliseconds since the epoch */
    record Entry(long offset, long writtenAt) {}
}
