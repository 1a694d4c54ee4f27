package tauflow.service.board;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.api.Internal;
import tauflow.avro.AnalysisEvent;
import tauflow.error.UsageException;
import tauflow.messaging.VersionId;
import tauflow.results.AnalysisSummary;
import tauflow.results.State;
import tauflow.results.SummaryJson;

/** What the public topics say of one version of an analysis. Only the registry changes it. */
public final class Version {
    private final VersionId id;
    private final AnalysisEvent submission;
    private final StatusUpdates status;
    private final Sinks.Empty<Void> ended = Sinks.empty();
    private volatile @Nullable State stoppedAs;
    private volatile boolean deleted;
    private volatile @Nullable Analysis analysis;

    Version(VersionId id, AnalysisEvent submission, StatusUpdates status) {
        this.id = id;
        this.submission = submission;
        this.status = status;
    }

    public VersionId id() {
        return id;
    }

    public AnalysisEvent submission() {
        return submission;
    }

    public Analysis analysis() {
        Analysis parsed = analysis;
        if (parsed == null) {
            parsed = AnalysisFile.parse(submission.getSettings(), List.of());
            analysis = parsed;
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

    /** The summary as its records stand, which {@link Results#summary} completes if it is too large for one. */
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

    void stop(State reason) {
        if (stoppedAs == null) {
            stoppedAs = reason;
        }
        settle();
    }

    void delete() {
        deleted = true;
        settle();
    }

    void settle() {
        if (!wanted()) {
            // It fails only if it has already ended.
            Sinks.EmitResult unused = ended.tryEmitEmpty();
        }
    }
}
