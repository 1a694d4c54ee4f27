package tauflow.service.aggregate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.avro.Summary;
import tauflow.avro.Tau;
import tauflow.avro.VersionState;
import tauflow.error.DataException;
import tauflow.messaging.BlobStore;
import tauflow.messaging.TextLimits;
import tauflow.messaging.VersionId;
import tauflow.results.AnalysisSummary;
import tauflow.results.Findings;
import tauflow.results.State;
import tauflow.results.SummaryJson;
import tauflow.service.Notices;
import tauflow.service.board.Results;

/**
 * A summary to publish, with what must be stored first if it completes its version.
 *
 * @param whole {@code summary.json}, where the record has room only for a part of it
 */
record SummaryUpdate(Summary summary, byte @Nullable [] drawsCsv, byte @Nullable [] whole) {
    /** How far a version has come. */
    record Counts(int draws, int planned, List<Integer> byChain, double burnIn) {
        static final Counts NONE = new Counts(0, 0, List.of(), 0);
    }

    /** Between checkpoints. */
    static SummaryUpdate running(VersionId id, Counts counts, @Nullable Tau tau) {
        return new SummaryUpdate(record(id, State.RUNNING, counts, tau, null, false, null), null, null);
    }

    static SummaryUpdate of(
            VersionId id, Counts counts, @Nullable Tau tau, AnalysisSummary document, byte @Nullable [] drawsCsv) {
        String text = SummaryJson.write(document);
        boolean fits = fits(text);
        AnalysisSummary.Status status = document.status();
        return new SummaryUpdate(
                record(
                        id,
                        status.state(),
                        counts,
                        tau,
                        status.error(),
                        requireNonNullElse(status.badData(), false),
                        fits ? text : abridged(document)),
                drawsCsv,
                fits || status.state() != State.COMPLETE ? null : text.getBytes(UTF_8));
    }

    /** Holds only the state and the error, so that it always fits in a record. */
    static SummaryUpdate failed(VersionId id, Throwable cause) {
        boolean badData = cause instanceof DataException;
        String error = TextLimits.message(
                badData ? String.valueOf(cause.getMessage()) : "aggregate failed: " + Notices.explain(cause));
        return of(
                id,
                Counts.NONE,
                null,
                AnalysisSummary.bare(id.name(), id.version(), State.FAILED, error)
                        .withBadData(badData),
                null);
    }

    /** For a version that was stopped while it waited for its data. */
    static SummaryUpdate stopped(VersionId id, State state) {
        return of(id, Counts.NONE, null, AnalysisSummary.bare(id.name(), id.version(), state, null), null);
    }

    VersionId id() {
        return VersionId.of(summary.getName(), summary.getGeneration(), summary.getVersion());
    }

    /** τ and what it means, or failing that, the state alone. */
    private static String abridged(AnalysisSummary all) {
        List<String> note = List.of(Results.ABRIDGED);
        String text = SummaryJson.write(new AnalysisSummary(
                all.name(),
                all.version(),
                all.status(),
                all.estimand(),
                all.findings().headline(),
                all.cohort(),
                all.models(),
                note,
                all.provenance()));
        return fits(text)
                ? text
                : SummaryJson.write(new AnalysisSummary(
                        all.name(), all.version(), all.status(), null, Findings.NONE, null, null, note, null));
    }

    private static boolean fits(String text) {
        return text.getBytes(UTF_8).length <= BlobStore.CHUNK_BYTES;
    }

    private static Summary record(
            VersionId id,
            State state,
            Counts counts,
            @Nullable Tau tau,
            @Nullable String error,
            boolean badData,
            @Nullable String document) {
        return new Summary(
                id.name(),
                id.generation(),
                id.version(),
                VersionState.valueOf(state.name()),
                counts.draws(),
                counts.planned(),
                counts.byChain(),
                counts.burnIn(),
                tau,
                error,
                badData,
                document);
    }
}
