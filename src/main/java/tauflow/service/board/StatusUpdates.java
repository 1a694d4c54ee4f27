package tauflow.service.board;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.avro.Notice;
import tauflow.avro.Summary;
import tauflow.avro.Tau;
import tauflow.avro.VersionState;
import tauflow.results.AnalysisSummary;
import tauflow.results.State;
import tauflow.results.SummaryJson;

/** The summaries and notices of one version. They come on other topics than its submission, so may be read first. */
@Internal
public final class StatusUpdates {
    private final Map<Integer, Double> burnIn = new HashMap<>();
    private @Nullable Summary summary;
    private @Nullable String document;
    private @Nullable AnalysisSummary headline;
    private @Nullable Supplier<Summary> reread;
    private @Nullable Notice failure;
    private @Nullable Notice setAside;

    /** Returns whether this summary ended the version. */
    synchronized boolean take(Summary next) {
        // An aggregator that lost its partition may yet send a late one.
        if (state() != State.RUNNING || next.getState() == VersionState.UNKNOWN) {
            return false;
        }
        summary = next;
        document = Objects.requireNonNullElse(next.getDocument(), document == null ? "" : document);
        return state() != State.RUNNING;
    }

    /**
     * Frees a final summary's document, and keeps its headline.
     *
     * @param fromKafka reads the record again, and blocks
     * @param earlier another version's headline, whose estimand is shared if it is equal
     */
    synchronized void evict(Supplier<Summary> fromKafka, @Nullable AnalysisSummary earlier) {
        headline = headline().map(own -> Headlines.sharing(own, earlier)).orElse(null);
        Summary last = requireNonNull(summary);
        summary = new Summary(
                last.getName(),
                last.getGeneration(),
                last.getVersion(),
                last.getState(),
                last.getDraws(),
                last.getDrawsPlanned(),
                last.getDrawsByChain(),
                last.getBurnIn(),
                last.getTau(),
                last.getError(),
                last.getBadData(),
                null);
        document = null;
        reread = fromKafka;
    }

    /** A final summary cut down to its state, estimand and τ. */
    synchronized Optional<AnalysisSummary> headline() {
        if (headline == null && state() != State.RUNNING && document != null) {
            headline = Headlines.read(document).orElse(null);
        }
        return Optional.ofNullable(headline);
    }

    /** The last record with its document, which may have to be read from Kafka again. */
    Optional<Summary> whole() {
        Supplier<Summary> fromKafka;
        synchronized (this) {
            if (reread == null) {
                return summary();
            }
            fromKafka = reread;
        }
        return Optional.of(fromKafka.get());
    }

    synchronized void take(Notice notice) {
        switch (notice.getKind()) {
            case BURN_IN -> burnIn.merge(notice.getChain(), notice.getShare(), Math::max);
            case FAILED, BAD_DATA -> failure = Objects.requireNonNullElse(failure, notice);
            case SET_ASIDE -> setAside = notice;
            case UNKNOWN -> {}
        }
    }

    public synchronized Optional<Summary> summary() {
        return Optional.ofNullable(summary);
    }

    public synchronized Optional<Notice> failure() {
        return Optional.ofNullable(failure);
    }

    public synchronized Optional<Notice> setAside() {
        return Optional.ofNullable(setAside);
    }

    /** How many chains' worth of burn-in is done. */
    public synchronized double burnIn() {
        return burnIn.values().stream().mapToDouble(share -> share).sum();
    }

    /** How many of a chain's draws the aggregator has, before the first gap. */
    public synchronized int aggregated(int chain) {
        return summary == null
                        || chain < 0
                        || chain >= summary.getDrawsByChain().size()
                ? 0
                : summary.getDrawsByChain().get(chain);
    }

    /** How many draws the aggregator has asked for, over all chains; 0 until it has said. */
    public synchronized int planned() {
        return summary == null ? 0 : summary.getDrawsPlanned();
    }

    synchronized State state() {
        return summary == null
                ? State.RUNNING
                : State.valueOf(summary.getState().name());
    }

    /** The last checkpoint's document, brought up to date with the moments of the draws since. */
    Optional<AnalysisSummary> document() {
        Summary latest;
        String text;
        synchronized (this) {
            latest = summary;
            text = document;
        }
        if (latest != null && text == null) {
            text = whole().map(Summary::getDocument).orElse(null);
        }
        if (latest == null || text == null || text.isEmpty()) {
            return Optional.empty();
        }
        AnalysisSummary checkpoint = SummaryJson.read(text);
        if (latest.getState() != VersionState.RUNNING) {
            return Optional.of(checkpoint);
        }
        AnalysisSummary live = checkpoint.live(latest.getDraws(), latest.getDrawsPlanned(), latest.getBurnIn());
        Tau tau = latest.getTau();
        return Optional.of(
                tau == null
                        ? live
                        : live.withMoments(tau.getMean(), Objects.requireNonNullElse(tau.getSd(), Double.NaN)));
    }
}
