package tauflow.service.ingest;

import java.util.List;
import java.util.Optional;
import tauflow.api.Internal;
import tauflow.messaging.VersionId;
import tauflow.results.Changes;
import tauflow.results.Description;

/**
 * What became of a change, or for a dry run, what would.
 *
 * @param version the one that holds the rows, or will
 * @param created false where that version already gave this answer
 * @param file the name of the file that was sent or taken back
 * @param warnings about the change itself; the description has those about the cohort
 */
@Internal
public record Outcome(
        VersionId version,
        boolean created,
        boolean queued,
        String file,
        Changes.Counts counts,
        List<String> warnings,
        Submission result) {
    /** Empty where the rows that {@code forget} left make no cohort. */
    public Optional<Description> description() {
        return result.described();
    }
}
