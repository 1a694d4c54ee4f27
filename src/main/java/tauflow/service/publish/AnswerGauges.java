package tauflow.service.publish;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import tauflow.avro.AnswerRow;
import tauflow.results.State;
import tauflow.service.Gauges;
import tauflow.service.ServerDuty;

/** Each analysis's newest complete answer, for Prometheus. */
@Singleton
@Requires(env = "ingest")
@Requires(env = ServerDuty.SERVER)
final class AnswerGauges implements Gauges {
    private final Answers answers;

    AnswerGauges(Answers answers) {
        this.answers = answers;
    }

    @Override
    public void update(MeterRegistry metrics) {
        List<AnswerRow> rows = answers.all();
        Function<AnswerRow, Tags> tags = row -> Tags.of("analysis", row.getAnalysis());
        Gauges.set(metrics, "tauflow.answer.tau", "The posterior mean of the effect", rows, tags, AnswerRow::getMean);
        Gauges.set(
                metrics, "tauflow.answer.lower", "The lower end of its 95% interval", rows, tags, AnswerRow::getLower);
        Gauges.set(
                metrics, "tauflow.answer.upper", "The upper end of its 95% interval", rows, tags, AnswerRow::getUpper);
        Gauges.set(
                metrics,
                "tauflow.answer.probability.negative",
                "The posterior probability that it is below zero",
                rows,
                tags,
                AnswerRow::getProbabilityNegative);
        Gauges.set(metrics, "tauflow.answer.people", "People analysed", rows, tags, AnswerRow::getPeople);
        Gauges.set(metrics, "tauflow.answer.version", "The newest complete version", rows, tags, AnswerRow::getVersion);
        Gauges.set(
                metrics,
                "tauflow.answer.age.seconds",
                "The time since that version was complete",
                rows,
                tags,
                row -> row.getFinishedAt() == null
                        ? null
                        : Duration.between(Instant.parse(row.getFinishedAt()), Instant.now())
                                .toSeconds());
        Gauges.set(
                metrics,
                "tauflow.answer.outdated",
                "Whether the latest version failed, so that an earlier answer stands",
                rows,
                tags,
                row -> row.getLatestState().equals(State.FAILED.label()) ? 1 : 0);
    }
}
