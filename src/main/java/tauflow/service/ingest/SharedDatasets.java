package tauflow.service.ingest;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.dataset.Batch;
import tauflow.dataset.DatasetDefinition;
import tauflow.service.ServerDuty;
import tauflow.service.board.Registry;
import tauflow.service.ingest.shared.DatasetEdits;
import tauflow.service.ingest.shared.DatasetLog;
import tauflow.service.ingest.shared.DatasetStore;
import tauflow.service.ingest.shared.Feeds;

/** What users can do to shared datasets, with what follows for their analyses. Every method blocks. */
@Internal
@Singleton
@Requires(env = "ingest")
@Requires(env = ServerDuty.SERVER)
public final class SharedDatasets {
    private final Registry registry;
    private final DatasetLog log;
    private final DatasetEdits edits;
    private final DatasetStore store;
    private final Feeds feeds;
    private final SharedAnalyses analyses;
    private final Retention retention;

    SharedDatasets(
            Registry registry,
            DatasetLog log,
            DatasetEdits edits,
            DatasetStore store,
            Feeds feeds,
            SharedAnalyses analyses,
            Retention retention) {
        this.registry = registry;
        this.log = log;
        this.edits = edits;
        this.store = store;
        this.feeds = feeds;
        this.analyses = analyses;
        this.retention = retention;
    }

    public DatasetEdits.Result define(DatasetDefinition definition, String sender) {
        registry.catchUp().block();
        if (registry.head(definition.name())
                .filter(head ->
                        !head.latest().shared() || !head.latest().dataset().equals(definition.name()))
                .isPresent()) {
            throw new ConflictException(
                    "the analysis " + definition.name() + " has that name and other data; choose another name");
        }
        feeds.admit(definition);
        registry.following(definition.name())
                .forEach(name -> registry.latest(name)
                        .ifPresent(latest -> definition.admit(latest.analysis().rules())));
        List<String> warnings = feeds.createMissing(definition);
        DatasetEdits.Result result = edits.define(definition, sender);
        return new DatasetEdits.Result(result.position(), result.moved(), result.file(), result.counts(), warnings);
    }

    public DatasetEdits.Result put(
            String name,
            String table,
            Origin origin,
            boolean dryRun,
            BiFunction<Batch, DatasetDefinition, List<String>> filler) {
        return refreshed(name, edits.put(name, table, origin.file(), origin.sender(), dryRun, filler));
    }

    public DatasetEdits.Result undo(String name, String sender, OptionalInt position) {
        return refreshed(
                name,
                edits.undo(name, sender, position)
                        .orElseThrow(
                                () -> new ConflictException(
                                        "the dataset " + name
                                                + " has no such upload to take back: undo reaches only the last one, once, and nothing that came from a topic")));
    }

    /** Returns once their rows, and all that was made from them, have tombstones. The follower finishes it after a crash. */
    public DatasetEdits.Result forget(String name, List<String> ids, String sender, boolean allowAbsent) {
        DatasetEdits.Result result = edits.forget(name, ids, sender, allowAbsent);
        store.sweep();
        registry.catchUp().block();
        analyses.refresh(log.require(name), false);
        retention.sweep(registry.following(name)::contains).block();
        return result;
    }

    public DatasetEdits.Result replay(String name, String table, String sender) {
        return edits.replay(name, table, sender);
    }

    public void delete(String name) {
        log.require(name);
        registry.catchUp().block();
        List<String> users = registry.following(name);
        if (!users.isEmpty()) {
            throw new ConflictException("the dataset " + name + " is used by " + Text.list(users, "and") + "; delete "
                    + (users.size() == 1 ? "that analysis" : "those analyses") + " first");
        }
        edits.delete(name);
        store.sweep();
    }

    /** So that an idle analysis has its version by the time of the reply. */
    private DatasetEdits.Result refreshed(String name, DatasetEdits.Result result) {
        if (result.moved()) {
            registry.catchUp().block();
            analyses.refresh(log.require(name), false);
        }
        return result;
    }
}
