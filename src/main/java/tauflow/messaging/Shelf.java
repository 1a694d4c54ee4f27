package tauflow.messaging;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import tauflow.avro.Chunk;
import tauflow.random.Fingerprint;

/**
 * Values of any size, kept in chunks on compacted topics and found by label. Only their offsets are held in memory,
 * and those are rebuilt from the topics.
 */
public final class Shelf implements AutoCloseable {
    /** With its key and framing, a chunk stays under Kafka's default limit of 1 MiB. */
    public static final int CHUNK_BYTES = 900_000;

    private static final int CHUNKS_IN_FLIGHT = 8;
    private static final int TOMBSTONES_IN_FLIGHT = 4096;

    private final Cluster cluster;
    private final Sender sender;
    private final Scheduler reading = Schedulers.newSingle("tauflow-shelf", true);
    private final Map<TopicPartition, Index> indexes = new HashMap<>();
    private @Nullable KafkaConsumer<String, byte[]> consumer;

    public Shelf(Cluster cluster, Sender sender) {
        this.cluster = cluster;
        this.sender = sender;
    }

    /** The label of a value that is named by its content. */
    public static String labelOf(byte[] value) {
        return new Fingerprint().add(value).hex();
    }

    public Mono<Void> put(Topic<Chunk> topic, VersionId owner, String label, byte[] value) {
        int parts = Math.max(1, (value.length + CHUNK_BYTES - 1) / CHUNK_BYTES);
        return Flux.range(0, parts)
                .flatMap(
                        part -> {
                            ByteBuffer bytes = ByteBuffer.wrap(
                                            value,
                                            part * CHUNK_BYTES,
                                            Math.min(CHUNK_BYTES, value.length - part * CHUNK_BYTES))
                                    .slice();
                            return sender.send(
                                    topic,
                                    owner.place(),
                                    key(owner.analysis(), label, part),
                                    new Chunk(owner.version(), part, parts, bytes));
                        },
                        CHUNKS_IN_FLIGHT)
                .then();
    }

    /** Those of the values that are there whole, by label. */
    public Mono<Map<String, Stored>> getAll(Topic<Chunk> topic, AnalysisId analysis, Collection<String> labels) {
        TopicPartition partition = new TopicPartition(cluster.name(topic), cluster.partition(topic, analysis.place()));
        return read(reader -> {
            Index index = indexes.computeIfAbsent(partition, Index::new);
            return assemble(analysis, labels, index.fetch(reader, analysis, labels));
        });
    }

    /** A value that is named by its content, and must be there. */
    public Mono<byte[]> require(Topic<Chunk> topic, AnalysisId analysis, String label) {
        return getAll(topic, analysis, List.of(label)).map(found -> {
            Stored stored = found.get(label);
            if (stored == null || !labelOf(stored.value()).equals(label)) {
                throw new IllegalStateException("what " + analysis.name() + " stored on the topic "
                        + cluster.name(topic) + " is missing or damaged; submit it again");
            }
            return stored.value();
        });
    }

    /** Writes a tombstone for every record of an analysis on a compacted topic, whose key passes a test. */
    public Mono<Void> purge(Topic<?> topic, AnalysisId analysis, Predicate<String> doomed) {
        return Flux.fromIterable(cluster.partitions(topic))
                .concatMap(partition -> read(reader -> liveKeys(reader, partition, analysis))
                        .flatMapIterable(keys -> keys)
                        .filter(doomed)
                        .flatMap(key -> sender.erase(partition, key), TOMBSTONES_IN_FLIGHT))
                .then();
    }

    /** Appends a tombstone that erases nothing to each partition. An idle one would never close its last segment. */
    public Mono<Void> nudge(Topic<?> topic, AnalysisId analysis) {
        return Flux.fromIterable(cluster.partitions(topic))
                .flatMap(partition -> sender.erase(partition, analysis.prefix() + "nudge"))
                .then();
    }

    private static Set<String> liveKeys(
            KafkaConsumer<String, byte[]> reader, TopicPartition partition, AnalysisId analysis) {
        Set<String> keys = new HashSet<>();
        reader.assign(List.of(partition));
        reader.seekToBeginning(List.of(partition));
        PartitionScan.toEnd(reader, List.of(partition), record -> {
            if (record.value() == null) {
                keys.remove(record.key());
            } else if (record.key() != null && record.key().startsWith(analysis.prefix())) {
                keys.add(record.key());
            }
        });
        return keys;
    }

    private static Map<String, Stored> assemble(
            AnalysisId analysis, Collection<String> labels, Map<String, Chunk> chunks) {
        Map<String, Stored> values = new HashMap<>();
        for (String label : labels) {
            List<Chunk> parts = Stream.iterate(0, part -> part + 1)
                    .map(part -> chunks.get(key(analysis, label, part)))
                    .takeWhile(Objects::nonNull)
                    .toList();
            if (!parts.isEmpty() && parts.size() == parts.get(0).getParts()) {
                ByteBuffer value = ByteBuffer.allocate(parts.stream()
                        .mapToInt(part -> part.getBytes().remaining())
                        .sum());
                parts.forEach(part -> value.put(part.getBytes().duplicate()));
                values.put(
                        label,
                        new Stored(
                                value.array(),
                                parts.stream().mapToInt(Chunk::getVersion).max().orElseThrow()));
            }
        }
        return values;
    }

    private static String key(AnalysisId analysis, String label, int part) {
        return analysis.prefix() + label + "/" + part;
    }

    private <T> Mono<T> read(Function<KafkaConsumer<String, byte[]>, T> work) {
        // Not subscribeOn: cancelling that would interrupt the consumer in the middle of another's turn.
        return Mono.<T>create(sink -> reading.schedule(() -> {
            try {
                if (consumer == null) {
                    consumer = cluster.reader(Duration.ofMillis(5));
                }
                sink.success(work.apply(consumer));
            } catch (KafkaException failure) {
                sink.error(cluster.translate(failure));
            } catch (RuntimeException | OutOfMemoryError failure) {
                sink.error(failure);
            }
        }));
    }

    @Override
    public void close() {
        reading.schedule(() -> {
            if (consumer != null) {
                consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
            reading.dispose();
        });
    }

    /**
     * A value as it was found.
     *
     * @param version the version of the analysis that stored it
     */
    public record Stored(byte[] value, int version) {}

    /** The latest offset of each key in a partition. */
    private static final class Index {
        private final TopicPartition partition;
        private final NavigableMap<String, Long> offsets = new TreeMap<>();
        private long scanned;

        Index(TopicPartition partition) {
            this.partition = partition;
        }

        /** The labels' chunks by key: those that are new since the last call on the way, and then the rest. */
        Map<String, Chunk> fetch(KafkaConsumer<String, byte[]> reader, AnalysisId analysis, Collection<String> labels) {
            Set<String> wanted = labels.stream()
                    .map(label -> analysis.prefix() + label + "/")
                    .collect(Collectors.toSet());
            Map<String, Chunk> chunks = new HashMap<>();
            Consumer<ConsumerRecord<String, byte[]>> keep = record -> {
                String key = Objects.requireNonNullElse(record.key(), "");
                if (record.value() != null && wanted.contains(key.substring(0, key.lastIndexOf('/') + 1))) {
                    decode(record).ifPresent(chunk -> chunks.put(key, chunk));
                }
            };
            reader.assign(List.of(partition));
            reader.seek(partition, scanned);
            PartitionScan.toEnd(reader, List.of(partition), keep.andThen(this::note));
            List<Map.Entry<String, Long>> earlier = wanted.stream()
                    .flatMap(prefix -> offsets.subMap(prefix, prefix + Character.MAX_VALUE).entrySet().stream())
                    .sorted(Map.Entry.comparingByValue())
                    .toList();
            for (Map.Entry<String, Long> entry : earlier) {
                if (!chunks.containsKey(entry.getKey())) {
                    if (reader.position(partition, Cluster.PATIENCE) != entry.getValue()) {
                        reader.seek(partition, entry.getValue());
                    }
                    PartitionScan.until(reader, Map.of(partition, entry.getValue() + 1), keep);
                }
            }
            return chunks;
        }

        private void note(ConsumerRecord<String, byte[]> record) {
            scanned = record.offset() + 1;
            if (record.key() != null && record.value() == null) {
                offsets.remove(record.key());
            } else if (record.key() != null) {
                offsets.put(record.key(), record.offset());
            }
        }

        /** A damaged chunk counts as missing: a model is then fitted again, and anything else fails by name. */
        private static Optional<Chunk> decode(ConsumerRecord<String, byte[]> record) {
            try {
                return Optional.of(Codec.CHUNK.decode(record.value()));
            } catch (UndecodableException damaged) {
                return Optional.empty();
            }
        }
    }
}
