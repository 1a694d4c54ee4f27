package tauflow.cli.server;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import tauflow.cli.output.Outcomes;
import tauflow.cli.output.OutputOptions;
import tauflow.cli.terminal.ProgressLine;
import tauflow.cohort.Text;
import tauflow.messaging.UnreachableException;
import tauflow.results.AnalysisSummary;
import tauflow.results.Findings;
import tauflow.results.Provenance;
import tauflow.results.State;
import tauflow.results.SummaryJson;
import tauflow.service.http.ApiClient;
import tauflow.service.http.DatasetClient;
import tauflow.service.http.DatasetView;
import tauflow.summary.Estimate;

/** Follows an analysis on a server to its end. */
final class Watcher {
    private static final Duration RECONNECT = Duration.ofSeconds(1);
    private static final int RECONNECTS = 60;
    private static final Duration DATASET_POLL = Duration.ofMillis(500);
    private static final int PATIENT_TRIES = 4;

    private final ApiClient client;
    private final String name;

    Watcher(ApiClient client, String name) {
        this.client = client;
        this.name = name;
    }

    /** @param version the one to wait for, or empty for the one that is latest now, or any that supersedes it */
    void deliver(OptionalInt version, OutputOptions output) {
        if (version.isEmpty()) {
            awaitDataset();
        }
        AnalysisSummary summary = await(version);
        Outcomes.requireComplete(summary);
        Optional.ofNullable(summary.provenance())
                .map(Provenance::changes)
                .filter(changes -> changes.sinceVersion() != null)
                .ifPresent(changes -> System.err.println("Since version " + changes.sinceVersion() + ": "
                        + (changes.newSettings() ? "new settings; " : "")
                        + changes.counts().inWords() + "."
                        + (changes.tauMovedSds() == null
                                ? ""
                                : String.format(
                                        Locale.ROOT,
                                        " The effect moved by %+.2f posterior sds.",
                                        changes.tauMovedSds()))));
        output.deliver(summary, () -> client.draws(name, summary.version()), null);
    }

    /** Waits until the analysis has looked at all that its shared dataset had been sent, and says why if that makes no version. */
    private void awaitDataset() {
        String dataset =
                client.latest(name).orThrow().at("/provenance/settings/dataset").asText();
        int awaited = Integer.MAX_VALUE;
        for (int tries = 0; !dataset.isEmpty(); tries++) {
            DatasetView view =
                    SummaryJson.bind(new DatasetClient(client).show(dataset).orThrow(), DatasetView.class);
            boolean lagging =
                    view.tables().values().stream().anyMatch(table -> requireNonNullElse(table.lag(), 0L) > 0);
            awaited = Math.min(awaited, view.position() + (lagging ? 1 : 0));
            Optional<DatasetView.Follower> own = view.analyses().stream()
                    .filter(follower -> follower.name().equals(name))
                    .findFirst();
            if (view.stopped()) {
                System.err.println("Warning: " + Text.safe(String.valueOf(view.waiting())));
                return;
            }
            if (own.isEmpty() || (own.get().position() >= awaited && view.waiting() == null)) {
                own.map(DatasetView.Follower::note).ifPresent(note -> System.err.println(Text.safe(note)));
                return;
            }
            if (tries == PATIENT_TRIES) {
                System.err.println("Waiting for " + name + " to take in its dataset's last changes. "
                        + Text.safe(requireNonNullElse(
                                view.waiting(),
                                "It does so once its running version has ended and updates.every has passed.")));
            }
            LockSupport.parkNanos(DATASET_POLL.toNanos());
        }
    }

    private AnalysisSummary await(OptionalInt version) {
        // A server that was never there fails at once; one that goes away in mid-run gets a minute to return.
        int triesLeft = 0;
        int awaited = version.orElse(0);
        try (ProgressLine progress = new ProgressLine()) {
            while (true) {
                try (Stream<ObjectNode> events = client.events(name)) {
                    for (Iterator<ObjectNode> next = events.iterator(); next.hasNext(); ) {
                        triesLeft = RECONNECTS;
                        AnalysisSummary latest = SummaryJson.read(next.next());
                        awaited = awaited == 0 ? latest.version() : awaited;
                        AnalysisSummary summary = latest.version() == awaited
                                ? latest
                                : SummaryJson.read(client.version(name, awaited).orThrow());
                        if (version.isEmpty() && summary.state() == State.SUPERSEDED) {
                            summary = latest;
                            awaited = latest.version();
                        }
                        if (summary.state() != State.RUNNING) {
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

    private static void show(ProgressLine progress, AnalysisSummary summary) {
        AnalysisSummary.Status status = summary.status();
        Optional<Estimate> tau = Optional.ofNullable(summary.tau()).map(Findings.Tau::estimate);
        progress.show(
                status.progress() == null ? 0 : status.progress().burnIn(),
                status.draws(),
                Objects.requireNonNullElse(status.drawsPlanned(), 0),
                tau.map(Estimate::mean).orElse(Double.NaN),
                tau.map(Estimate::lower).orElse(Double.NaN),
                tau.map(Estimate::upper).orElse(Double.NaN));
    }
}
