package tauflow.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.Connection;
import tauflow.results.Json;
import tauflow.results.State;
import tauflow.results.SummaryJson;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;
import tauflow.service.http.ApiClient;

/** Services in the test's own JVM, with an HTTP server on loopback. */
public final class Served implements AutoCloseable {
    /** Only a guard against hanging: no test asserts how long anything takes. */
    public static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Services services;

    public Served(Connection connection, Set<Role> roles, Options options, HttpSettings http) {
        this(connection, roles, options, http, FeedPolicy.ANY_TOPIC);
    }

    public Served(Connection connection, Set<Role> roles, Options options, HttpSettings http, FeedPolicy feeds) {
        services = new Services(roles, options, http, feeds);
        services.connect(connection);
    }

    /** Every role, on topics of its own. */
    public static Served all() {
        return of(TestKafka.fresh(1), Role.values());
    }

    public static Served of(Connection connection, Role... roles) {
        return new Served(connection, EnumSet.copyOf(List.of(roles)), Options.of(2, true), HttpSettings.local(0));
    }

    public String url() {
        return services.url();
    }

    public List<String> warnings() {
        return services.warnings();
    }

    public ApiClient client() {
        return new ApiClient(URI.create(url()), Optional.empty());
    }

    public <T> T bean(Class<T> type) {
        return services.bean(type);
    }

    public Stage<?> stage(Role role) {
        return services.stages().stream()
                .filter(stage -> stage.role() == role)
                .findFirst()
                .orElseThrow();
    }

    public long count(Counters.Count count) {
        return bean(Counters.class).get(count);
    }

    /** Runs some steps while no version can advance, on a machine of any speed. */
    public void whileWorkersAreHeld(int threads, Runnable steps) {
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        Semaphore held = new Semaphore(0);
        for (int k = 0; k < threads; k++) {
            bean(Workers.class)
                    .run(new AnalysisId("holder", 0), () -> {
                        held.release();
                        // Not join, for which the pool would start another thread.
                        while (!release.isDone()) {
                            LockSupport.parkNanos(10_000_000);
                        }
                        return true;
                    })
                    .subscribe();
        }
        held.acquireUninterruptibly(threads);
        try {
            steps.run();
        } finally {
            release.complete(true);
        }
    }

    /** The body of a GET. */
    public String get(String path) {
        return HttpClient.newHttpClient()
                .sendAsync(
                        HttpRequest.newBuilder(URI.create(url() + path)).build(), HttpResponse.BodyHandlers.ofString())
                .join()
                .body();
    }

    /** Uploads an analysis file with its data, and returns the reply. */
    public ObjectNode submit(Path analysisFile, String... overrides) {
        Analysis analysis = AnalysisFile.read(analysisFile, List.of(overrides));
        return client().submit(analysis.name(), analysis.toUnsettledJson(), ApiClient.DataFile.of(analysis.data()))
                .orThrow();
    }

    /** The final summary of the version that an upload's reply names. */
    public ObjectNode finished(JsonNode reply) {
        return Json.parse(SummaryJson.write(
                await(reply, version -> version.state() != State.RUNNING).summary()));
    }

    /** The same, for one that must not stop short. */
    public ObjectNode complete(JsonNode reply) {
        ObjectNode summary = finished(reply);
        assertThat(summary.get("state").asText())
                .as(summary.path("error").asText())
                .isEqualTo("complete");
        return summary;
    }

    public Version await(JsonNode reply, Predicate<Version> condition) {
        Registry registry = bean(Registry.class);
        String name = reply.get("name").asText();
        registry.catchUp().retryWhen(Stage.UNTIL_REACHABLE).block(PATIENCE);
        Version version = registry.version(name, reply.get("version").asInt()).orElseThrow();
        registry.when(name, () -> condition.test(version)).block(PATIENCE);
        return version;
    }

    @Override
    public void close() {
        services.close();
    }
}
