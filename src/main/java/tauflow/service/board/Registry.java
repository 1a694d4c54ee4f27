package tauflow.service.board;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import tauflow.api.Internal;
import tauflow.avro.Notice;
import tauflow.avro.Revision;
import tauflow.avro.RevisionKind;
import tauflow.avro.Summary;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Cluster;
import tauflow.messaging.Tail;
import tauflow.messaging.Topic;
import tauflow.messaging.UnreachableException;
import tauflow.messaging.VersionId;
import tauflow.results.State;

/**
 * Every analysis and where it stands, rebuilt from the public topics. Each process has one, and all come to the same
 * view, also after compaction.
 */
@Singleton
@Internal
public final class Registry implements AutoCloseable {
    public static final List<Topic<?>> TOPICS = List.of(Topic.ANALYSES, Topic.SUMMARIES, Topic.NOTICES);

    private static final Logger LOG = LoggerFactory.getLogger(Registry.class);

    private final Cluster cluster;
    private final BlobStore blobs;
    private final Map<String, Integer> generations = new HashMap<>();
    private final Map<AnalysisId, AnalysisState> analyses = new HashMap<>();
    private final Set<String> withUnreadEvents = new HashSet<>();
    private final Map<String, Claim> claims = new ConcurrentHashMap<>();
    private final Sinks.Many<String> changes = Sinks.many().multicast().directBestEffort();
    private final Tail tail;
    private final Mono<Void> loaded;
    private volatile boolean ready;

    Registry(Cluster cluster, BlobStore blobs) {
        this.blobs = blobs;
        this.cluster = cluster;
        tail = new Tail(cluster, TOPICS, this::take);
        loaded = tail.catchUp()
                .retryWhen(UnreachableException.RETRY)
                .doOnSuccess(none -> ready = true)
                .cache();
        loaded.subscribe();
    }

    /** Completes once the registry has read what the topics held when this process started. */
    public Mono<Void> loaded() {
        return loaded;
    }

    public boolean ready() {
        return ready;
    }

    /** Completes once the registry has read what the topics hold now. */
    public Mono<Void> catchUp() {
        return tail.catchUp();
    }

    /** The name of each analysis as it changes, on the registry's own thread. A subscriber must not hold it up. */
    public Flux<String> changes() {
        return changes.asFlux();
    }

    /** Emits when a test first passes, trying it now and whenever the analysis changes. */
    public Mono<Void> when(String name, BooleanSupplier test) {
        return Flux.merge(changes().onBackpressureLatest().filter(name::equals), Mono.just(name))
                .filter(changed -> test.getAsBoolean())
                .next()
                .then();
    }

    /**
     * The version that a worker's record names, or nothing if it was deleted. The record may arrive before the registry
     * has read that version, or the last of its data and its start.
     */
    public Mono<Version> resolve(VersionId id) {
        Mono<Version> known = Mono.defer(() -> Mono.justOrEmpty(find(id).filter(version -> !version.queued())));
        return loaded.then(known)
                .switchIfEmpty(Mono.defer(() -> id.generation()
                                < current(id.name()).generation()
                        ? Mono.empty()
                        : catchUp().retryWhen(UnreachableException.RETRY).then(known)));
    }

    public synchronized Optional<Version> find(VersionId id) {
        return version(id.name(), id.version()).filter(version -> version.id().equals(id));
    }

    public synchronized Optional<Version> version(String name, int version) {
        return state(name).map(state -> state.versions.get(version));
    }

    public synchronized Optional<Version> latest(String name) {
        return head(name).map(DatasetHead::latest);
    }

    public synchronized Optional<DatasetHead> head(String name) {
        return state(name).flatMap(AnalysisState::head);
    }

    /** The newest complete version before a number. */
    public synchronized Optional<Version> completeBefore(String name, int version) {
        return state(name).flatMap(state -> state.completeBefore(version));
    }

    /** The newest complete version. */
    public Optional<Version> answer(String name) {
        return completeBefore(name, Integer.MAX_VALUE);
    }

    /** An analysis's versions, oldest first. */
    public List<Version> versions(String name) {
        return versions(name, Integer.MAX_VALUE, Integer.MAX_VALUE);
    }

    /** The last so many versions before a number, oldest first. */
    public synchronized List<Version> versions(String name, int before, int limit) {
        Deque<Version> page = new ArrayDeque<>();
        state(name)
                .ifPresent(state -> state.versions.headMap(before, false).descendingMap().values().stream()
                        .limit(limit)
                        .forEachOrdered(page::addFirst));
        return List.copyOf(page);
    }

    public synchronized List<String> names() {
        return analyses.keySet().stream()
                .map(AnalysisId::name)
                .distinct()
                .filter(name -> head(name).isPresent())
                .sorted()
                .toList();
    }

    /** The analyses on a shared dataset. */
    public synchronized List<String> following(String dataset) {
        return names().stream()
                .filter(name -> latest(name)
                        .filter(version -> version.shared() && version.dataset().equals(dataset))
                        .isPresent())
                .toList();
    }

    /** The last version that had a cohort, unless that held someone who has since been forgotten. */
    public synchronized Optional<Version> lastWithCohort(String name) {
        int forgottenAt = head(name).map(DatasetHead::forgottenAt).orElse(0);
        return state(name)
                .flatMap(state -> state.versions.tailMap(forgottenAt, true).descendingMap().values().stream()
                        .filter(version -> !version.submission().getCohort().isEmpty())
                        .findFirst());
    }

    /** The versions for which no final summary has been published, queued ones included. */
    public synchronized List<Version> unfinished() {
        return analyses.values().stream()
                .flatMap(state -> state.unfinished().stream())
                .toList();
    }

    private Optional<AnalysisState> state(String name) {
        return Optional.ofNullable(analyses.get(current(name)));
    }

    /** The analysis that has this name now, or would if it were submitted. */
    public synchronized AnalysisId current(String name) {
        return new AnalysisId(name, generations.getOrDefault(name, 0));
    }

    /**
     * Whether a version is known to have ended or been deleted. This is false for a version that the registry has not
     * yet read.
     */
    public synchronized boolean over(VersionId id) {
        return id.generation() < current(id.name()).generation()
                || find(id).filter(version -> version.state() != State.RUNNING).isPresent();
    }

    /** False if a record of this name on the analyses topic was passed over, so that a version may be missing. */
    public synchronized boolean whole(String name) {
        return !withUnreadEvents.contains(name);
    }

    /**
     * Watches for the record with a key, to tell whether it wins the position that it claims. Call it before sending
     * that record.
     */
    public Claim follow(String key) {
        return claims.computeIfAbsent(key, Claim::new);
    }

    private void take(ConsumerRecord<String, byte[]> record) {
        if (record.value() == null) {
            return;
        }
        try {
            if (record.topic().equals(cluster.name(Topic.SUMMARIES))) {
                Summary summary = Topic.SUMMARIES.codec().decode(record.value());
                update(
                        VersionId.of(summary.getName(), summary.getGeneration(), summary.getVersion()),
                        state -> state.take(summary, rereading(record.partition(), record.offset(), record.key())));
            } else if (record.topic().equals(cluster.name(Topic.NOTICES))) {
                Notice notice = Topic.NOTICES.codec().decode(record.value());
                update(
                        VersionId.of(notice.getName(), notice.getGeneration(), notice.getVersion()),
                        state -> state.status(notice.getVersion()).take(notice));
            } else {
                Revision revision = Topic.REVISIONS.codec().decode(record.value());
                update(
                        VersionId.of(revision.getName(), revision.getGeneration(), revision.getVersion()),
                        state -> apply(record.key(), revision, state));
            }
        } catch (RuntimeException unreadable) {
            if (record.topic().equals(cluster.name(Topic.ANALYSES))) {
                synchronized (this) {
                    VersionId.ofKey(record.key()).ifPresent(id -> withUnreadEvents.add(id.name()));
                }
            }
            Tail.warnOfUnreadable(LOG, record, unreadable);
        }
    }

    private Supplier<Summary> rereading(int partition, long offset, String key) {
        return () -> requireNonNull(
                blobs.valueFrom(Topic.SUMMARIES, partition, offset, key).block());
    }

    private void update(VersionId id, Consumer<AnalysisState> change) {
        List<Version> mayHaveEnded = new ArrayList<>();
        synchronized (this) {
            if (id.generation() < current(id.name()).generation()) {
                return;
            }
            AnalysisState state = analyses.computeIfAbsent(id.analysis(), AnalysisState::new);
            mayHaveEnded.addAll(state.unfinished());
            change.accept(state);
            Optional.ofNullable(state.versions.get(id.version())).ifPresent(mayHaveEnded::add);
        }
        // Outside the lock, as ending a version runs its subscribers.
        mayHaveEnded.forEach(Version::settle);
        announce(id.name());
    }

    private void apply(@Nullable String key, Revision revision, AnalysisState state) {
        state.apply(revision);
        Claim claim = key == null ? null : claims.get(key);
        if (claim != null && state.isHead(revision)) {
            claim.won = true;
        }
        int generation = revision.getGeneration() + (revision.getKind() == RevisionKind.DELETED ? 1 : 0);
        if (generation > current(revision.getName()).generation()) {
            generations.put(revision.getName(), generation);
            analyses.keySet().removeIf(id -> id.name().equals(revision.getName()) && id.generation() < generation);
        }
    }

    private void announce(String name) {
        // It fails only if nobody is listening.
        Sinks.EmitResult unused = changes.tryEmitNext(name);
    }

    @PreDestroy
    @Override
    public void close() {
        tail.close();
    }

    public final class Claim implements AutoCloseable {
        private final String key;
        private volatile boolean won;

        private Claim(String key) {
            this.key = key;
        }

        public boolean won() {
            return won;
        }

        @Override
        public void close() {
            claims.remove(key);
        }
    }
}
