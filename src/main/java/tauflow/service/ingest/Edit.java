package tauflow.service.ingest;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tauflow.avro.SharedPosition;
import tauflow.avro.Undo;
import tauflow.cohort.merge.RowChanges;
import tauflow.service.board.Action;

/**
 * A change to a dataset that has been worked out and checked, and not yet stored.
 *
 * @param result the settings and rows after it, planned
 * @param undo what an undo would bring back after it
 * @param erasure what else forgetting rewrites; null for the other actions
 * @param shared null for a private dataset
 */
record Edit(
        Action action,
        Origin origin,
        Submission result,
        RowChanges rows,
        Start start,
        Optional<Undo> undo,
        @Nullable Erasure erasure,
        List<String> warnings,
        @Nullable SharedPosition shared) {
    /** Of a private dataset. */
    Edit(
            Action action,
            Origin origin,
            Submission result,
            RowChanges rows,
            Start start,
            Optional<Undo> undo,
            @Nullable Erasure erasure,
            List<String> warnings) {
        this(action, origin, result, rows, start, undo, erasure, warnings, null);
    }

    /** When the version that holds it starts. */
    enum Start {
        /** Once the running version has ended and {@code updates.every} has passed. */
        WHEN_DUE,
        /** Once the running version has ended. */
        NEXT,
        /** At once, and the running version is superseded. */
        NOW,
        /** Once its shared dataset is ready, and gives it a cohort. */
        WITH_DATA,
        /** There is none: the shared dataset was looked at, and gives no cause for one. */
        NEVER,
        /** There is none yet, and the shared dataset is to be looked at again. */
        LATER
    }

    /** @param undoRows the table for undo without those people, if there is one */
    record Erasure(Submission.Blob forgotten, Submission.@Nullable Blob undoRows) {}
}
