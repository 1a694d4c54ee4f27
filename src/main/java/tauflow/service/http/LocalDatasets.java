package tauflow.service.http;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpStatus;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tauflow.dataset.Batch;
import tauflow.dataset.DatasetDefinition;
import tauflow.dataset.TableUpload;
import tauflow.error.UsageException;
import tauflow.messaging.Cluster;
import tauflow.results.SummaryJson;
import tauflow.service.board.Registry;
import tauflow.service.http.AnalysisChanges.Caller;
import tauflow.service.http.ApiClient.Reply;
import tauflow.service.ingest.Origin;
import tauflow.service.ingest.SharedDatasets;
import tauflow.service.ingest.shared.DatasetEdits;
import tauflow.service.ingest.shared.DatasetLog;
import tauflow.service.ingest.shared.DatasetState;
import tauflow.service.ingest.shared.Feeds;

/** Takes requests about shared datasets through this process's ingest role. */
@Singleton
@Requires(env = "ingest")
final class LocalDatasets implements DatasetChanges {
    private static final Logger LOG = LoggerFactory.getLogger(LocalDatasets.class);

    private final SharedDatasets datasets;
    private final DatasetLog log;
    private final Feeds feeds;
    private final Registry registry;
    private final Cluster cluster;

    LocalDatasets(SharedDatasets datasets, DatasetLog log, Feeds feeds, Registry registry, Cluster cluster) {
        this.datasets = datasets;
        this.log = log;
        this.feeds = feeds;
        this.registry = registry;
        this.cluster = cluster;
    }

    boolean exists(String name) {
        log.catchUp();
        return log.find(name).isPresent();
    }

    @Override
    public Reply list(Caller caller) {
        log.catchUp();
        return ok(Map.of(
                "datasets",
                log.all().stream()
                        .map(state -> state.definition().name())
                        .filter(name -> caller.may(false, name))
                        .toList()));
    }

    @Override
    public Reply show(String name, Caller caller) {
        DatasetState state = log.require(name);
        return ok(DatasetView.of(state, feeds.lag(state), followers(name)));
    }

    @Override
    public Reply define(String name, String text, Caller caller) {
        DatasetDefinition definition = DatasetDefinition.parse(text);
        if (!definition.name().equals(name)) {
            throw new UsageException(
                    "the route is for the dataset " + name + ", but the file defines " + definition.name());
        }
        log.catchUp();
        // Otherwise a token could read another dataset's topic into its own.
        if (caller.token().isPresent()
                && !log.find(name)
                        .map(state -> state.definition().topics())
                        .orElse(List.of())
                        .containsAll(definition.topics())) {
            throw new ForbiddenException("only the server's write token may give a dataset a topic");
        }
        DatasetEdits.Result result = datasets.define(definition, caller.sender());
        return changed(
                name,
                result,
                false,
                "The dataset " + name + (result.moved() ? " is defined." : " was already so defined."),
                null);
    }

    @Override
    public Reply put(String name, String table, ApiClient.DataFile data, UploadFlags flags, Caller caller) {
        log.require(name).definition().table(table);
        TableUpload upload = new TableUpload(data.path(), data.name());
        DatasetEdits.Result result = datasets.put(
                name,
                table,
                new Origin(data.name(), caller.sender()),
                flags.dryRun(),
                (batch, definition) -> upload.into(batch, definition, flags.replace(), flags.allowBlanks()));
        return changed(
                name,
                result,
                flags.dryRun(),
                flags.dryRun()
                        ? "Nothing was stored."
                        : result.moved()
                                ? "The rows are in the table " + table + "."
                                : "That changes nothing in the table " + table + ".",
                null);
    }

    @Override
    public Reply replay(String name, String table, Caller caller) {
        return changed(
                name,
                datasets.replay(name, table, caller.sender()),
                false,
                "The table " + table + " is emptied, and its topic will be read from the beginning.",
                null);
    }

    @Override
    public Reply undo(String name, OptionalInt position, Caller caller) {
        DatasetEdits.Result result = datasets.undo(name, caller.sender(), position);
        return changed(name, result, false, "The upload of " + result.file() + " is taken back.", null);
    }

    @Override
    public Reply forget(String name, ForgetRequest request, Caller caller) {
        DatasetEdits.Result result = datasets.forget(name, request.ids(), caller.sender(), request.allowAbsent());
        return changed(
                name,
                result,
                false,
                request.inWords(),
                Receipt.Erasure.ofPeople(
                        result.counts().removed(), cluster.erasureTime(), sourceTopics(log.require(name))));
    }

    @Override
    public Reply delete(String name, Caller caller) {
        List<String> kept = sourceTopics(log.require(name));
        datasets.delete(name);
        LOG.info("the dataset {} deleted", name);
        return ok(new DatasetReceipt(
                name,
                null,
                "deleted",
                "The dataset " + name + " is deleted.",
                null,
                List.of(),
                List.of(),
                Receipt.Erasure.of(
                        "every table's rows, and the hashes of forgotten ids", cluster.erasureTime(), kept)));
    }

    private static List<String> sourceTopics(DatasetState state) {
        return state.definition().topics().stream()
                .map(topic -> "the source topic " + topic)
                .toList();
    }

    private Reply changed(
            String name,
            DatasetEdits.Result result,
            boolean dryRun,
            String message,
            Receipt.@Nullable Erasure erasure) {
        Batch.Counts counts = result.counts();
        String state = dryRun ? Receipt.DRY_RUN : result.moved() ? "stored" : "unchanged";
        LOG.info("the dataset {} position {} {}", name, result.position(), state);
        return ok(new DatasetReceipt(
                name,
                result.position(),
                state,
                message,
                new DatasetReceipt.Rows(counts.added(), counts.changed(), counts.removed()),
                result.warnings(),
                followers(name),
                erasure));
    }

    private List<DatasetView.Follower> followers(String name) {
        registry.catchUp().block();
        return registry.following(name).stream()
                .flatMap(analysis -> registry.head(analysis).stream())
                .map(DatasetView.Follower::of)
                .toList();
    }

    private static Reply ok(Object body) {
        return new Reply(HttpStatus.OK.getCode(), SummaryJson.tree(body));
    }
}
