package tauflow.service.board;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.api.Internal;
import tauflow.avro.AnalysisEvent;
import tauflow.avro.DrawSeries;
import tauflow.avro.Effect;
import tauflow.error.UsageException;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;
import tauflow.results.AnalysisSummary;
import tauflow.results.Changes;
import tauflow.results.State;
import tauflow.results.SummaryJson;

/** What the public topics say of one version of an analysis. Only the registry changes it. */
public final class Version {
    private final VersionId id;

    private final StatusUpdates status;
    private final Sinks.Empty<Void> ended = Sinks.empty();
    private volatile Inputs inputs;
    private volatile @Nullable Instant startedAt;
    private volatile @Nullable State stoppedAs;
    private volatile boolean deleted;
    private volatile boolean pinned;
    private volatile @Nullable Analysis analysis;

    Version(VersionId id, Inputs inputs, StatusUpdates status) {
        this.id = id;
        this.inputs = inputs;
        this.status = status;
    }

    public VersionId id() {
        return id;
    }

    /** Its settings and data. Later uploads replace them for as long as it is queued. */
    public AnalysisEvent submission() {
        return inputs.submission();
    }

    /** The position of the dataset that it is a function of. */
    @Internal
    public int position() {
        return inputs.position();
    }

    /** Whether it waits for an earlier version to end, or for {@code updates.every} to pass. */
    @Internal
    public boolean queued() {
        return startedAt == null && stoppedAs == null;
    }

    @Internal
    public Instant notBefore() {
        return inputs.notBefore();
    }

    @Internal
    public Optional<Instant> startedAt() {
        return Optional.ofNullable(startedAt);
    }

    /** Whether a release before format 3 stored it. */
    @Internal
    public boolean legacy() {
        return inputs.changes().uploadCount() == 0;
    }

    /** Whether its dataset is a shared one. */
    @Internal
    public boolean shared() {
        return inputs.shared() != null;
    }

    /** Its dataset's name, which for a private one is the analysis's. */
    @Internal
    public String dataset() {
        return requireNonNullElse(inputs.shared(), id.name());
    }

    /** Where its draws' effects go. */
    @Internal
    public Topic<Effect> effects() {
        return shared() ? Topic.RECENT_EFFECTS : Topic.EFFECTS;
    }

    @Internal
    public Topic<DrawSeries> series() {
        return shared() ? Topic.RECENT_SERIES : Topic.SERIES;
    }

    /** Whether it keeps its draws however many versions follow. */
    @Internal
    public boolean pinned() {
        return pinned;
    }

    void pin(boolean keep) {
        pinned = keep;
    }

    Inputs inputs() {
        return inputs;
    }

    void replace(Inputs later) {
        inputs = later;
    }

    void start(Instant at) {
        startedAt = at;
    }

    public Analysis analysis() {
        Analysis parsed = analysis;
        if (parsed == null) {
            parsed = AnalysisFile.parse(submission().getSettings(), List.of());
            // Only workers ask often, and a year of parsed settings would fill the heap.
            analysis = queued() ? null : parsed;
            if (!wanted()) {
                analysis = null;
            }
        }
        return parsed;
    }

    @Internal
    public StatusUpdates status() {
        return status;
    }

    /** @deprecated use {@link #status} */
    @Deprecated(since = "0.4")
    public Tidings tidings() {
        return new Tidings(status);
    }

    /** The state that the aggregator last published. */
    public State state() {
        return status.state();
    }

    /** {@code CANCELLED} or {@code SUPERSEDED}, if a user has done that, whether or not the aggregator knows yet. */
    public Optional<State> stoppedAs() {
        return Optional.ofNullable(stoppedAs);
    }

    public boolean deleted() {
        return deleted;
    }

    /** Whether there is any point in working on it. */
    public boolean wanted() {
        return stoppedAs == null
                && !deleted
                && state() == State.RUNNING
                && status.failure().isEmpty();
    }

    /** Completes when it is no longer wanted. */
    public Mono<Void> ended() {
        return ended.asMono();
    }

    /**
     * The summary as its records stand, which {@link Results#summary} completes if it is too large for one. For a
     * version older than the newest complete one, this blocks while Kafka is read.
     */
    public AnalysisSummary summary() {
        try {
            return status.document()
                    .orElseGet(() -> AnalysisSummary.waiting(
                            id.name(),
                            id.version(),
                            analysis().specification().sampling().draws()));
        } catch (UsageException | UncheckedIOException unreadable) {
            return AnalysisSummary.bare(id.name(), id.version(), State.FAILED, unreadable.getMessage());
        }
    }

    /** @deprecated use {@link #summary} */
    @Deprecated(since = "0.3")
    @SuppressWarnings("InlineMeSuggester") // Callers need no annotations of Error Prone's.
    public ObjectNode document() {
        return SummaryJson.tree(summary());
    }

    /** At least the state, the estimand and τ. It never reads Kafka. */
    @Internal
    public AnalysisSummary headline() {
        return state() == State.RUNNING
                ? summary()
                : status.headline()
                        .orElseGet(() -> AnalysisSummary.bare(
                                id.name(), id.version(), State.FAILED, "the summary cannot be read"));
    }

    void stop(State reason) {
        if (stoppedAs == null) {
            stoppedAs = reason;
        }
    }

    void delete() {
        deleted = true;
    }

    void settle() {
        if (!wanted()) {
            analysis = null;
            // It fails only if it has already ended.
            Sinks.EmitResult unused = ended.tryEmitEmpty();
        }
    }

    /**
     * What a version is computed from.
     *
     * @param changes since the version before it
     * @param cancelledIn the last cancelled version whose uploads it still holds; 0 for none
     * @param shared the name of its shared dataset, if it has one
     * @param refusal why that made no cohort; else empty
     */
    record Inputs(
            AnalysisEvent submission,
            int position,
            Instant notBefore,
            Changes changes,
            int cancelledIn,
            @Nullable String shared,
            String refusal) {}
}
