package tauflow.service.publish;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.avro.AnswerRow;
import tauflow.avro.EstimateRow;
import tauflow.messaging.BlobStore;
import tauflow.messaging.ConnectJson;
import tauflow.messaging.Sender;
import tauflow.messaging.Topic;
import tauflow.messaging.UnreachableException;
import tauflow.messaging.VersionId;
import tauflow.results.EstimateTable;
import tauflow.results.State;
import tauflow.results.SummaryView;
import tauflow.service.Notices;
import tauflow.service.ServerDuty;
import tauflow.service.board.Registry;
import tauflow.service.board.Results;
import tauflow.service.board.Version;
import tauflow.summary.Estimate;

/**
 * Keeps the answers and estimates topics in step with the registry. A version's estimates go before its answer, so the
 * answers topic shows what was published before a crash.
 */
@Singleton
@Requires(env = "ingest")
@Requires(env = ServerDuty.SERVER)
final class AnswerPublisher implements ServerDuty {
    private static final Duration GAP = Duration.ofSeconds(1);
    private static final Duration AFTER_A_FAULT = Duration.ofSeconds(10);
    private static final Logger LOG = LoggerFactory.getLogger(AnswerPublisher.class);

    private final Registry registry;
    private final Results results;
    private final Answers answers;
    private final BlobStore blobs;
    private final Sender sender;

    /** By analysis, what the topic holds; null where another process may have written since. One step at a time touches it. */
    private volatile @Nullable Map<String, AnswerRow> published;

    AnswerPublisher(Registry registry, Results results, Answers answers, BlobStore blobs, Sender sender) {
        this.registry = registry;
        this.results = results;
        this.answers = answers;
        this.blobs = blobs;
        this.sender = sender;
    }

    @Override
    public Mono<Void> run(BooleanSupplier inCharge) {
        return Mono.delay(GAP)
                .publishOn(Schedulers.boundedElastic())
                .doOnNext(tick -> published = registry.ready() && inCharge.getAsBoolean()
                        ? publish(requireNonNullElseGet(published, this::read))
                        : null)
                .onErrorResume(failure -> {
                    LOG.warn("could not publish the answers, and will try again: {}", Notices.explain(failure));
                    return Mono.delay(AFTER_A_FAULT);
                })
                .repeat()
                .then();
    }

    private Map<String, AnswerRow> read() {
        Map<String, AnswerRow> rows = new HashMap<>();
        requireNonNull(blobs.values(Topic.ANSWERS).block()).forEach(row -> rows.put(row.getAnalysis(), row));
        // The topic must not be ahead of the registry, or its rows would be taken for deleted.
        registry.catchUp().block();
        return rows;
    }

    private Map<String, AnswerRow> publish(Map<String, AnswerRow> known) {
        for (AnswerRow row : List.copyOf(known.values())) {
            String name = row.getAnalysis();
            if (registry.current(name).generation() > row.getGeneration()) {
                blobs.purge(Topic.ESTIMATES, "", key -> key.contains("\"payload\":{\"analysis\":\"" + name + "\","))
                        .block();
                sender.erase(Topic.ANSWERS, name.hashCode(), key(name)).block();
                known.remove(name);
            }
        }
        for (AnswerRow row : answers.all()) {
            String name = row.getAnalysis();
            AnswerRow before = known.get(name);
            if (!row.equals(before) && (before == null || before.getGeneration() == row.getGeneration())) {
                int from = before == null ? 0 : requireNonNullElse(before.getVersion(), 0);
                int to = requireNonNullElse(row.getVersion(), 0);
                registry.versions(name, to + 1, Math.max(0, to - from)).stream()
                        .filter(version -> version.state() == State.COMPLETE)
                        .forEach(this::sendEstimates);
                sender.send(Topic.ANSWERS, name.hashCode(), key(name), row).block();
                known.put(name, row);
            }
        }
        return known;
    }

    private static String key(String analysis) {
        return ConnectJson.key("tauflow.AnswerKey", Map.of("analysis", analysis));
    }

    private void sendEstimates(Version version) {
        VersionId id = version.id();
        results.summary(version)
                .flatMapIterable(
                        summary -> new SummaryView(summary).estimates().rows().entrySet())
                .onErrorResume(failure -> !(failure instanceof UnreachableException), damaged -> {
                    LOG.warn(
                            "{} version {} has no estimates to publish: {}",
                            id.name(),
                            id.version(),
                            Notices.explain(damaged));
                    return Mono.empty();
                })
                .map(estimate -> row(id, estimate.getKey(), estimate.getValue()))
                .flatMap(row -> sender.send(Topic.ESTIMATES, id.place(), key(row), row))
                .then()
                .block();
    }

    private static EstimateRow row(VersionId id, EstimateTable.Key key, Estimate estimate) {
        return new EstimateRow(
                id.name(),
                id.version(),
                requireNonNullElse(key.subject().outcome(), ""),
                key.subject().regime(),
                requireNonNullElse(key.subject().reference(), ""),
                key.measure().key(),
                key.wave(),
                requireNonNullElse(key.group(), ""),
                requireNonNullElse(key.scenario(), ""),
                Answers.finite(estimate.mean()),
                Answers.finite(estimate.sd()),
                Answers.finite(estimate.median()),
                Answers.finite(estimate.lower()),
                Answers.finite(estimate.upper()));
    }

    /** No part is null, as a database's primary key may have none. */
    private static String key(EstimateRow row) {
        Map<String, Object> key = new LinkedHashMap<>();
        for (String field : List.of(
                "analysis", "version", "outcome", "regime", "reference", "measure", "wave", "group", "scenario")) {
            key.put(field, field.equals("wave") ? Objects.toString(row.getWave(), "") : row.get(field));
        }
        return ConnectJson.key("tauflow.EstimateKey", key);
    }
}
