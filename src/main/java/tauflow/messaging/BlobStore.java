package tauflow.messaging;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import tauflow.api.Internal;
import tauflow.avro.Chunk;
import tauflow.random.Fingerprint;

/**
 * Values of any size, kept in chunks on compacted topics and found by label. Only their offsets are held in memory,
 * and those are rebuilt from the topics.
 */
@Internal
public final class BlobStore implements AutoCloseable {
    /** With its key and framing, a chunk stays under Kafka's default limit of 1 MiB. */
    public static final int CHUNK_BYTES = 900_000;

    private static final int CHUNKS_IN_FLIGHT = 8;
    private static final int TOMBSTONES_IN_FLIGHT = 4096;
    private static final int KEYS_A_PURGE = 50_000;

    /** No analysis's name starts with a dot. */
    private static final String ROLL_KEY = ".roll";

    private final Cluster cluster;
    private final Sender sender;
    private final Scheduler reading = Schedulers.newSingle("tauflow-blobs", true);
    private final Map<TopicPartition, KeyIndex> indexes = new HashMap<>();
    private @Nullable KafkaConsumer<String, byte[]> consumer;

    public BlobStore(Cluster cluster, Sender sender) {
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
        return parts(topic, analysis, labels, Chunk::getParts, BlobStore::join);
    }

    /**
     * The records whose keys are a label and then a part's number, for each label that has all its parts. A damaged
     * record counts as missing: a model is then fitted again, a draw is sent again, and anything else fails by name.
     *
     * @param count how many parts a record says there are
     * @param join run here, as Reactor would throw an operator's out-of-memory error past its subscriber
     */
    public <T extends SpecificRecord, V> Mono<Map<String, V>> parts(
            Topic<T> topic,
            AnalysisId analysis,
            Collection<String> labels,
            ToIntFunction<T> count,
            Function<List<T>, V> join) {
        TopicPartition partition = new TopicPartition(cluster.name(topic), cluster.partition(topic, analysis.place()));
        Set<String> prefixes =
                labels.stream().map(label -> analysis.prefix() + label + "/").collect(Collectors.toSet());
        return read(partition, reader -> {
            Map<String, byte[]> values = index(partition).fetch(reader, prefixes);
            Map<String, V> whole = new HashMap<>();
            for (String label : labels) {
                List<T> parts = Stream.iterate(0, part -> part + 1)
                        .map(part -> decode(topic, values.remove(key(analysis, label, part))))
                        .takeWhile(Optional::isPresent)
                        .map(Optional::orElseThrow)
                        .toList();
                if (!parts.isEmpty() && parts.size() == count.applyAsInt(parts.get(0))) {
                    whole.put(label, join.apply(parts));
                }
            }
            return whole;
        });
    }

    /** Keeps these keys out of the index from now on, to bound its memory. They can no longer be found. */
    public void ignore(Topic<?> topic, Predicate<String> keys) {
        reading.schedule(() ->
                cluster.partitions(topic).forEach(partition -> index(partition).ignore(keys)));
    }

    /** A value that must be there, and whose label starts with the hash of its content. */
    public Mono<byte[]> require(Topic<Chunk> topic, AnalysisId analysis, String label) {
        return getAll(topic, analysis, List.of(label)).map(found -> {
            Stored stored = found.get(label);
            if (stored == null || !label.startsWith(labelOf(stored.value()))) {
                throw new IllegalStateException("what " + analysis.name() + " stored on the topic "
                        + cluster.name(topic) + " is missing or damaged; submit it again");
            }
            return stored.value();
        });
    }

    /** Writes a tombstone for every record of an analysis on a compacted topic, whose key passes a test. */
    public Mono<Void> purge(Topic<?> topic, AnalysisId analysis, Predicate<String> erasable) {
        return purge(topic, analysis.prefix(), erasable).then();
    }

    /** The same for the keys with a prefix. Emits how many there were. */
    public Mono<Long> purge(Topic<?> topic, String prefix, Predicate<String> erasable) {
        return Flux.fromIterable(cluster.partitions(topic))
                .concatMap(partition -> purgeFrom(partition, 0, key -> key.startsWith(prefix) && erasable.test(key))
                        .expand(batch ->
                                batch.more() ? purgeFrom(partition, batch.next(), batch.keys()) : Mono.empty()))
                .reduce(0L, (count, batch) -> count + batch.erased());
    }

    /** Erases one batch, as a year of an analysis's effects has more keys than fit in memory. */
    private Mono<PurgeBatch> purgeFrom(TopicPartition partition, long offset, Predicate<String> keys) {
        return read(partition, reader -> {
                    Set<String> live = new HashSet<>();
                    long next =
                            PartitionScan.from(reader, partition, offset, () -> live.size() >= KEYS_A_PURGE, record -> {
                                if (record.key() != null && record.value() == null) {
                                    live.remove(record.key());
                                } else if (record.key() != null && keys.test(record.key())) {
                                    live.add(record.key());
                                }
                            });
                    return erase(partition, List.copyOf(live)).then(Mono.just(new PurgeBatch(live.size(), next, keys)));
                })
                .flatMap(batch -> batch);
    }

    /** The first value of a key at or after an offset. Compaction may have moved it to a later one. */
    public <T extends SpecificRecord> Mono<T> valueFrom(Topic<T> topic, int partitionNumber, long offset, String key) {
        TopicPartition partition = new TopicPartition(cluster.name(topic), partitionNumber);
        return read(partition, reader -> {
            List<byte[]> found = new ArrayList<>();
            PartitionScan.from(reader, partition, offset, () -> !found.isEmpty(), record -> {
                if (key.equals(record.key()) && record.value() != null) {
                    found.add(record.value());
                }
            });
            if (found.isEmpty()) {
                throw new IllegalStateException(key + " is missing from the topic " + partition.topic());
            }
            return topic.codec().decode(found.get(0));
        });
    }

    /** The latest value of each key, on a topic that has few. One that cannot be decoded is left out. */
    public <T extends SpecificRecord> Mono<List<T>> values(Topic<T> topic) {
        return Flux.fromIterable(cluster.partitions(topic))
                .concatMap(partition -> read(partition, reader -> {
                    Map<String, Optional<T>> latest = new HashMap<>();
                    PartitionScan.from(
                            reader,
                            partition,
                            0,
                            () -> false,
                            record -> latest.put(record.key(), decode(topic, record.value())));
                    return latest.values().stream().flatMap(Optional::stream).toList();
                }))
                .flatMapIterable(values -> values)
                .collectList();
    }

    /** The chunks that an analysis has on a topic. */
    public Mono<List<Listed>> list(Topic<Chunk> topic, AnalysisId analysis) {
        TopicPartition partition = new TopicPartition(cluster.name(topic), cluster.partition(topic, analysis.place()));
        return read(
                partition, reader -> list(reader, partition, analysis.prefix()).toList());
    }

    private Stream<Listed> list(KafkaConsumer<String, byte[]> reader, TopicPartition partition, String prefix) {
        index(partition).catchUp(reader, record -> {});
        return index(partition).under(prefix).entrySet().stream()
                .flatMap(entry -> Listed.of(entry.getKey(), entry.getValue()).stream());
    }

    /** Erases the chunks that pass a test. One that another process writes again meanwhile is put back. */
    public Mono<Void> sweep(Topic<Chunk> topic, Predicate<Listed> erasable) {
        return Flux.fromIterable(cluster.partitions(topic))
                .concatMap(partition -> read(partition, reader -> {
                            List<String> keys = list(reader, partition, "")
                                    .filter(erasable)
                                    .map(Listed::key)
                                    .toList();
                            KeyIndex since = index(partition).fromHere();
                            return keys.isEmpty()
                                    ? Flux.<String>empty()
                                    : erase(partition, keys).concatWith(restore(partition, since, Set.copyOf(keys)));
                        })
                        .flatMapMany(erased -> erased))
                .then();
    }

    private Flux<String> erase(TopicPartition partition, List<String> keys) {
        return Flux.fromIterable(keys)
                .flatMap(key -> sender.sendBytes(partition, key, null).thenReturn(key), TOMBSTONES_IN_FLIGHT);
    }

    private Flux<String> restore(TopicPartition partition, KeyIndex since, Set<String> keys) {
        return read(partition, reader -> {
                    List<Mono<Void>> sends = new ArrayList<>();
                    since.catchUp(reader, record -> {
                        if (record.value() != null && keys.contains(record.key())) {
                            sends.add(sender.sendBytes(partition, record.key(), record.value()));
                        }
                    });
                    return sends;
                })
                .flatMap(Mono::when)
                .thenMany(Flux.empty());
    }

    /** Appends a tombstone that erases nothing, because Kafka rolls a segment only on a write and compacts only rolled ones. */
    public Mono<Void> rollSegments(Topic<?> topic, AnalysisId analysis) {
        return Flux.fromIterable(cluster.partitions(topic))
                .flatMap(partition -> sender.sendBytes(partition, analysis.prefix() + "nudge", null))
                .then();
    }

    /**
     * Rolls each partition whose last write is older than a segment may be. It keeps no state, so a restart cannot leave
     * erased records in an active segment.
     */
    public Mono<Void> rollIdleSegments(Topic<?> topic, Duration segmentAge) {
        return Flux.fromIterable(cluster.partitions(topic))
                .filterWhen(
                        partition -> read(
                                partition,
                                reader -> PartitionScan.last(reader, partition)
                                        .filter(last -> !ROLL_KEY.equals(last.key()))
                                        .filter(last ->
                                                System.currentTimeMillis() - last.timestamp() > segmentAge.toMillis())
                                        .isPresent()),
                        1)
                .flatMap(partition -> sender.sendBytes(partition, ROLL_KEY, null))
                .then();
    }

    private static Stored join(List<Chunk> parts) {
        ByteBuffer value = ByteBuffer.allocate(
                parts.stream().mapToInt(part -> part.getBytes().remaining()).sum());
        parts.forEach(part -> value.put(part.getBytes().duplicate()));
        return new Stored(
                value.array(), parts.stream().mapToInt(Chunk::getVersion).max().orElseThrow());
    }

    private static <T extends SpecificRecord> Optional<T> decode(Topic<T> topic, byte @Nullable [] value) {
        try {
            return Optional.ofNullable(value).map(topic.codec()::decode);
        } catch (UndecodableException damaged) {
            return Optional.empty();
        }
    }

    private KeyIndex index(TopicPartition partition) {
        return indexes.computeIfAbsent(partition, KeyIndex::new);
    }

    private static String key(AnalysisId analysis, String label, int part) {
        return analysis.prefix() + label + "/" + part;
    }

    private <T> Mono<T> read(TopicPartition partition, Function<KafkaConsumer<String, byte[]>, T> work) {
        // Not subscribeOn: cancelling that would interrupt the consumer in the middle of another caller's read.
        return Mono.<T>create(sink -> reading.schedule(() -> {
            try {
                if (consumer == null) {
                    consumer = cluster.reader(Duration.ofMillis(5));
                }
                sink.success(work.apply(consumer));
            } catch (RuntimeException | OutOfMemoryError failure) {
                sink.error(cluster.readFailure(failure, partition.topic()));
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

    /**
     * A chunk, without its bytes.
     *
     * @param version the version of the analysis that stored it
     */
    public record Listed(String key, AnalysisId analysis, String label, int version, Instant writtenAt) {
        private static final Pattern KEY = Pattern.compile("([^/]+)/(\\d{1,9})/([^/]+)/\\d+");

        static Optional<Listed> of(String key, KeyIndex.Entry entry) {
            return Optional.of(KEY.matcher(key))
                    .filter(Matcher::matches)
                    .map(parts -> new Listed(
                            key,
                            new AnalysisId(parts.group(1), Integer.parseInt(parts.group(2))),
                            parts.group(3),
                            entry.version(),
                            Instant.ofEpochMilli(entry.writtenAt())));
        }
    }

    private record PurgeBatch(int erased, long next, Predicate<String> keys) {
        boolean more() {
            return erased >= KEYS_A_PURGE;
        }
    }
}
