package tauflow.service.http;

import static java.util.Objects.requireNonNull;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpStatus;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Text;
import tauflow.messaging.Cluster;
import tauflow.messaging.VersionId;
import tauflow.results.Description;
import tauflow.results.State;
import tauflow.results.SummaryJson;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;
import tauflow.service.board.VersionHistory;
import tauflow.service.http.ApiClient.DataFile;
import tauflow.service.http.ApiClient.Reply;
import tauflow.service.ingest.Catalogue;
import tauflow.service.ingest.Origin;
import tauflow.service.ingest.Outcome;
import tauflow.service.ingest.Submission;

/** Makes changes through this process's ingest role. */
@Singleton
@Requires(env = "ingest")
final class LocalChanges implements AnalysisChanges {
    private static final Duration ACKNOWLEDGEMENT = Duration.ofSeconds(2);
    private static final Logger LOG = LoggerFactory.getLogger(LocalChanges.class);

    private final Catalogue catalogue;
    private final Registry registry;
    private final VersionHistory history;
    private final Cluster cluster;

    LocalChanges(Catalogue catalogue, Registry registry, VersionHistory history, Cluster cluster) {
        this.catalogue = catalogue;
        this.registry = registry;
        this.history = history;
        this.cluster = cluster;
    }

    @Override
    public Reply submit(String name, String text, List<DataFile> data, UploadFlags flags, Caller caller) {
        // The route's name wins, and the file's data path is never opened.
        Analysis analysis = AnalysisFile.parse(text, List.of("name=\"" + name + "\""));
        UploadedFile file = new UploadedFile(data);
        return uploaded(
                catalogue.submit(
                        Submission.of(analysis, file.read(analysis)),
                        new Origin(Text.list(data.stream().map(DataFile::name).toList(), "and"), caller.sender()),
                        flags.dryRun()),
                file,
                flags);
    }

    @Override
    public Reply addRows(String name, DataFile data, UploadFlags flags, Caller caller) {
        UploadedFile file = new UploadedFile(List.of(data));
        return uploaded(
                catalogue.addRows(
                        name,
                        file::read,
                        new Origin(data.name(), caller.sender()),
                        flags.allowBlanks(),
                        flags.dryRun()),
                file,
                flags);
    }

    private Reply uploaded(Mono<Outcome> change, UploadedFile file, UploadFlags flags) {
        Outcome outcome = requireNonNull(change.block());
        String message = flags.dryRun()
                ? "Nothing was stored. "
                        + (outcome.created()
                                ? "It would go into " + named(outcome) + "."
                                : "It would make no new version.")
                : standing(outcome);
        return changed(outcome, flags.dryRun(), message, file.warnings(), file.ignored(), null);
    }

    @Override
    public Reply undo(String name, OptionalInt position, Caller caller) {
        Outcome outcome =
                requireNonNull(catalogue.undo(name, caller.sender(), position).block());
        String upload = outcome.file().isEmpty() ? "The last upload" : "The upload of " + outcome.file();
        return changed(outcome, false, upload + " is taken back. " + standing(outcome), List.of(), null, null);
    }

    @Override
    public Reply forget(String name, ForgetRequest request, Caller caller) {
        Outcome outcome = requireNonNull(catalogue
                .forget(name, request.ids(), caller.sender(), request.allowAbsent())
                .block());
        Receipt.Erasure erasure = Receipt.Erasure.of(
                Text.count(outcome.counts().rowsRemoved(), "row", "rows")
                        + ", and every stored table, cohort and model that held those people",
                cluster.erasureTime(),
                List.of(
                        "earlier versions' summaries and draws of the effect; comparing one with the next can show something of those who were removed",
                        "a keyed hash of each id, which keeps their rows from coming back"));
        String people = Text.count(Set.copyOf(request.ids()).size(), "person is", "people are");
        return changed(outcome, false, people + " forgotten. " + standing(outcome), List.of(), null, erasure);
    }

    @Override
    public Reply cancel(String name, Caller caller) {
        Version version = requireNonNull(catalogue.cancel(name).block());
        registry.when(name, () -> version.state() != State.RUNNING)
                .take(ACKNOWLEDGEMENT)
                .block();
        // With no aggregator up, it is stopped all the same.
        State state = version.state() == State.RUNNING ? version.stoppedAs().orElse(State.RUNNING) : version.state();
        int number = version.id().version();
        String kept = state == State.CANCELLED
                ? " Its rows are kept, and the next version will include them. To take back the last upload, run: tauflow undo "
                        + name
                : "";
        return reply(
                HttpStatus.OK,
                Receipt.of(
                        name,
                        number,
                        state.label(),
                        name + " version " + number + " is " + state.label() + "." + kept,
                        null));
    }

    @Override
    public Reply delete(String name, Caller caller) {
        catalogue.delete(name).block();
        LOG.info("{} deleted", name);
        Receipt.Erasure erasure = Receipt.Erasure.of(
                "every version, with its rows, models and results", cluster.erasureTime(), List.of());
        return reply(HttpStatus.OK, Receipt.of(name, null, "deleted", name + " is deleted.", erasure));
    }

    private Reply changed(
            Outcome outcome,
            boolean dryRun,
            String message,
            List<String> ofFile,
            @Nullable List<String> ignored,
            Receipt.@Nullable Erasure erasure) {
        VersionId id = outcome.version();
        Optional<Version> version = registry.find(id);
        Optional<Description> description = outcome.description();
        boolean created = outcome.created() && !dryRun;
        LOG.info("{} version {} {}", id.name(), id.version(), created ? "accepted" : "unchanged");
        List<String> warnings = Stream.of(
                        ofFile,
                        outcome.warnings(),
                        version.flatMap(history::cancelledRows).stream().toList(),
                        description.map(Description::warnings).orElse(List.of()))
                .flatMap(List::stream)
                .toList();
        return reply(
                created ? HttpStatus.ACCEPTED : HttpStatus.OK,
                new Receipt(
                        id.name(),
                        id.version(),
                        dryRun
                                ? Receipt.DRY_RUN
                                : version.map(Version::state)
                                        .orElse(State.RUNNING)
                                        .label(),
                        message,
                        created,
                        outcome.queued(),
                        description.map(Description::flow).orElse(null),
                        warnings,
                        ignored,
                        outcome.counts(),
                        erasure));
    }

    private static String standing(Outcome outcome) {
        if (!outcome.created()) {
            return "That changes nothing that the analysis uses: "
                    + outcome.version().name() + " stays at version "
                    + outcome.version().version() + ".";
        }
        return named(outcome) + " is accepted" + (outcome.queued() ? ", and waits for its turn." : ".");
    }

    private static String named(Outcome outcome) {
        return outcome.version().name() + " version " + outcome.version().version();
    }

    private static Reply reply(HttpStatus status, Receipt receipt) {
        return new Reply(status.getCode(), SummaryJson.tree(receipt));
    }
}
