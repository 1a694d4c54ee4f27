package tauflow.cli.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import tauflow.cli.output.Outcomes;
import tauflow.cli.output.OutputOptions;
import tauflow.cli.terminal.ProgressLine;
import tauflow.messaging.UnreachableException;
import tauflow.results.Json;
import tauflow.results.State;
import tauflow.service.http.ApiClient;

/** Follows an analysis on a server to its end. */
final class Watcher {
    private static final Duration RECONNECT = Duration.ofSeconds(1);
    private static final int RECONNECTS = 60;

    private final ApiClient client;
    private final String name;

    Watcher(ApiClient client, String name) {
        this.client = client;
        this.name = name;
    }

    /** @param version the one to wait for, or empty for whichever is latest */
    void deliver(OptionalInt version, OutputOptions output) {
        ObjectNode summary = await(version);
        Outcomes.requireComplete(summary);
        output.deliver(summary, () -> client.draws(name, summary.path("version").asInt()));
    }

    private ObjectNode await(OptionalInt version) {
        // A server that was never there fails at once; one that goes away in mid-run gets a minute to return.
        int triesLeft = 0;
        try (ProgressLine progress = new ProgressLine()) {
            while (true) {
                try (Stream<ObjectNode> events = client.events(name)) {
                    for (Iterator<ObjectNode> next = events.iterator(); next.hasNext(); ) {
                        triesLeft = RECONNECTS;
                        ObjectNode summary = next.next();
                        if (version.isPresent() && summary.path("version").asInt() != version.getAsInt()) {
                            summary = client.version(name, version.getAsInt()).orThrow();
                        }
                        if (!summary.path("state").asText().equals(State.RUNNING.label())) {
                            return summary;
                        }
                        show(progress, summary);
                    }
                } catch (UnreachableException | UncheckedIOException lost) {
                    if (triesLeft-- == 0) {
                        throw lost;
                    }
                    LockSupport.parkNanos(RECONNECT.toNanos());
                }
            }
        }
    }

    private static void show(ProgressLine progress, JsonNode summary) {
        progress.show(
                summary.at("/progress/burn_in").asDouble(),
                summary.path("draws").asInt(),
                summary.path("draws_planned").asInt(),
                Json.number(summary.at("/tau/mean")),
                Json.number(summary.at("/tau/lower")),
                Json.number(summary.at("/tau/upper")));
    }
}
