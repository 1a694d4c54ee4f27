package tauflow.service.ingest.shared;

import static java.util.Objects.requireNonNull;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.api.Internal;
import tauflow.cohort.merge.ForgottenPeople;
import tauflow.dataset.DatasetRows;
import tauflow.error.OutOfMemory;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Topic;
import tauflow.service.Counters;
import tauflow.service.Options;
import tauflow.service.ServerDuty;

/**
 * Keeps each dataset's rows on the sources topic as segments of changes, and in memory as tables. A change costs only its own
 * rows, also to another process. Every method blocks.
 */
@Internal
@Singleton
@Requires(env = "ingest")
@Requires(env = ServerDuty.SERVER)
public final class DatasetStore {
    /** Replaced and deleted rows leave the segments once they outnumber the rest, or at the latest after this. */
    private static final Duration REWRITE_EVERY = Duration.ofDays(1);

    private static final int FEW_ROWS = 10_000;

    private final DatasetLog log;
    private final BlobStore blobs;
    private final Counters counters;
    private final Duration grace;
    private final Map<String, Loaded> loaded = new ConcurrentHashMap<>();

    DatasetStore(DatasetLog log, BlobStore blobs, Counters counters, Options options) {
        this.counters = counters;
        this.log = log;
        this.blobs = blobs;
        grace = options.segmentAge();
    }

    /** Looks at a dataset as it is now. No change is made here meanwhile. */
    public <T> T read(String name, BiFunction<DatasetState, DatasetRows, T> reader) {
        return locked(name, (state, held) -> Optional.of(reader.apply(state, held.rows)));
    }

    /** Stores what an editor makes of a draft. If another process got in first, it runs again on top of that change. */
    <T> T change(String name, Function<Draft, T> editor) {
        return locked(name, (state, held) -> {
            Draft draft = new Draft(
                    state, held.rows, new ForgottenPeople(held.forgotten), label -> read(state, label), this::room);
            T result = editor.apply(draft);
            return draft.state.toJson().equals(state.toJson()) || commit(draft, held)
                    ? Optional.of(result)
                    : Optional.empty();
        });
    }

    private <T> T locked(String name, BiFunction<DatasetState, Loaded, Optional<T>> work) {
        log.require(name);
        Loaded held = loaded.computeIfAbsent(name, absent -> new Loaded());
        synchronized (held) {
            Optional<T> result = Optional.empty();
            while (result.isEmpty()) {
                DatasetState state = log.find(name).orElseThrow(() -> new NoSuchDatasetException(name));
                try {
                    result = OutOfMemory.refusing(() -> work.apply(state, load(state, held)));
                } catch (IllegalStateException missing) {
                    // Another process may have replaced the segment that it was about to read.
                    if (!log.require(name).isAfter(state)) {
                        throw missing;
                    }
                }
            }
            return result.get();
        }
    }

    /** Segments that were joined hold changes that are already applied, and applying those again does no harm. */
    private Loaded load(DatasetState state, Loaded held) {
        DatasetState known = held.begin(state);
        int same = 0;
        while (known != null
                && same < Math.min(known.segments.size(), state.segments.size())
                && known.segments.get(same).equals(state.segments.get(same))) {
            same++;
        }
        state.segments.stream().skip(same).forEach(segment -> held.rows.apply(read(state, segment.label())));
        if (known == null || !known.forgotten.equals(state.forgotten)) {
            held.forgotten = state.forgotten.isEmpty() ? new byte[0] : read(state, state.forgotten);
        }
        held.end(state);
        return held;
    }

    private boolean commit(Draft draft, Loaded held) {
        DatasetState state = draft.state;
        state.sequence++;
        draft.blobs.keySet().retainAll(state.labels());
        Mono<Void> storing = Flux.fromIterable(draft.blobs.entrySet())
                .flatMap(
                        blob -> blobs.put(
                                Topic.SOURCES, state.owner().version(state.sequence), blob.getKey(), blob.getValue()),
                        2)
                .then();
        Instant begun = Instant.now();
        storing.block();
        if (!log.claim(state)) {
            return false;
        }
        if (begun.plus(grace.dividedBy(2)).isBefore(Instant.now())) {
            // If it was this slow, a sweep may have taken the first chunks for abandoned.
            storing.block();
        }
        held.begin(state);
        draft.additions.forEach(segment -> held.rows.apply(segment.bytes()));
        held.forgotten = draft.blobs.getOrDefault(state.forgotten, held.forgotten);
        held.end(state);
        return true;
    }

    private byte[] read(DatasetState state, String label) {
        byte[] bytes = requireNonNull(
                blobs.require(Topic.SOURCES, state.owner(), label).block());
        counters.add(Counters.Count.DATASET_BYTES_READ, bytes.length);
        return bytes;
    }

    private long room() {
        return Runtime.getRuntime().maxMemory() / 2
                - loaded.values().stream().mapToLong(held -> held.bytes).sum();
    }

    /** Stores a dataset anew if its segments hold many, or old, rows that were replaced or deleted. */
    public void dropOldRows(String name) {
        if (log.find(name).filter(DatasetStore::hasOldRows).isPresent()) {
            change(name, draft -> hasOldRows(draft.state) ? draft.rewrite(null) : 0);
        }
    }

    private static boolean hasOldRows(DatasetState state) {
        long live =
                state.tables.values().stream().mapToLong(table -> table.rows).sum();
        long old = state.segments.stream().mapToLong(DatasetState.Stored::rows).sum() - live;
        return old > live + FEW_ROWS
                || (old > 0 && System.currentTimeMillis() - state.rewrittenAt > REWRITE_EVERY.toMillis());
    }

    /** Erases what no dataset needs. It remembers nothing, so the next finishes one that a crash cut short. */
    public void sweep() {
        log.catchUp();
        loaded.keySet().removeIf(name -> log.find(name).isEmpty());
        Instant abandoned = Instant.now().minus(grace);
        Map<AnalysisId, Predicate<BlobStore.Listed>> tests = new HashMap<>();
        blobs.sweep(
                        Topic.SOURCES,
                        chunk -> chunk.analysis().name().startsWith(DatasetState.OWNER)
                                && tests.computeIfAbsent(chunk.analysis(), owner -> unneeded(owner, abandoned))
                                        .test(chunk))
                .block();
        log.eraseSpent();
    }

    private Predicate<BlobStore.Listed> unneeded(AnalysisId owner, Instant abandoned) {
        DatasetState state =
                log.last(owner.name().substring(DatasetState.OWNER.length())).orElse(null);
        if (state == null || state.generation < owner.generation() || !log.whole(owner)) {
            return chunk -> false;
        }
        if (state.deleted || state.generation > owner.generation()) {
            return chunk -> true;
        }
        Set<String> needed = state.labels();
        // A later sequence number than the dataset's belongs to a change that may still be under way.
        return chunk -> !needed.contains(chunk.label())
                && Draft.sequenceOf(chunk.label())
                        .filter(stored ->
                                stored <= state.sequence || chunk.writtenAt().isBefore(abandoned))
                        .isPresent();
    }

    /** A dataset in memory. Its own lock guards it. */
    private static final class Loaded {
        DatasetRows rows = new DatasetRows();
        byte[] forgotten = {};
        volatile long bytes;

        /** What the rows are of; null while they are between two states. */
        private @Nullable DatasetState state;

        /** Returns the state that the rows are of, or else drops them if they cannot be brought to the next. */
        @Nullable
        DatasetState begin(DatasetState next) {
            DatasetState known = state;
            state = null;
            if (known != null && known.generation == next.generation && known.rewrittenAt == next.rewrittenAt) {
                return known;
            }
            rows = new DatasetRows();
            return null;
        }

        void end(DatasetState reached) {
            state = reached;
            bytes = rows.bytes();
        }
    }
}
