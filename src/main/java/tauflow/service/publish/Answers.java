package tauflow.service.publish;

import static java.util.Objects.requireNonNull;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tauflow.avro.AnswerRow;
import tauflow.messaging.AnalysisId;
import tauflow.results.AnalysisSummary;
import tauflow.service.ServerDuty;
import tauflow.service.board.DatasetHead;
import tauflow.service.board.Registry;
import tauflow.service.board.Results;
import tauflow.service.board.Version;

/** Each analysis's answer as one flat row. */
@Singleton
@Requires(env = "ingest")
@Requires(env = ServerDuty.SERVER)
final class Answers {
    private final Registry registry;
    private final Results results;

    /** By analysis, the part that changes only when a version completes. */
    private final Map<String, AnswerRow> complete = new ConcurrentHashMap<>();

    Answers(Registry registry, Results results) {
        this.registry = registry;
        this.results = results;
    }

    /** It blocks for a summary that is not in memory. */
    List<AnswerRow> all() {
        List<String> names = registry.names();
        complete.keySet().retainAll(Set.copyOf(names));
        return names.stream()
                .flatMap(name -> registry.head(name).stream())
                .map(this::row)
                .toList();
    }

    private AnswerRow row(DatasetHead head) {
        Version latest = head.latest();
        // Read before the answer, so that no row calls a version complete without holding it.
        String state = head.queued() ? "queued" : latest.state().label();
        Optional<Version> running = Optional.ofNullable(head.started()).filter(Version::wanted);
        AnswerRow.Builder row = AnswerRow.newBuilder(completePart(latest.id().analysis()))
                .setLatestVersion(latest.id().version())
                .setLatestState(state);
        running.ifPresent(
                version -> row.setRunningVersion(version.id().version()).setRunningProgress(0.0));
        running.flatMap(version -> version.status().summary()).ifPresent(summary -> {
            row.setRunningProgress((double) summary.getDraws() / Math.max(1, summary.getDrawsPlanned()));
            Optional.ofNullable(summary.getTau())
                    .ifPresent(tau -> row.setRunningMean(finite(tau.getMean()))
                            .setRunningLower(tau.getLower())
                            .setRunningUpper(tau.getUpper()));
        });
        return row.build();
    }

    private AnswerRow completePart(AnalysisId id) {
        Optional<Version> answer = registry.answer(id.name())
                .filter(version -> version.id().analysis().equals(id));
        Integer number = answer.map(version -> version.id().version()).orElse(null);
        AnswerRow known = complete.get(id.name());
        if (known != null && known.getGeneration() == id.generation() && Objects.equals(known.getVersion(), number)) {
            return known;
        }
        AnswerRow.Builder row = AnswerRow.newBuilder()
                .setAnalysis(id.name())
                .setGeneration(id.generation())
                .setVersion(number)
                .setLatestVersion(0)
                .setLatestState("");
        answer.map(this::summary).ifPresent(summary -> {
            row.setWarnings(summary.warnings().size())
                    .setAnswer(summary.findings().answer());
            Optional.ofNullable(summary.tau())
                    .ifPresent(tau -> row.setMean(finite(tau.estimate().mean()))
                            .setSd(finite(tau.estimate().sd()))
                            .setLower(finite(tau.estimate().lower()))
                            .setUpper(finite(tau.estimate().upper()))
                            .setProbabilityNegative(finite(tau.probabilityNegative())));
            Optional.ofNullable(summary.cohort())
                    .ifPresent(flow -> row.setPeople(flow.people()).setAsOf(flow.asOf()));
            Optional.ofNullable(summary.provenance())
                    .ifPresent(provenance -> row.setFinishedAt(provenance.finishedAt()));
        });
        AnswerRow built = row.build();
        complete.put(id.name(), built);
        return built;
    }

    /** One that is damaged gives its headline, so that it does not hold up the other analyses. */
    private AnalysisSummary summary(Version version) {
        return requireNonNull(results.summary(version)
                .onErrorReturn(IllegalStateException.class, version.headline())
                .block());
    }

    static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
