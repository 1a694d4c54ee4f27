package tauflow.service.board;

import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import tauflow.api.Internal;
import tauflow.avro.AnalysisEvent;
import tauflow.avro.Notice;
import tauflow.avro.Summary;
import tauflow.messaging.AnalysisId;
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
    private final Map<String, Integer> generations = new HashMap<>();
    private final Map<String, NavigableMap<Integer, Version>> analyses = new TreeMap<>();
    private final Map<VersionId, StatusUpdates> status = new HashMap<>();
    private final Set<String> withUnreadEvents = new HashSet<>();
    private final Sinks.Many<String> changes = Sinks.many().multicast().directBestEffort();
    private final Tail tail;
    private final Mono<Void> loaded;
    private volatile boolean ready;

    Registry(Cluster cluster) {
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

    /** The version that a record names, or nothing if it was deleted. The record may arrive before the registry has read that version. */
    public Mono<Version> resolve(VersionId id) {
        Mono<Version> known = Mono.defer(() -> Mono.justOrEmpty(find(id)));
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
        return Optional.ofNullable(analyses.get(name)).map(versions -> versions.get(version));
    }

    public synchronized Optional<Version> latest(String name) {
        return Optional.ofNullable(analyses.get(name))
                .map(versions -> versions.lastEntry().getValue());
    }

    /** An analysis's versions, oldest first. */
    public synchronized List<Version> versions(String name) {
        return List.copyOf(
                analyses.getOrDefault(name, Collections.emptyNavigableMap()).values());
    }

    public synchronized List<String> names() {
        return List.copyOf(analyses.keySet());
    }

    /** The versions for which no final summary has been published. */
    public synchronized List<Version> unfinished() {
        return analyses.values().stream()
                .flatMap(versions -> versions.values().stream())
                .filter(version -> version.state() == State.RUNNING)
                .toList();
    }

    /** The analysis that has this name now, or would if it were submitted. */
    public synchronized AnalysisId current(String name) {
        return new AnalysisId(name, generations.getOrDefault(name, 0));
    }

    /** Whether a version is known to have ended or been deleted. One that the registry has yet to hear of has not. */
    public synchronized boolean over(VersionId id) {
        return id.generation() < current(id.name()).generation()
                || find(id).filter(version -> version.state() != State.RUNNING).isPresent();
    }

    /** False if a record of this name on the analyses topic was passed over, so that a version may be missing. */
    public synchronized boolean whole(String name) {
        return !withUnreadEvents.contains(name);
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
                        updates -> updates.take(summary));
            } else if (record.topic().equals(cluster.name(Topic.NOTICES))) {
                Notice notice = Topic.NOTICES.codec().decode(record.value());
                update(
                        VersionId.of(notice.getName(), notice.getGeneration(), notice.getVersion()),
                        updates -> updates.take(notice));
            } else {
                AnalysisEvent event = Topic.ANALYSES.codec().decode(record.value());
                // Outside the lock, as ending a version runs its subscribers.
                apply(event).forEach(Runnable::run);
                announce(event.getName());
            }
        } catch (RuntimeException unreadable) {
            if (record.topic().equals(cluster.name(Topic.ANALYSES))) {
                synchronized (this) {
                    VersionId.ofKey(record.key()).ifPresent(id -> withUnreadEvents.add(id.name()));
                }
            }
            LOG.warn(
                    "the record at {}-{}@{} is passed over: {}",
                    record.topic(),
                    record.partition(),
                    record.offset(),
                    unreadable.getMessage());
        }
    }

    private void update(VersionId id, Consumer<StatusUpdates> change) {
        synchronized (this) {
            if (id.generation() < current(id.name()).generation()) {
                return;
            }
            change.accept(status.computeIfAbsent(id, absent -> new StatusUpdates()));
        }
        find(id).ifPresent(Version::settle);
        announce(id.name());
    }

    private synchronized List<Runnable> apply(AnalysisEvent event) {
        VersionId id = VersionId.of(event.getName(), event.getGeneration(), event.getVersion());
        List<Runnable> endings = new ArrayList<>();
        if (id.generation() < current(id.name()).generation()) {
            return endings;
        }
        switch (event.getKind()) {
            case SUBMITTED -> {
                if (find(id).isEmpty()) {
                    latest(id.name()).ifPresent(earlier -> endings.add(() -> earlier.stop(State.SUPERSEDED)));
                    Version version = new Version(id, event, status.computeIfAbsent(id, absent -> new StatusUpdates()));
                    analyses.computeIfAbsent(id.name(), name -> new TreeMap<>()).put(id.version(), version);
                    endings.add(version::settle);
                }
            }
            case CANCELLED -> find(id).ifPresent(version -> endings.add(() -> version.stop(State.CANCELLED)));
            case DELETED -> {
                versions(id.name()).forEach(version -> endings.add(version::delete));
                analyses.remove(id.name());
                status.keySet().removeIf(other -> other.analysis().equals(id.analysis()));
                generations.put(id.name(), id.generation() + 1);
            }
            case UNKNOWN -> {}
        }
        return endings;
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
}
