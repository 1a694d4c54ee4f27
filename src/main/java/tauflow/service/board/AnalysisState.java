package tauflow.service.board;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tauflow.avro.AnalysisEvent;
import tauflow.avro.DatasetChange;
import tauflow.avro.EventKind;
import tauflow.avro.Revision;
import tauflow.avro.RevisionKind;
import tauflow.avro.SharedPosition;
import tauflow.avro.Summary;
import tauflow.messaging.AnalysisId;
import tauflow.results.AnalysisSummary;
import tauflow.results.Changes;
import tauflow.results.State;

/**
 * One analysis, folded from its records. Which revisions are accepted depends only on their order in the analyses topic, so
 * every process agrees. The registry's lock guards it.
 */
final class AnalysisState {
    final NavigableMap<Integer, Version> versions = new TreeMap<>();

    private final AnalysisId id;
    private final Map<Integer, StatusUpdates> statuses = new HashMap<>();
    private final NavigableMap<Integer, Version> unfinished = new TreeMap<>();

    /** The final summaries whose documents are in memory, with the means to read each again. */
    private final NavigableMap<Integer, Supplier<Summary>> cached = new TreeMap<>();

    /** The versions that cancelled uploads were for, by the uploads' positions. */
    private final NavigableMap<Integer, Integer> cancelledUploads = new TreeMap<>();

    private @Nullable Revision head;
    private @Nullable Revision checked;
    private @Nullable Version started;
    private @Nullable AnalysisSummary lastEvicted;
    private int position;
    private int forgottenAt;

    /** Changes that made no version, and so count towards the next. */
    private Changes carried = Changes.NONE;

    AnalysisState(AnalysisId id) {
        this.id = id;
    }

    Optional<DatasetHead> head() {
        if (head == null) {
            return Optional.empty();
        }
        Version latest = versions.lastEntry().getValue();
        return Optional.of(new DatasetHead(
                head, position, forgottenAt, latest, latest.queued(), started, requireNonNullElse(checked, head)));
    }

    @SuppressWarnings("ReferenceEquality") // A rival's record may be equal in every field.
    boolean isHead(Revision revision) {
        return head == revision;
    }

    List<Version> unfinished() {
        return List.copyOf(unfinished.values());
    }

    Optional<Version> completeBefore(int version) {
        return versions.headMap(version, false).descendingMap().values().stream()
                .filter(earlier -> earlier.state() == State.COMPLETE)
                .findFirst();
    }

    StatusUpdates status(int version) {
        return statuses.computeIfAbsent(version, absent -> new StatusUpdates());
    }

    /** Keeps in memory only the documents of the last version to end and of the newest complete one. */
    void take(Summary summary, Supplier<Summary> reread) {
        if (!status(summary.getVersion()).take(summary)) {
            return;
        }
        unfinished.remove(summary.getVersion());
        cached.put(summary.getVersion(), reread);
        int answer = cached.descendingKeySet().stream()
                .filter(version -> status(version).state() == State.COMPLETE)
                .findFirst()
                .orElse(0);
        for (int version : List.copyOf(cached.headMap(cached.lastKey()).keySet())) {
            if (version != answer) {
                status(version).evict(requireNonNull(cached.remove(version)), lastEvicted);
                lastEvicted = status(version).headline().orElse(lastEvicted);
            }
        }
    }

    void apply(Revision revision) {
        Version named = versions.get(revision.getVersion());
        switch (revision.getKind()) {
            case SUBMITTED, QUEUED -> {
                if (isNext(revision) && (named == null || named.queued())) {
                    assign(revision, named);
                }
            }
            case STORED -> {
                if (isNext(revision) && named != null) {
                    advance(revision);
                }
            }
            case STARTED -> {
                if (named != null && named.queued()) {
                    named.start(revision.getAt());
                    started = named;
                }
            }
            case CANCELLED -> {
                if (named != null) {
                    if (named.queued() && started != null) {
                        cancel(started);
                    }
                    cancel(named);
                }
            }
            case CHECKED ->
                checked = named != null && named.equals(versions.lastEntry().getValue()) ? revision : checked;
            case PINNED, UNPINNED -> {
                if (named != null) {
                    named.pin(revision.getKind() == RevisionKind.PINNED);
                }
            }
            case DELETED -> versions.values().forEach(Version::delete);
            case UNKNOWN -> {}
        }
    }

    /** Earlier releases wrote no position, and claimed only the version's number. */
    private boolean isNext(Revision revision) {
        return revision.getPosition() == 0 || revision.getPosition() > position;
    }

    private void assign(Revision revision, @Nullable Version queued) {
        advance(revision);
        SharedPosition shared = revision.getShared();
        Instant due = Instant.ofEpochMilli(revision.getNotBefore());
        Version.Inputs inputs = new Version.Inputs(
                submission(revision),
                shared == null ? position : shared.getPosition(),
                queued == null || due.isBefore(queued.notBefore()) ? due : queued.notBefore(),
                queued == null ? carried : queued.inputs().changes().followedBy(carried),
                cancelledUploads.isEmpty() ? 0 : cancelledUploads.lastEntry().getValue(),
                shared == null ? null : shared.getDataset().intern(),
                shared == null ? "" : shared.getNote());
        carried = Changes.NONE;
        int number = revision.getVersion();
        Version version = queued == null ? new Version(id.version(number), inputs, status(number)) : queued;
        version.replace(inputs);
        if (revision.getKind() == RevisionKind.SUBMITTED) {
            unfinished.headMap(number).values().forEach(earlier -> earlier.stop(State.SUPERSEDED));
            Optional.ofNullable(versions.lowerEntry(number))
                    .ifPresent(earlier -> earlier.getValue().stop(State.SUPERSEDED));
            version.start(revision.getAt());
            started = version;
        }
        versions.put(number, version);
        if (version.state() == State.RUNNING) {
            unfinished.put(number, version);
        }
    }

    /** Shares the text of the settings with the version before, as it seldom changes. */
    private AnalysisEvent submission(Revision revision) {
        String earlier = versions.isEmpty()
                ? ""
                : versions.lastEntry().getValue().submission().getSettings();
        return new AnalysisEvent(
                id.name(),
                id.generation(),
                revision.getVersion(),
                EventKind.SUBMITTED,
                revision.getAt(),
                earlier.equals(revision.getSettings()) ? earlier : revision.getSettings(),
                revision.getSource(),
                revision.getCohort(),
                revision.getDescription());
    }

    private void advance(Revision revision) {
        position = Math.max(position + 1, revision.getPosition());
        DatasetChange change = revision.getChange();
        if (revision.getShared() != null) {
            takeShared(revision, revision.getShared(), change);
        } else if (change != null) {
            if (Action.SUBMIT.is(change.getAction())) {
                cancelledUploads.clear();
            } else if (Action.FORGET.is(change.getAction())) {
                forgottenAt = revision.getVersion();
            } else if (Action.UNDO.is(change.getAction()) && head != null && head.getUndo() != null) {
                cancelledUploads.remove(head.getUndo().getPosition());
            }
            Changes.Upload upload = new Changes.Upload(
                    position,
                    change.getAction().intern(),
                    change.getFile(),
                    change.getSender().intern(),
                    revision.getAt().toString());
            carried = carried.followedBy(new Changes(
                    position, null, change.getNewSettings(), 1, List.of(upload), DatasetHead.counts(change), null));
        }
        head = revision;
        checked = null;
    }

    private void takeShared(Revision revision, SharedPosition shared, DatasetChange change) {
        if (head != null && head.getShared() != null && head.getShared().getForgottenAt() < shared.getForgottenAt()) {
            forgottenAt = revision.getVersion();
        }
        List<Changes.Upload> uploads = shared.getChanges().stream()
                .map(one -> new Changes.Upload(
                        one.getPosition(),
                        one.getAction().intern(),
                        one.getFile().intern(),
                        one.getSender().intern(),
                        one.getAt()))
                .toList();
        if (!uploads.isEmpty() && Action.UNDO.is(uploads.get(0).action())) {
            cancelledUploads.pollLastEntry();
        }
        carried = carried.followedBy(new Changes(
                shared.getPosition(),
                null,
                change.getNewSettings(),
                shared.getChangeCount(),
                uploads,
                DatasetHead.counts(change),
                null));
    }

    private void cancel(Version version) {
        version.stop(State.CANCELLED);
        version.inputs().changes().uploads().stream()
                .filter(upload -> version.shared()
                        ? Action.PUT.is(upload.action())
                        : Action.SUBMIT.is(upload.action()) || Action.ADD_WAVE.is(upload.action()))
                .forEach(upload ->
                        cancelledUploads.put(upload.position(), version.id().version()));
    }
}
