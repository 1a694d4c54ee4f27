package tauflow.service.ingest;

import static java.util.Objects.requireNonNull;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.Analysis;
import tauflow.api.Internal;
import tauflow.avro.Revision;
import tauflow.avro.RevisionKind;
import tauflow.avro.SharedPosition;
import tauflow.cohort.DataCut;
import tauflow.cohort.Text;
import tauflow.dataset.PeopleChanged;
import tauflow.dataset.SharedCohort;
import tauflow.service.ServerDuty;
import tauflow.service.board.DatasetHead;
import tauflow.service.board.Registry;
import tauflow.service.ingest.shared.DatasetState;
import tauflow.service.ingest.shared.DatasetStore;
import tauflow.service.ingest.shared.Feeds;

/** Makes the versions of the analyses that follow shared datasets. Every method blocks. */
@Internal
@Singleton
@Requires(env = "ingest")
@Requires(env = ServerDuty.SERVER)
public final class SharedAnalyses {
    private final Registry registry;
    private final RevisionLog log;
    private final DatasetStore store;
    private final Feeds feeds;

    /** By analysis, so that an upload and the follower do not both make its cohort. */
    private final Map<String, Object> locks = new ConcurrentHashMap<>();

    private final Map<String, PeopleChanged> people = new ConcurrentHashMap<>();

    SharedAnalyses(Registry registry, RevisionLog log, DatasetStore store, Feeds feeds) {
        this.registry = registry;
        this.log = log;
        this.store = store;
        this.feeds = feeds;
    }

    /** Creates an analysis, or gives it new settings. Its version waits if the dataset is not ready. */
    public Outcome submit(Analysis analysis, Origin origin, boolean dryRun) {
        try {
            return requireNonNull(log.change(
                            analysis.name(),
                            own -> {
                                own.requireSameDataset(analysis.dataset().orElseThrow());
                                return edit(own, analysis, origin, false);
                            },
                            dryRun)
                    .block());
        } finally {
            dropIfGone(analysis.name());
        }
    }

    private void dropIfGone(String analysis) {
        if (registry.head(analysis).isEmpty()) {
            locks.remove(analysis);
            people.remove(analysis);
        }
    }

    /**
     * Gives a version to each of a dataset's analyses that is due one. A fault in one does not hold up the others.
     *
     * @param drained whether the topics have just been read to their ends
     */
    void refresh(DatasetState state, boolean drained) {
        locks.keySet().forEach(this::dropIfGone);
        RuntimeException failure = null;
        for (String name : registry.following(state.definition().name())) {
            try {
                synchronized (locks.computeIfAbsent(name, absent -> new Object())) {
                    if (registry.head(name).filter(head -> due(head, state)).isPresent()) {
                        look(name, drained);
                    }
                }
            } catch (NoSuchAnalysisException deleted) {
                dropIfGone(name);
            } catch (RuntimeException fault) {
                failure = fault;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private static boolean due(DatasetHead head, DatasetState state) {
        SharedPosition taken = requireNonNull(head.revision().getShared());
        if (taken.getForgottenAt() < state.forgottenAt()) {
            return true;
        }
        Revision look = head.lastLook();
        boolean behind = requireNonNull(look.getShared()).getPosition() < state.position();
        if (state.holdUp().isPresent() || head.queued()) {
            return state.holdUp().isEmpty() && (behind || look.getKind() == RevisionKind.QUEUED);
        }
        if (behind && state.takenBackSince(taken.getPosition())) {
            return true;
        }
        boolean newDay = !day(look.getAt()).equals(day(Instant.now()))
                && head.revision().getSettings().contains("\"as_of\"");
        if (head.running() || !(behind || newDay)) {
            return false;
        }
        Analysis analysis = head.latest().analysis();
        return (behind || analysis.rules().waves().asOf() instanceof DataCut.DaysAgo)
                && head.latest()
                        .startedAt()
                        .filter(start -> start.plus(analysis.updatesEvery()).isAfter(Instant.now()))
                        .isEmpty();
    }

    private static LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, ZoneId.systemDefault());
    }

    private void look(String name, boolean drained) {
        log.change(
                        name,
                        own -> {
                            // It may have been deleted, and its name taken by one with data of its own.
                            if (!own.head().latest().shared()) {
                                throw new NoSuchAnalysisException(Text.quote(name));
                            }
                            return edit(own, own.analysis(), null, drained);
                        },
                        false)
                .block();
    }

    private Edit edit(Dataset own, Analysis analysis, @Nullable Origin submitter, boolean drained) {
        Map.Entry<DatasetState, SharedCohort> now = store.read(
                analysis.dataset().orElseThrow(),
                (state, rows) -> Map.entry(state, new SharedCohort(state.definition(), rows, analysis)));
        DatasetState state = now.getKey();
        boolean forgetting = own.exists()
                && requireNonNull(own.head().revision().getShared()).getForgottenAt() < state.forgottenAt();
        Optional<String> holdUp = state.holdUp()
                .or(() -> drained
                                || forgetting
                                || feeds.lag(state).values().stream().allMatch(lag -> lag == 0)
                        ? Optional.empty()
                        : Optional.of("Its topics are still being read."));
        return new SharedEdit(
                        own,
                        analysis,
                        submitter,
                        state,
                        now.getValue(),
                        people.computeIfAbsent(analysis.name(), absent -> new PeopleChanged()))
                .edit(holdUp, registry.lastWithCohort(analysis.name()));
    }
}
