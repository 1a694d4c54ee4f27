package tauflow.service.board;

import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.avro.DatasetChange;
import tauflow.avro.Revision;
import tauflow.results.Changes;

/**
 * The current position of an analysis's dataset.
 *
 * @param revision the last change, with the labels of what is stored
 * @param forgottenAt the first version without the last people to be forgotten; 0 if nobody was
 * @param queued whether the latest version was queued at that moment. It may start at any time after.
 * @param started the last version to have started
 * @param lastLook the revision, or a later look at a shared dataset that made no version
 */
@Internal
public record DatasetHead(
        Revision revision,
        int position,
        int forgottenAt,
        Version latest,
        boolean queued,
        @Nullable Version started,
        Revision lastLook) {
    public static Changes.Counts counts(DatasetChange change) {
        return new Changes.Counts(
                change.getRowsAdded(),
                change.getRowsChanged(),
                change.getRowsRemoved(),
                change.getPeople(),
                change.getVisits(),
                change.getDeaths());
    }

    public boolean running() {
        return started != null && started.wanted();
    }
}
