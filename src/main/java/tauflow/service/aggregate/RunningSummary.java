package tauflow.service.aggregate;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.Analysis;
import tauflow.avro.DrawSeries;
import tauflow.avro.Effect;
import tauflow.avro.NoticeKind;
import tauflow.avro.Summary;
import tauflow.avro.Tau;
import tauflow.causal.Checkpoints;
import tauflow.causal.Outline;
import tauflow.messaging.Delivery;
import tauflow.messaging.Records;
import tauflow.messaging.TextLimits;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;
import tauflow.results.AnalysisSummary;
import tauflow.results.Description;
import tauflow.results.Draws;
import tauflow.results.DrawsCsv;
import tauflow.results.Findings;
import tauflow.results.State;
import tauflow.results.SummaryJson;
import tauflow.results.summarise.Summariser;
import tauflow.service.Counters;
import tauflow.service.board.StatusUpdates;
import tauflow.service.board.Version;
import tauflow.service.board.VersionHistory;

/**
 * Decides what to publish of one version: moments with each draw, everything at checkpoints, and one final summary.
 * Whatever goes wrong here fails that version, and nothing else.
 */
final class RunningSummary {
    private static final int FIRST_CHECKPOINT = 20;
    private static final int CHECKPOINT_GROWTH = 4;
    /** Once draws are many, checkpoints go by the clock, and take at most a twentieth of it. */
    private static final long CHECKPOINT_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final int CHECKPOINT_DUTY = 20;

    private final Version version;
    private final VersionHistory history;
    private final Counters counters;
    private final List<Delivery<Effect>> held = new ArrayList<>();
    /** By the label of their series. */
    private final Map<String, Effect> awaitingSeries = new LinkedHashMap<>();

    private @Nullable Work work;
    private @Nullable Throwable failure;
    private boolean finished;
    private long lastProgress = System.nanoTime();
    private double burnIn = -1;
    private int checkpointDraws = -1;
    private long checkpointDue = System.nanoTime();
    private Findings.@Nullable Tau checkpointTau;

    RunningSummary(Version version, VersionHistory history, Counters counters) {
        this.history = history;
        this.version = version;
        this.counters = counters;
    }

    /** Either this or {@link #failing} comes before all else. */
    RunningSummary describedBy(Description description) {
        Analysis analysis = version.analysis();
        if (description.modelRevision() != analysis.specification().model().revision()) {
            throw new IllegalStateException(
                    "this version was begun by a release with other models, and the draws of two models must not be mixed; submit it again");
        }
        work = new Work(
                description.outline(),
                new Summariser(
                        analysis,
                        id().version(),
                        description,
                        version.submission().getAt()),
                new ReceivedDraws(analysis.specification().sampling()));
        return this;
    }

    RunningSummary failing(Throwable cause) {
        failure = cause;
        return this;
    }

    Topic<DrawSeries> series() {
        return version.series();
    }

    VersionId id() {
        return version.id();
    }

    Optional<SummaryUpdate> take(Delivery<Effect> delivery) {
        held.add(delivery);
        Effect effect = delivery.value();
        return guarded(work -> {
            if (!work.outline().series()) {
                return add(work, effect, List.of());
            }
            if (work.received().lacks(effect.getChain(), effect.getDraw())) {
                awaitingSeries.put(id().version() + "/" + effect.getChain() + "/" + effect.getDraw(), effect);
            }
            return Optional.empty();
        });
    }

    /** The labels, on the series topic, of the draws whose effects have come since the last {@link #takeSeries}. */
    List<String> seriesAwaited() {
        return List.copyOf(awaitingSeries.keySet());
    }

    List<SummaryUpdate> takeSeries(Map<String, List<DrawSeries>> found) {
        List<SummaryUpdate> updates = new ArrayList<>();
        awaitingSeries.forEach((label, effect) -> guarded(work -> {
                    List<DrawSeries> series = found.get(label);
                    if (series == null && version.wanted()) {
                        throw new IllegalStateException(
                                "a draw's record on the series topic is missing or damaged; submit it again");
                    }
                    return series == null ? Optional.empty() : add(work, effect, series);
                })
                .ifPresent(updates::add));
        awaitingSeries.clear();
        return updates;
    }

    /** What there is to say without a new draw. */
    Optional<SummaryUpdate> review(Duration giveUpAfter) {
        StatusUpdates status = version.status();
        return guarded(work -> {
            if (!version.wanted()) {
                return status.failure()
                        .map(notice ->
                                stop(work, State.FAILED, notice.getReason(), notice.getKind() == NoticeKind.BAD_DATA))
                        .or(() -> version.stoppedAs().map(state -> stop(work, state, null, false)));
            }
            if (status.burnIn() != burnIn) {
                burnIn = status.burnIn();
                return report(work);
            }
            return status.setAside()
                    .filter(notice -> System.nanoTime() - lastProgress > giveUpAfter.toNanos())
                    .map(notice -> "it cannot finish, as " + notice.getReason() + "; submit it again")
                    .map(error -> stop(work, State.FAILED, error, false));
        });
    }

    /** Whether another process has taken over, and will read the effects anew. */
    boolean revoked() {
        return !held.isEmpty() && held.get(0).revoked();
    }

    /** Acknowledges the effects once the registry shows that they are no longer needed. True if this can be dropped. */
    boolean releaseIfOver() {
        boolean over = version.state() != State.RUNNING || version.deleted();
        if (over) {
            held.forEach(Delivery::acknowledge);
        }
        return over || revoked();
    }

    private Optional<SummaryUpdate> guarded(Function<Work, Optional<SummaryUpdate>> step) {
        if (finished) {
            return Optional.empty();
        }
        if (failure == null) {
            try {
                return step.apply(requireNonNull(work));
            } catch (RuntimeException | VirtualMachineError thrown) {
                failure = thrown;
            }
        }
        finished = true;
        work = null;
        Optional<State> stopped =
                version.stoppedAs().filter(state -> version.startedAt().isEmpty());
        return Optional.of(
                stopped.isPresent() ? SummaryUpdate.stopped(id(), stopped.get()) : SummaryUpdate.failed(id(), failure));
    }

    private Optional<SummaryUpdate> add(Work work, Effect effect, List<DrawSeries> series) {
        if (!version.wanted() || !work.received().lacks(effect.getChain(), effect.getDraw())) {
            return Optional.empty();
        }
        work.received().add(Records.result(effect, series), effect.getModelsFitted());
        counters.add(Counters.Count.DRAWS_AGGREGATED, 1);
        return report(work);
    }

    private Optional<SummaryUpdate> report(Work work) {
        lastProgress = System.nanoTime();
        int count = work.received().count();
        Optional<Checkpoints.Kept> kept = work.received().decide();
        if (kept.isPresent()) {
            return Optional.of(complete(work, kept.get()));
        }
        // While catching up after a restart, subscribers already know more.
        return count < version.status().summary().map(Summary::getDraws).orElse(0)
                ? Optional.empty()
                : Optional.of(running(work));
    }

    private SummaryUpdate running(Work work) {
        ReceivedDraws received = work.received();
        int count = received.count();
        long start = System.nanoTime();
        boolean grown = count >= Math.max(FIRST_CHECKPOINT, CHECKPOINT_GROWTH * checkpointDraws)
                && count <= FIRST_CHECKPOINT * CHECKPOINT_GROWTH * CHECKPOINT_GROWTH;
        if (count <= checkpointDraws || (checkpointDraws > 0 && !grown && start - checkpointDue <= 0)) {
            return SummaryUpdate.running(id(), counts(work), tau(received.mean(), received.sd()));
        }
        AnalysisSummary document = count == 0
                ? work.summariser().without(State.RUNNING, 0, null)
                : work.summariser().with(State.RUNNING, received.inOrder(), received.modelsFitted());
        document = history.annotate(
                version, count > 0 && count < FIRST_CHECKPOINT ? withoutIntervals(document) : document);
        checkpointTau = document.tau();
        SummaryUpdate update =
                SummaryUpdate.of(id(), counts(work), tau(received.mean(), received.sd()), document, null);
        checkpointDraws = count;
        checkpointDue = start + Math.max(CHECKPOINT_NANOS, CHECKPOINT_DUTY * (System.nanoTime() - start));
        return update;
    }

    /** The quantiles of a few draws make an interval that is far too narrow, and of one draw a point. */
    private static AnalysisSummary withoutIntervals(AnalysisSummary early) {
        ObjectNode tree = SummaryJson.tree(early);
        tree.findParents("upper").stream()
                .filter(estimate -> estimate.has("mean") && estimate.has("lower"))
                .forEach(estimate -> ((ObjectNode) estimate).putNull("lower").putNull("upper"));
        return SummaryJson.read(tree);
    }

    private SummaryUpdate complete(Work work, Checkpoints.Kept kept) {
        Draws draws = new Draws(kept.draws());
        AnalysisSummary document = history.annotate(
                version, work.summariser().complete(kept, work.received().modelsFitted()));
        checkpointTau = requireNonNull(document.tau());
        Tau tau = tau(checkpointTau.estimate().mean(), checkpointTau.estimate().sd());
        int count = kept.draws().size();
        SummaryUpdate.Counts counts =
                new SummaryUpdate.Counts(count, count, work.received().unbroken(), 1);
        SummaryUpdate update = SummaryUpdate.of(id(), counts, tau, document, DrawsCsv.of(work.outline(), draws));
        finished = true;
        return update;
    }

    private SummaryUpdate stop(Work work, State state, @Nullable String error, boolean badData) {
        AnalysisSummary document = history.annotate(
                version,
                work.summariser()
                        .without(state, work.received().count(), error == null ? null : TextLimits.message(error)));
        SummaryUpdate update = SummaryUpdate.of(
                id(), counts(work), null, state == State.FAILED ? document.withBadData(badData) : document, null);
        finished = true;
        return update;
    }

    private SummaryUpdate.Counts counts(Work work) {
        ReceivedDraws received = work.received();
        List<Integer> byChain = received.unbroken();
        double burnt = version.status().burnIn() / byChain.size();
        return new SummaryUpdate.Counts(received.count(), received.planned(), byChain, burnt);
    }

    /** These moments, with the rest from the last checkpoint. */
    private @Nullable Tau tau(double mean, double sd) {
        Findings.Tau last = checkpointTau;
        return last == null
                ? null
                : new Tau(
                        mean,
                        finite(sd),
                        finite(last.estimate().median()),
                        finite(last.estimate().lower()),
                        finite(last.estimate().upper()),
                        finite(last.diagnostics().mcse()),
                        finite(last.diagnostics().rhat()),
                        finite(last.diagnostics().essBulk()),
                        finite(last.diagnostics().essTail()));
    }

    private static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }

    private record Work(Outline outline, Summariser summariser, ReceivedDraws received) {}
}
