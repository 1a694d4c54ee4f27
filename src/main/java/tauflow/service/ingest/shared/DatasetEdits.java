package tauflow.service.ingest.shared;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import tauflow.api.Internal;
import tauflow.cohort.merge.ForgottenPeople;
import tauflow.dataset.Batch;
import tauflow.dataset.DatasetDefinition;
import tauflow.error.UsageException;
import tauflow.service.ServerDuty;
import tauflow.service.board.Action;

/** The ways in which a user changes a shared dataset. Every method blocks. */
@Internal
@Singleton
@Requires(env = "ingest")
@Requires(env = ServerDuty.SERVER)
public final class DatasetEdits {
    private static final int MOST_DATASETS = 100;

    private final DatasetLog log;
    private final DatasetStore store;

    DatasetEdits(DatasetLog log, DatasetStore store) {
        this.log = log;
        this.store = store;
    }

    /**
     * What a change did.
     *
     * @param moved whether it moved the position
     * @param file the name of the file that was sent or taken back
     */
    public record Result(int position, boolean moved, String file, Batch.Counts counts, List<String> warnings) {}

    /** Makes a dataset, or gives one further tables or other topics. */
    public Result define(DatasetDefinition definition, String sender) {
        log.catchUp();
        while (log.find(definition.name()).isEmpty()) {
            if (log.all().size() >= MOST_DATASETS) {
                throw new UsageException(
                        "The server has its limit of " + MOST_DATASETS + " datasets. Delete one first.");
            }
            DatasetState state = new DatasetState();
            state.generation = log.last(definition.name())
                    .map(last -> last.generation + (last.deleted ? 1 : 0))
                    .orElse(0);
            state.rewrittenAt = System.currentTimeMillis();
            redefine(state, definition, sender, 0);
            if (log.claim(state)) {
                return new Result(state.position, true, "", Batch.Counts.NONE, List.of());
            }
        }
        return store.change(definition.name(), draft -> {
            boolean differs = !draft.state.definition.equals(definition);
            int removed = differs ? dropChangedTables(draft, definition) : 0;
            if (differs) {
                redefine(draft.state, definition, sender, removed);
            }
            return new Result(draft.state.position, differs, "", new Batch.Counts(0, 0, removed), List.of());
        });
    }

    private static void redefine(DatasetState state, DatasetDefinition definition, String sender, int removed) {
        state.definition = definition;
        definition.tables().forEach(table -> state.tables.putIfAbsent(table.name(), new TableState()));
        state.catchingUp = !definition.topics().isEmpty();
        state.stopped = "";
        state.advance(Action.CREATE, "", sender, new Batch.Counts(0, 0, removed));
    }

    /** A topic's rows can be read again, but uploaded ones would be lost. Returns how many rows go. */
    private static int dropChangedTables(Draft draft, DatasetDefinition next) {
        DatasetState state = draft.state;
        if (!state.definition.id().equals(next.id()) && (state.totals.added() > 0 || !state.forgotten.isEmpty())) {
            throw new UsageException("The id of a dataset that has had rows cannot change. Make another dataset.");
        }
        int removed = 0;
        for (DatasetDefinition.TableDefinition table : state.definition.tables()) {
            if (!next.tables().contains(table)) {
                if (table.topic() == null && state.table(table.name()).rows > 0) {
                    throw new UsageException(
                            "The table " + table.name()
                                    + " has uploaded rows, so it must stay as it is defined. To change it, first empty it with dataset put --replace and a file that has only a header.");
                }
                removed += empty(draft, table.name());
                state.tables.remove(table.name());
                state.undo = state.undo != null && state.undo.table().equals(table.name()) ? null : state.undo;
            }
        }
        return removed;
    }

    private static int empty(Draft draft, String table) {
        Batch batch = draft.batch(table);
        batch.reset();
        draft.add(batch);
        return batch.counts().removed();
    }

    /**
     * Adds or replaces rows by key.
     *
     * @param filler puts the rows in a batch, and returns warnings
     */
    public Result put(
            String name,
            String table,
            String file,
            String sender,
            boolean dryRun,
            BiFunction<Batch, DatasetDefinition, List<String>> filler) {
        return store.change(name, draft -> {
            DatasetState state = draft.state;
            Batch batch = draft.batch(table);
            if (batch.table().topic() != null) {
                throw new UsageException("The table " + table + " is fed by the topic "
                        + batch.table().topic() + ", so it takes no upload. Write the rows there.");
            }
            List<String> warnings = new ArrayList<>(filler.apply(batch, state.definition));
            if (batch.leftOut() > 0) {
                warnings.add(ForgottenPeople.leftOut(batch.leftOut()));
            }
            boolean moved = !dryRun && draft.add(batch);
            if (moved) {
                state.advance(Action.PUT, file, sender, batch.counts());
                state.undo = new DatasetState.Upload(
                        state.position,
                        table,
                        file,
                        batch.inverse().stream().map(draft::stage).toList());
            }
            return new Result(state.position, moved, file, batch.counts(), warnings);
        });
    }

    /** Takes back the last upload. Empty if there is none, or if it is not at the given position. */
    public Optional<Result> undo(String name, String sender, OptionalInt position) {
        return store.change(name, draft -> {
            DatasetState state = draft.state;
            DatasetState.Upload last = state.undo;
            if (last == null || position.orElse(last.position()) != last.position()) {
                return Optional.empty();
            }
            Batch batch = draft.batch(last.table());
            last.inverse().forEach(segment -> batch.restore(draft.read(segment.label())));
            draft.add(batch);
            state.advance(Action.UNDO, last.file(), sender, batch.counts());
            state.undo = null;
            state.undone = new DatasetState.Undone(last.position(), state.position);
            return Optional.of(new Result(state.position, true, last.file(), batch.counts(), List.of()));
        });
    }

    /** Removes people from every table, from the segments' past, and from what undo would bring back. */
    public Result forget(String name, List<String> typed, String sender, boolean allowAbsent) {
        return store.change(name, draft -> {
            DatasetState state = draft.state;
            DatasetDefinition definition = state.definition;
            List<String> ids = typed.stream()
                    .map(id -> ForgottenPeople.identity(id, definition.id().size()))
                    .toList();
            Set<String> fresh =
                    ids.stream().filter(id -> !draft.forgotten.contains(id)).collect(Collectors.toSet());
            if (fresh.isEmpty()) {
                return new Result(state.position, false, "", Batch.Counts.NONE, List.of());
            }
            DatasetState.Upload last = state.undo;
            List<byte[]> inverse = last == null
                    ? List.of()
                    : last.inverse().stream()
                            .map(segment -> draft.read(segment.label()))
                            .toList();
            if (!allowAbsent) {
                draft.forgotten.requireKnown(ids, draft.rows.present(definition, fresh, inverse), definition.id());
            }
            fresh.forEach(draft.forgotten::add);
            state.forgotten = draft.stage(draft.forgotten.toBytes());
            state.undo = last == null
                    ? null
                    : new DatasetState.Upload(
                            last.position(),
                            last.table(),
                            last.file(),
                            inverse.stream()
                                    .map(segment ->
                                            draft.stage(draft.rows.without(definition, segment, fresh::contains)))
                                    .toList());
            Batch.Counts counts = new Batch.Counts(0, 0, draft.rewrite(fresh::contains));
            state.advance(Action.FORGET, "", sender, counts);
            state.forgottenAt = state.position;
            return new Result(state.position, true, "", counts, List.of());
        });
    }

    /** Empties a table, so that its topic is read again from the beginning. */
    public Result replay(String name, String table, String sender) {
        return store.change(name, draft -> {
            if (draft.state.definition.table(table).topic() == null) {
                throw new UsageException("The table " + table + " has no topic to read again.");
            }
            Batch.Counts counts = new Batch.Counts(0, 0, empty(draft, table));
            draft.state.tables.put(table, new TableState());
            draft.state.catchingUp = true;
            draft.state.stopped = "";
            draft.state.advance(Action.REPLAY, table, sender, counts);
            return new Result(draft.state.position, true, "", counts, List.of());
        });
    }

    /** It reads no rows, so it also removes a dataset whose rows are damaged or too many to load. */
    public void delete(String name) {
        DatasetState gone = new DatasetState();
        gone.definition = new DatasetDefinition(name, List.of(), List.of());
        gone.deleted = true;
        do {
            DatasetState state = log.require(name);
            gone.generation = state.generation;
            gone.sequence = state.sequence + 1;
        } while (!log.claim(gone));
    }
}
