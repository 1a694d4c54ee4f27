package tauflow.service.ingest.shared;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.context.annotation.Requires;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import tauflow.api.Internal;
import tauflow.avro.DatasetRecord;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.Cluster;
import tauflow.messaging.Sender;
import tauflow.messaging.Tail;
import tauflow.messaging.Topic;
import tauflow.service.ServerDuty;

/**
 * Every shared dataset's state, from the datasets topic. A change claims the next sequence number there, and the topic's order
 * decides between rivals, so every process agrees. Methods that reach Kafka block.
 */
@Internal
@Singleton
@Requires(env = "ingest")
@Requires(env = ServerDuty.SERVER)
public final class DatasetLog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DatasetLog.class);

    private final Sender sender;
    private final Tail tail;
    private final Map<String, Head> heads = new ConcurrentHashMap<>();
    private final Map<String, Boolean> claims = new ConcurrentHashMap<>();

    /** The keys of records that lost or were replaced, and have no tombstone yet. */
    private final Set<String> spent = ConcurrentHashMap.newKeySet();

    /** The datasets with a record that was passed over, so that their state may be behind. */
    private final Set<String> damaged = ConcurrentHashMap.newKeySet();

    private final AtomicLong records = new AtomicLong();

    DatasetLog(Cluster cluster, Sender sender) {
        this.sender = sender;
        tail = new Tail(cluster, List.of(Topic.DATASETS), this::take);
    }

    private record Head(String key, DatasetState state) {}

    private void take(ConsumerRecord<String, byte[]> record) {
        String key = requireNonNullElse(record.key(), "");
        if (record.value() == null) {
            spent.remove(key);
            return;
        }
        try {
            DatasetState state = DatasetState.fromJson(
                    Topic.DATASETS.codec().decode(record.value()).getDocument());
            Head head = heads.get(state.definition.name());
            if (head != null && !state.isAfter(head.state())) {
                spent.add(key);
                return;
            }
            heads.put(state.definition.name(), new Head(key, state));
            claims.replace(key, true);
            Optional.ofNullable(head).map(Head::key).ifPresent(spent::add);
        } catch (RuntimeException unreadable) {
            damaged.add(key.replaceFirst("/.*", ""));
            Tail.warnOfUnreadable(LOG, record, unreadable);
        } finally {
            records.incrementAndGet();
        }
    }

    /** How many records it has read, tombstones apart. */
    public long records() {
        return records.get();
    }

    public void catchUp() {
        tail.catchUp().block();
    }

    /** As far as this process has read. */
    public Optional<DatasetState> find(String name) {
        return last(name).filter(state -> !state.deleted);
    }

    /** The same, or else the record of its deletion. */
    Optional<DatasetState> last(String name) {
        return Optional.ofNullable(heads.get(name)).map(Head::state);
    }

    /** As it is now. */
    public DatasetState require(String name) {
        catchUp();
        return find(name).orElseThrow(() -> new NoSuchDatasetException(name));
    }

    public List<DatasetState> all() {
        return heads.keySet().stream()
                .sorted()
                .flatMap(name -> find(name).stream())
                .toList();
    }

    boolean whole(AnalysisId owner) {
        return !damaged.contains(owner.name());
    }

    /** False if another change took its place. */
    boolean claim(DatasetState state) {
        // A key of its own, so that compaction can never put the loser in the winner's place.
        String key = state.owner().version(state.sequence).key(UUID.randomUUID().toString());
        claims.put(key, false);
        try {
            sender.send(Topic.DATASETS, 0, key, new DatasetRecord(state.definition.name(), state.toJson()))
                    .block();
            catchUp();
            return claims.getOrDefault(key, false);
        } finally {
            claims.remove(key);
        }
    }

    void eraseSpent() {
        Flux.fromIterable(List.copyOf(spent))
                .flatMap(key -> sender.erase(Topic.DATASETS, 0, key))
                .then()
                .block();
    }

    @PreDestroy
    @Override
    public void close() {
        tail.close();
    }
}
