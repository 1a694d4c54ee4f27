package tauflow.service.ingest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.Analysis;
import tauflow.avro.Revision;
import tauflow.avro.SharedChange;
import tauflow.avro.SharedPosition;
import tauflow.cohort.Text;
import tauflow.cohort.merge.RowChanges;
import tauflow.dataset.PeopleChanged;
import tauflow.dataset.SharedCohort;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.messaging.Records;
import tauflow.messaging.TextLimits;
import tauflow.results.State;
import tauflow.service.board.Action;
import tauflow.service.board.Version;
import tauflow.service.ingest.shared.DatasetState;

/** Works out what an analysis should make of its shared dataset as that is now: a version, a failure, or nothing yet. */
final class SharedEdit {
    private final Dataset own;
    private final Analysis analysis;
    private final @Nullable Origin submitter;
    private final DatasetState state;
    private final SharedCohort cohort;
    private final PeopleChanged people;
    private final @Nullable SharedPosition last;

    /** @param submitter null unless the settings have just been sent */
    SharedEdit(
            Dataset own,
            Analysis analysis,
            @Nullable Origin submitter,
            DatasetState state,
            SharedCohort cohort,
            PeopleChanged people) {
        this.people = people;
        this.own = own;
        this.analysis = analysis;
        this.submitter = submitter;
        this.state = state;
        this.cohort = cohort;
        last = own.exists() ? own.head().revision().getShared() : null;
    }

    /** Whether its versions hold people who have since been forgotten. */
    private boolean forgetting() {
        return last != null && last.getForgottenAt() != state.forgottenAt();
    }

    /**
     * Decides.
     *
     * @param holdUp why the dataset should not be read now, if there is a reason
     * @param compared the last version that had a cohort, and that no forgetting has erased
     */
    Edit edit(Optional<String> holdUp, Optional<Version> compared) {
        if (holdUp.isPresent()) {
            return withoutCohort(holdUp.get(), true, false);
        }
        Submission result;
        try {
            result = cohort.plan(intake -> Submission.ofShared(analysis, intake, state.warnings()));
        } catch (DataException | UsageException refused) {
            if (submitter != null && cohort.everyTableKnown()) {
                throw refused;
            }
            return withoutCohort(
                    (cohort.everyTableKnown() ? "" : "A table has no rows yet. ") + refused.getMessage(),
                    !cohort.everyTableKnown(),
                    true);
        }
        people.remember(
                result.cohort().label(), () -> Records.cohort(result.cohort().bytes()));
        boolean newSettings = !own.exists()
                || (submitter != null && !result.analysis().hasSettings(own.label(Revision::getSettings)));
        if (!forgetting()
                && compared.filter(earlier -> tooFewChanged(earlier, result)).isPresent()) {
            return edit(
                    result,
                    Edit.Start.NEVER,
                    "Fewer than " + Text.people(analysis.updates().minPeople())
                            + " have changed since its last version (updates.min_people).",
                    true);
        }
        if (newSettings || forgetting() || own.head().queued()) {
            return edit(result, Edit.Start.NOW, "", true);
        }
        if (own.head().running() && !state.takenBackSince(requireNonNull(last).getPosition())) {
            return edit(result, Edit.Start.LATER, "", false);
        }
        return edit(result, Edit.Start.NOW, "", true);
    }

    /** Two answers that differ by one person show something of them. The same cohort again shows nothing. */
    private boolean tooFewChanged(Version earlier, Submission result) {
        String label = earlier.submission().getCohort();
        String settings = earlier.submission().getSettings();
        if (analysis.updates().minPeople() == 1 || !result.analysis().hasSettings(settings)) {
            return false;
        }
        if (BlobLabels.holds(label, result.cohort())) {
            return own.head().latest().state() == State.COMPLETE
                    && !BlobLabels.holds(earlier.submission().getDescription(), result.description());
        }
        return own.ifIntact(() -> people.between(
                        BlobLabels.hash(label),
                        () -> own.cohort(label),
                        result.cohort().label(),
                        () -> Records.cohort(result.cohort().bytes())))
                .filter(changed -> changed < analysis.updates().minPeople())
                .isPresent();
    }

    /**
     * Where there is no cohort.
     *
     * @param early whether it may only be too soon for one
     * @param looked whether the rows were read
     */
    private Edit withoutCohort(String reason, boolean early, boolean looked) {
        Submission none = new Submission(analysis, Submission.Blob.NONE, Submission.Blob.NONE, Submission.Blob.NONE);
        if (submitter != null && !forgetting()) {
            return edit(none, Edit.Start.WITH_DATA, reason, false);
        }
        // One failed version tells of a fault, however many changes come before it is mended.
        boolean told = own.label(Revision::getCohort).isEmpty()
                && (early || !own.head().queued());
        return edit(
                none,
                forgetting() || (looked && !told) ? Edit.Start.NOW : looked ? Edit.Start.NEVER : Edit.Start.LATER,
                reason,
                looked);
    }

    /** @param looked false leaves the analysis at the position that it had, so that it is looked at again */
    private Edit edit(Submission result, Edit.Start start, String note, boolean looked) {
        SharedPosition before = requireNonNullElse(last, new SharedPosition("", 0, 0, 0L, 0L, 0L, 0, List.of(), ""));
        int position = looked ? state.position() : before.getPosition();
        DatasetState.Totals totals = looked
                ? state.totals()
                : new DatasetState.Totals(before.getRowsAdded(), before.getRowsChanged(), before.getRowsRemoved());
        Action action = submitter != null ? Action.SUBMIT : forgetting() ? Action.FORGET : Action.UPDATE;
        Origin origin = requireNonNullElse(submitter, Origin.UNKNOWN);
        List<SharedChange> changes = state.changes().stream()
                .filter(change -> change.position() > before.getPosition() && change.position() <= position)
                .map(change -> new SharedChange(
                        change.position(), change.action(), change.file(), change.sender(), change.at()))
                .collect(Collectors.toCollection(ArrayList::new));
        boolean ownChange = submitter != null || changes.isEmpty();
        if (ownChange) {
            changes.add(new SharedChange(
                    position,
                    action.label(),
                    "",
                    origin.sender(),
                    Instant.now().truncatedTo(ChronoUnit.MILLIS).toString()));
        }
        return new Edit(
                action,
                origin,
                result,
                new RowChanges(
                        since(totals.added(), before.getRowsAdded()),
                        since(totals.changed(), before.getRowsChanged()),
                        since(totals.removed(), before.getRowsRemoved()),
                        new BitSet(),
                        new TreeMap<>()),
                start,
                Optional.empty(),
                null,
                note.isEmpty() ? List.of() : List.of(note),
                new SharedPosition(
                        state.definition().name(),
                        position,
                        state.forgottenAt(),
                        totals.added(),
                        totals.changed(),
                        totals.removed(),
                        position - before.getPosition() + (ownChange ? 1 : 0),
                        changes,
                        TextLimits.message(note)));
    }

    private static int since(long total, long earlier) {
        return (int) Math.min(Integer.MAX_VALUE, total - earlier);
    }
}
