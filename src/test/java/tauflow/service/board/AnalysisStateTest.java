package tauflow.service.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import tauflow.avro.Revision;
import tauflow.avro.RevisionKind;
import tauflow.messaging.AnalysisId;
import tauflow.results.State;

/** The races on the analyses topic, in the orders that Kafka can give them. */
class AnalysisStateTest {
    private final AnalysisState state = new AnalysisState(new AnalysisId("study", 0));

    @Test
    void rowsThatArriveAfterTheStartOfTheirVersionLoseAndMustTakeTheNext() {
        assertThat(holds(RevisionKind.SUBMITTED, 1, 1)).isTrue();
        assertThat(holds(RevisionKind.QUEUED, 2, 2)).isTrue();
        assertThat(holds(RevisionKind.QUEUED, 2, 3)).isTrue();
        state.apply(revision(RevisionKind.STARTED, 2, 0));

        assertThat(holds(RevisionKind.QUEUED, 2, 4)).isFalse();
        assertThat(state.versions.get(2).submission().getCohort()).isEqualTo("cohort 3");
        assertThat(holds(RevisionKind.QUEUED, 3, 4)).isTrue();
        assertThat(state.versions.get(2).wanted()).isTrue();
    }

    @Test
    void ofTwoChangesToOnePositionTheFirstHolds() {
        holds(RevisionKind.SUBMITTED, 1, 1);
        assertThat(holds(RevisionKind.STORED, 1, 2)).isTrue();
        assertThat(holds(RevisionKind.SUBMITTED, 2, 2)).isFalse();
        assertThat(state.versions).containsOnlyKeys(1);
    }

    @Test
    void cancellingStopsTheRunningVersionAndTheQueuedOneWhichThenNeverStarts() {
        holds(RevisionKind.SUBMITTED, 1, 1);
        holds(RevisionKind.QUEUED, 2, 2);
        state.apply(revision(RevisionKind.CANCELLED, 2, 0));
        state.apply(revision(RevisionKind.STARTED, 2, 0));

        assertThat(state.versions.values())
                .allMatch(version -> version.stoppedAs().equals(Optional.of(State.CANCELLED)));
        assertThat(state.versions.get(2).startedAt()).isEmpty();
        assertThat(holds(RevisionKind.QUEUED, 2, 3)).isFalse();
    }

    private boolean holds(RevisionKind kind, int version, int position) {
        Revision revision = revision(kind, version, position);
        state.apply(revision);
        return state.isHead(revision);
    }

    private static Revision revision(RevisionKind kind, int version, int position) {
        return new Revision(
                "study",
                0,
                version,
                kind,
                Instant.EPOCH,
                "{}",
                "",
                "cohort " + position,
                "",
                position,
                0L,
                "",
                null,
                null,
                null);
    }
}
