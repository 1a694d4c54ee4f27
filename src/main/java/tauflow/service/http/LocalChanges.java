package tauflow.service.http;

import static java.util.Objects.requireNonNull;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpStatus;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Table;
import tauflow.input.Tables;
import tauflow.results.Description;
import tauflow.results.State;
import tauflow.results.SummaryJson;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;
import tauflow.service.http.ApiClient.DataFile;
import tauflow.service.http.ApiClient.Reply;
import tauflow.service.ingest.Catalogue;
import tauflow.service.ingest.Submission;

/** Makes changes through this process's ingest role. */
@Singleton
@Requires(env = "ingest")
final class LocalChanges implements AnalysisChanges {
    private static final Duration ACKNOWLEDGEMENT = Duration.ofSeconds(2);
    private static final Logger LOG = LoggerFactory.getLogger(LocalChanges.class);

    private final Catalogue catalogue;
    private final Registry registry;

    LocalChanges(Catalogue catalogue, Registry registry) {
        this.catalogue = catalogue;
        this.registry = registry;
    }

    @Override
    public Reply submit(String name, String text, DataFile data, Optional<String> authorization) {
        // The route's name wins, and the file's data path is never opened.
        Analysis analysis = AnalysisFile.parse(text, List.of("name=\"" + name + "\""));
        return accepted(catalogue.submit(Submission.of(analysis, read(data, analysis))));
    }

    @Override
    public Reply addRows(String name, DataFile data, Optional<String> authorization) {
        return accepted(catalogue.addRows(name, analysis -> read(data, analysis)));
    }

    @Override
    public Reply cancel(String name, Optional<String> authorization) {
        Version version = requireNonNull(catalogue.cancel(name).block());
        registry.when(name, () -> version.state() != State.RUNNING)
                .take(ACKNOWLEDGEMENT)
                .block();
        // With no aggregator up, it is stopped all the same.
        State state = version.state() == State.RUNNING ? version.stoppedAs().orElse(State.RUNNING) : version.state();
        return reply(HttpStatus.OK, new Receipt(name, version.id().version(), state.label(), null, null, null));
    }

    @Override
    public Reply delete(String name, Optional<String> authorization) {
        catalogue.delete(name).block();
        LOG.info("{} deleted", name);
        return reply(HttpStatus.OK, new Receipt(name, null, "deleted", null, null, null));
    }

    private static Table read(DataFile data, Analysis analysis) {
        return Tables.read(data.path(), data.name(), analysis.rules());
    }

    private static Reply accepted(Mono<Catalogue.Accepted> outcome) {
        Catalogue.Accepted accepted = requireNonNull(outcome.block());
        Version version = accepted.version();
        Description description =
                Description.fromBytes(accepted.submission().description().bytes());
        LOG.info(
                "{} version {} {}",
                version.id().name(),
                version.id().version(),
                accepted.created() ? "accepted" : "unchanged");
        return reply(
                accepted.created() ? HttpStatus.ACCEPTED : HttpStatus.OK,
                new Receipt(
                        version.id().name(),
                        version.id().version(),
                        version.state().label(),
                        accepted.created(),
                        description.flow(),
                        description.warnings()));
    }

    private static Reply reply(HttpStatus status, Receipt receipt) {
        return new Reply(status.getCode(), SummaryJson.tree(receipt));
    }
}
