package tauflow.messaging;

import java.io.IOException;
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
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Where each key's latest value lies in a partition of a compacted topic. */
final class KeyIndex {
    private static final int MOST_BYTES_AHEAD = 1 << 18;

    /** Of Avro's single-object encoding. */
    private static final int HEADER_BYTES = 10;

    private final TopicPartition partition;
    private final NavigableMap<String, Entry> entries = new TreeMap<>();
    private long scanned;
    private Predicate<String> ignored = key -> false;

    /** Values that the last fetch read ahead, by offset. The next fetch usually asks for them. */
    private Map<Long, byte[]> readAhead = Map.of();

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
            if (record.key() != null && !ignored.test(record.key())) {
                entries.compute(
                        record.key(),
                        (key, old) -> record.value() == null
                                ? null
                                : new Entry(record.offset(), record.timestamp(), chunkVersion(record.value())));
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
        Map<Long, byte[]> earlier = readAhead;
        readAhead = catchUpAhead(reader, keep);
        for (Map.Entry<String, Entry> entry : inOffsetOrder(prefixes)) {
            long offset = entry.getValue().offset();
            values.computeIfAbsent(entry.getKey(), key -> earlier.get(offset));
            if (!values.containsKey(entry.getKey())) {
                if (reader.position(partition, Cluster.API_TIMEOUT) != offset) {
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

    /** Returns the first of the values read. */
    private Map<Long, byte[]> catchUpAhead(
            KafkaConsumer<String, byte[]> reader, Consumer<ConsumerRecord<String, byte[]>> listener) {
        Map<Long, byte[]> read = new HashMap<>();
        long[] bytes = {0};
        catchUp(reader, listener.andThen(record -> {
            bytes[0] += record.serializedValueSize();
            if (bytes[0] <= MOST_BYTES_AHEAD && record.value() != null) {
                read.put(record.offset(), record.value());
            }
        }));
        return read;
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

    /** Drops these keys, and does not index them when they are read later. */
    void ignore(Predicate<String> keys) {
        ignored = keys;
        entries.keySet().removeIf(keys);
        readAhead = Map.of();
    }

    /** Reads a chunk's first field without copying its bytes. Gives 0 for a damaged record. */
    private static int chunkVersion(byte[] value) {
        try {
            return value.length <= HEADER_BYTES
                    ? 0
                    : DecoderFactory.get()
                            .binaryDecoder(value, HEADER_BYTES, value.length - HEADER_BYTES, null)
                            .readInt();
        } catch (IOException damaged) {
            return 0;
        }
    }

    /**
     * Where a value lies.
     *
     * @param writtenAt in milliseconds since the epoch
     * @param version of the analysis that wrote it, if it is a chunk
     */
    record Entry(long offset, long writtenAt, int version) {}
}
