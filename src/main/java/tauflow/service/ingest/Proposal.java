package tauflow.service.ingest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tauflow.avro.Chunk;
import tauflow.avro.DatasetChange;
import tauflow.avro.Revision;
import tauflow.avro.RevisionKind;
import tauflow.avro.Undo;
import tauflow.cohort.Flow;
import tauflow.cohort.merge.RowChanges;
import tauflow.messaging.Topic;
import tauflow.results.Description;
import tauflow.results.State;
import tauflow.service.board.Action;
import tauflow.service.board.Version;

/** The record that an edit would put on the analyses topic, and the blobs that it names. This decides what makes a version. */
final class Proposal {
    private final Dataset dataset;
    private final Edit edit;
    private final Optional<Description> before;
    private final Optional<Description> after;
    private final boolean sameSettings;
    private final List<Staged> blobs = new ArrayList<>();
    private final Revision revision;

    Proposal(Dataset dataset, Edit edit) {
        this.dataset = dataset;
        this.edit = edit;
        Submission result = edit.result();
        before = dataset.description();
        after = result.described();
        sameSettings = dataset.exists() && result.analysis().hasSettings(dataset.label(Revision::getSettings));
        Edit.Erasure erasure = edit.erasure();
        // If the queued version has started since, the registry rejects this record, and the edit is made again.
        boolean joinsQueued = dataset.exists()
                && (sameSettingsOrRowsOnly() || edit.shared() != null)
                && dataset.head().queued();
        Instant due = due();
        RevisionKind kind = kind(joinsQueued, due);
        int latest = dataset.exists() ? dataset.head().latest().id().version() : 0;
        revision = RevisionLog.record(
                        dataset.id().version(joinsQueued || kind == RevisionKind.STORED ? latest : latest + 1), kind)
                .setPosition(dataset.position() + 1)
                .setNotBefore(due.toEpochMilli())
                // Only the data can settle what the preset leaves open.
                .setSettings(
                        edit.shared() != null && after.isEmpty()
                                ? result.analysis().toUnsettledJson()
                                : result.analysis().toJson())
                .setShared(edit.shared())
                .setSource(stage(Topic.SOURCES, result.source(), dataset.label(Revision::getSource)))
                .setCohort(stage(Topic.COHORTS, result.cohort(), dataset.label(Revision::getCohort)))
                .setDescription(stage(Topic.RESULTS, result.description(), dataset.label(Revision::getDescription)))
                .setForgotten(
                        erasure == null
                                ? dataset.label(Revision::getForgotten)
                                : stage(Topic.SOURCES, erasure.forgotten(), dataset.label(Revision::getForgotten)))
                .setUndo(edit.undo().map(this::rewritten).orElse(null))
                .setChange(change())
                .build();
    }

    Revision revision() {
        return revision;
    }

    List<Staged> blobs() {
        return blobs;
    }

    /** Whether there is nothing to store, as when the same file comes again. */
    boolean empty() {
        return revision.getKind() == RevisionKind.STORED
                && (edit.shared() != null || (sameRows() && edit.action() != Action.UNDO));
    }

    /** A merge can write out a default that the stored settings lack, which does not make them new. */
    private boolean sameSettingsOrRowsOnly() {
        return sameSettings || (edit.action() != Action.SUBMIT && edit.action() != Action.UNDO);
    }

    private boolean sameRows() {
        return edit.shared() != null
                ? BlobLabels.holds(
                        dataset.label(Revision::getDescription), edit.result().description())
                : BlobLabels.holds(
                        dataset.label(Revision::getSource), edit.result().source());
    }

    private Instant due() {
        return edit.start() == Edit.Start.WHEN_DUE
                ? Optional.ofNullable(dataset.head().started())
                        .flatMap(Version::startedAt)
                        .map(start -> start.plus(edit.result().analysis().updatesEvery()))
                        .orElse(Instant.EPOCH)
                : Instant.EPOCH;
    }

    private RevisionKind kind(boolean joinsQueued, Instant due) {
        if (edit.start() == Edit.Start.NEVER || edit.start() == Edit.Start.LATER || needsNoVersion(joinsQueued)) {
            return RevisionKind.STORED;
        }
        boolean waits = edit.start() != Edit.Start.NOW
                && (edit.start() == Edit.Start.WITH_DATA
                        || joinsQueued
                        || (dataset.exists() && dataset.head().running())
                        || due.isAfter(Instant.now()));
        return waits ? RevisionKind.QUEUED : RevisionKind.SUBMITTED;
    }

    /** True if the latest version already gives this answer, or will. A failed or cancelled one gives none. */
    private boolean needsNoVersion(boolean queued) {
        if (!sameSettings || before.isEmpty() || after.isEmpty() || (queued && edit.start() != Edit.Start.WHEN_DUE)) {
            return false;
        }
        Version latest = dataset.head().latest();
        Edit.Erasure erasure = edit.erasure();
        return (latest.wanted() || latest.state() == State.COMPLETE)
                && BlobLabels.holds(
                        dataset.label(Revision::getCohort), edit.result().cohort())
                && before.get().modelRevision() == after.get().modelRevision()
                && (edit.shared() == null
                        || edit.shared().getForgottenAt()
                                == dataset.head().revision().getShared().getForgottenAt())
                && (erasure == null || BlobLabels.holds(dataset.label(Revision::getForgotten), erasure.forgotten()))
                && (sameRows() || (edit.action() != Action.SUBMIT && sameAccount(before.get(), after.get())));
    }

    /** Whether a report would say the same of both, but for the number of rows read. */
    private static boolean sameAccount(Description one, Description other) {
        return one.warnings().equals(other.warnings())
                && one.cohort()
                        .<ObjectNode>deepCopy()
                        .without("rows")
                        .equals(other.cohort().<ObjectNode>deepCopy().without("rows"));
    }

    private Undo rewritten(Undo undo) {
        Edit.Erasure erasure = edit.erasure();
        return erasure == null || erasure.undoRows() == null
                ? undo
                : new Undo(
                        undo.getPosition(),
                        undo.getFile(),
                        undo.getVersion(),
                        stage(Topic.SOURCES, erasure.undoRows(), undo.getSource()));
    }

    private DatasetChange change() {
        RowChanges rows = edit.rows();
        return new DatasetChange(
                edit.action().label(),
                edit.origin().file(),
                edit.origin().sender(),
                dataset.exists() && !sameSettingsOrRowsOnly(),
                rows.added(),
                rows.changed(),
                rows.removed(),
                growth(Flow::people),
                growth(flow -> flow.waves().stream()
                        .mapToInt(wave -> wave.seen() - wave.away())
                        .sum()),
                growth(flow -> flow.waves().stream()
                        .mapToInt(Flow.WaveCount::dead)
                        .max()
                        .orElse(0)));
    }

    private int growth(Function<Flow, Integer> count) {
        return after.map(Description::flow).map(count).orElse(0)
                - before.map(Description::flow).map(count).orElse(0);
    }

    private String stage(Topic<Chunk> topic, Submission.Blob blob, String current) {
        String label = BlobLabels.of(blob, dataset.position() + 1, current);
        if (!label.isEmpty()) {
            blobs.add(new Staged(topic, label, blob.bytes()));
        }
        return label;
    }

    record Staged(Topic<Chunk> topic, String label, byte[] bytes) {}
}
