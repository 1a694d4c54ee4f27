package tauflow.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import tauflow.analysis.Analysis;
import tauflow.results.Json;
import tauflow.results.SummaryJson;
import tauflow.service.http.ApiClient;
import tauflow.service.http.DatasetClient;
import tauflow.service.http.DatasetView;
import tauflow.service.http.UploadFlags;

/** A test's view of one analysis on a shared dataset. */
public record Follower(ApiClient client, String dataset, String name) {
    public DatasetClient datasets() {
        return new DatasetClient(client);
    }

    public ApiClient.Reply submit(Analysis analysis) {
        ObjectNode settings = Json.parse(analysis.toUnsettledJson()).put("dataset", dataset);
        return client.submit(name, settings.toString(), List.of(), new UploadFlags(false, false));
    }

    public ApiClient.Reply put(String table, Path file, boolean replace) {
        return datasets().put(dataset, table, ApiClient.DataFile.of(file), new UploadFlags(false, false, replace));
    }

    public DatasetView view() {
        return SummaryJson.bind(datasets().show(dataset).orThrow(), DatasetView.class);
    }

    public DatasetView caughtUp() {
        return await(view -> view.waiting() == null
                && view.tables().values().stream()
                        .allMatch(table -> Long.valueOf(0).equals(table.lag())));
    }

    public DatasetView await(Predicate<DatasetView> condition) {
        AtomicReference<DatasetView> last = new AtomicReference<>();
        try {
            Await.until(() -> condition.test(last.updateAndGet(earlier -> view())));
        } catch (AssertionError never) {
            throw new AssertionError("it stayed as " + last.get(), never);
        }
        return last.get();
    }

    /** How the analysis stands once it has looked at all that was sent, and its latest version has ended. */
    public DatasetView.Follower settled() {
        caughtUp();
        return own(await(view -> own(view).position() == view.position()
                && !Set.of("queued", "running").contains(own(view).state())));
    }

    private DatasetView.Follower own(DatasetView view) {
        return view.analyses().stream()
                .filter(follower -> follower.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    public ObjectNode summary() {
        return client.version(name, settled().version()).orThrow();
    }

    public byte[] draws() {
        ObjectNode summary = summary();
        assertThat(summary.get("state").asText())
                .as(summary.path("error").asText())
                .isEqualTo("complete");
        return client.draws(name, summary.get("version").asInt());
    }
}
