package tauflow.service.board;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.avro.AnalysisEvent;
import tauflow.messaging.VersionId;
import tauflow.results.State;
import tauflow.results.SummaryDocument;

/** What the public topics say of one version of an analysis. Only the board changes it. */
public final class Version {
    private final VersionId id;
    private final AnalysisEvent submission;
    private final Tidings tidings;
    private final Sinks.Empty<Void> ended = Sinks.empty();
    private volatile @Nullable State stoppedAs;
    private volatile boolean deleted;
    private volatile @Nullable Analysis analysis;

    Version(VersionId id, AnalysisEvent submission, Tidings tidings) {
        this.id = id;
        this.submission = submission;
        this.tidings = tidings;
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

    public Tidings tidings() {
        return tidings;
    }

    /** The state that the aggregator last published. */
    public State state() {
        return tidings.state();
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
                && tidings.failure().isEmpty();
    }

    /** Completes when it is no longer wanted. */
    public Mono<Void> ended() {
        return ended.asMono();
    }

    /** {@code summary.json} as it stands. */
    public ObjectNode document() {
        return tidings.document().orElseGet(() -> {
            ObjectNode json = SummaryDocument.bare(id.name(), id.version(), State.RUNNING, null)
                    .put("draws_planned", analysis().specification().sampling().draws());
            json.putObject("progress").put("burn_in", 0).put("draws", 0);
            return json;
        });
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
