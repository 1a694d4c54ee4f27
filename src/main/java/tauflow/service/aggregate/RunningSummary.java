package tauflow.service.aggregate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.Analysis;
import tauflow.avro.Effect;
import tauflow.avro.NoticeKind;
import tauflow.avro.Summary;
import tauflow.avro.Tau;
import tauflow.avro.VersionState;
import tauflow.causal.Outline;
import tauflow.messaging.Delivery;
import tauflow.messaging.VersionId;
import tauflow.results.Description;
import tauflow.results.Draws;
import tauflow.results.DrawsCsv;
import tauflow.results.Json;
import tauflow.results.State;
import tauflow.results.SummaryDocument;
import tauflow.service.Counters;
import tauflow.service.Notices;
import tauflow.service.board.Tidings;
import tauflow.service.board.Version;

/** Decides what to publish of one version: moments with each draw, everything at checkpoints, and one final summary. */
final class RunningSummary {
    private static final int FIRST_CHECKPOINT = 20;
    private static final int CHECKPOINT_GROWTH = 4;
    /** Once draws are many, checkpoints go by the clock, and take at most a twentieth of it. */
    private static final long CHECKPOINT_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final int CHECKPOINT_DUTY = 20;
    /** Leaves room in a record of 1 MiB. */
    private static final int LONGEST_DOCUMENT = 900_000;

    private final Version version;
    private final Counters counters;
    private final List<Delivery<Effect>> held = new ArrayList<>();
    private final @Nullable Work work;
    private final @Nullable Throwable unreadable;
    private boolean finished;
    private long lastProgress = System.nanoTime();
    private double burnIn = -1;
    private int checkpointDraws = -1;
    private long checkpointDue = System.nanoTime();
    private JsonNode checkpointTau = Json.object();

    private RunningSummary(Version version, Counters counters, @Nullable Work work, @Nullable Throwable unreadable) {
        this.version = version;
        this.counters = counters;
        this.work = work;
        this.unreadable = unreadable;
    }

    static RunningSummary of(Version version, Description description, Counters counters) {
        Analysis analysis = version.analysis();
        if (description.modelRevision() != analysis.specification().model().revision()) {
            return failing(
                    version,
                    new IllegalStateException(
                            "this version was begun by a release with other models, and the draws of two models must not be mixed; submit it again"),
                    counters);
        }
        SummaryDocument document = new SummaryDocument(
                analysis,
                version.id().version(),
                description,
                version.submission().getAt());
        return new RunningSummary(
                version,
                counters,
                new Work(
                        description.outline(),
                        document,
                        new ReceivedDraws(analysis.specification().sampling())),
                null);
    }

    /** For a version whose settings or description cannot be read, or are not for this release. */
    static RunningSummary failing(Version version, Throwable cause, Counters counters) {
        return new RunningSummary(version, counters, null, cause);
    }

    Optional<SummaryUpdate> take(Delivery<Effect> delivery) {
        held.add(delivery);
        if (finished || work == null || !version.wanted() || !work.collected().add(delivery.value())) {
            return Optional.empty();
        }
        counters.add(Counters.Count.DRAWS_AGGREGATED, 1);
        lastProgress = System.nanoTime();
        return report(work);
    }

    /** What there is to say without a new draw. */
    Optional<SummaryUpdate> review(Duration giveUpAfter) {
        Tidings tidings = version.tidings();
        if (finished) {
            return Optional.empty();
        }
        if (work == null) {
            return stop(State.FAILED, "aggregate failed: " + Notices.explain(requireNonNull(unreadable)), false);
        }
        if (!version.wanted()) {
            return tidings.failure()
                    .map(failure -> stop(State.FAILED, failure.getReason(), failure.getKind() == NoticeKind.BAD_DATA))
                    .orElseGet(() -> version.stoppedAs().flatMap(state -> stop(state, null, false)));
        }
        if (tidings.burnIn() != burnIn) {
            burnIn = tidings.burnIn();
            lastProgress = System.nanoTime();
            return report(work);
        }
        return tidings.setAside()
                .filter(notice -> System.nanoTime() - lastProgress > giveUpAfter.toNanos())
                .flatMap(notice ->
                        stop(State.FAILED, "it cannot finish, as " + notice.getReason() + "; submit it again", false));
    }

    /** Whether another process has taken over, and will read the effects anew. */
    boolean revoked() {
        return !held.isEmpty() && held.get(0).revoked();
    }

    /** Acknowledges the effects once the board shows that they are no longer needed. True if this can be dropped. */
    boolean releaseIfOver() {
        boolean over = version.state() != State.RUNNING || version.deleted();
        if (over) {
            held.forEach(Delivery::acknowledge);
        }
        return over || revoked();
    }

    private Optional<SummaryUpdate> report(Work work) {
        try {
            return work.collected().count() == work.collected().planned() ? complete(work) : running(work);
        } catch (RuntimeException | OutOfMemoryError failure) {
            return stop(State.FAILED, "aggregate failed: " + Notices.explain(failure), false);
        }
    }

    private Optional<SummaryUpdate> running(Work work) {
        ReceivedDraws collected = work.collected();
        int count = collected.count();
        // While catching up after a restart, subscribers already know more.
        if (count < version.tidings().summary().map(Summary::getDraws).orElse(0)) {
            return Optional.empty();
        }
        String text = null;
        long start = System.nanoTime();
        boolean grown = count >= Math.max(FIRST_CHECKPOINT, CHECKPOINT_GROWTH * checkpointDraws)
                && count <= FIRST_CHECKPOINT * CHECKPOINT_GROWTH * CHECKPOINT_GROWTH;
        if (count > checkpointDraws && (checkpointDraws <= 0 || grown || start - checkpointDue > 0)) {
            ObjectNode json = count == 0
                    ? work.document().without(State.RUNNING, 0, null)
                    : work.document().with(State.RUNNING, collected.inOrder(), collected.modelsFitted());
            text = fit(json);
            checkpointTau = json.path("tau");
            checkpointDraws = count;
            checkpointDue = start + Math.max(CHECKPOINT_NANOS, CHECKPOINT_DUTY * (System.nanoTime() - start));
        }
        return update(
                State.RUNNING,
                count == 0 ? null : tau(collected.mean(), collected.sd(), checkpointTau),
                null,
                false,
                text,
                null);
    }

    private Optional<SummaryUpdate> complete(Work work) {
        Draws draws = work.collected().inOrder();
        ObjectNode json =
                work.document().with(State.COMPLETE, draws, work.collected().modelsFitted());
        JsonNode tau = json.path("tau");
        byte[] csv = DrawsCsv.of(work.outline(), draws);
        counters.add(Counters.Count.VERSIONS_COMPLETED, 1);
        return update(
                State.COMPLETE,
                tau(Json.number(tau.path("mean")), Json.number(tau.path("sd")), tau),
                null,
                false,
                fit(json),
                csv);
    }

    private Optional<SummaryUpdate> stop(State state, @Nullable String error, boolean badData) {
        counters.add(Counters.Count.VERSIONS_FAILED, state == State.FAILED ? 1 : 0);
        ObjectNode json = work != null
                ? work.document().without(state, work.collected().count(), error)
                : SummaryDocument.bare(version.id().name(), version.id().version(), state, error);
        return update(
                state, null, error, badData, fit(state == State.FAILED ? json.put("bad_data", badData) : json), null);
    }

    private Optional<SummaryUpdate> update(
            State state,
            @Nullable Tau tau,
            @Nullable String error,
            boolean badData,
            @Nullable String text,
            byte @Nullable [] csv) {
        finished = state != State.RUNNING;
        VersionId id = version.id();

        return Optional.of(new SummaryUpdate(
                new Summary(
                        id.name(),
                        id.generation(),
                        id.version(),
                        VersionState.valueOf(state.name()),
                        work == null ? 0 : work.collected().count(),
                        work == null ? 0 : work.collected().planned(),
                        work == null ? List.of() : work.collected().unbroken(),
                        work == null
                                ? 0
                                : state == State.COMPLETE
                                        ? 1
                                        : version.tidings().burnIn()
                                                / work.collected().chains(),
                        tau,
                        error,
                        badData,
                        text),
                Optional.ofNullable(csv)));
    }

    private static Tau tau(double mean, double sd, JsonNode checkpoint) {
        return new Tau(
                mean,
                Double.isFinite(sd) ? sd : null,
                field(checkpoint, "median"),
                field(checkpoint, "lower"),
                field(checkpoint, "upper"),
                field(checkpoint, "mcse"),
                field(checkpoint, "rhat"),
                field(checkpoint, "ess_bulk"),
                field(checkpoint, "ess_tail"));
    }

    private static @Nullable Double field(JsonNode json, String name) {
        return json.path(name).isNumber() ? json.path(name).asDouble() : null;
    }

    /** The document as text. That of a very long study loses its largest checks, and says so. */
    private static String fit(ObjectNode json) {
        String text = Json.write(json);
        for (String check : List.of("predictors", "natural_course")) {
            if (text.getBytes(UTF_8).length > LONGEST_DOCUMENT) {
                json.withObjectProperty("checks").putArray(check);
                json.withArrayProperty("warnings")
                        .add("checks." + check + " is left out, as it would not fit in a record");
                text = Json.write(json);
            }
        }
        return text;
    }

    private record Work(Outline outline, SummaryDocument document, ReceivedDraws collected) {}
}
