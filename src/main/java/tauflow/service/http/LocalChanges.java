package tauflow.service.http;

import static java.util.Objects.requireNonNull;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpStatus;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Text;
import tauflow.cohort.merge.TableJoin;
import tauflow.error.UsageException;
import tauflow.messaging.Cluster;
import tauflow.messaging.VersionId;
import tauflow.results.Description;
import tauflow.results.State;
import tauflow.results.SummaryJson;
import tauflow.service.board.Registry;
import tauflow.service.board.Results;
import tauflow.service.board.Version;
import tauflow.service.board.VersionHistory;
import tauflow.service.http.AnalysisChanges.Caller;
import tauflow.service.http.ApiClient.DataFile;
import tauflow.service.http.ApiClient.Reply;
import tauflow.service.ingest.Catalogue;
import tauflow.service.ingest.ConflictException;
import tauflow.service.ingest.NoSuchAnalysisException;
import tauflow.service.ingest.Origin;
import tauflow.service.ingest.Outcome;
import tauflow.service.ingest.SharedAnalyses;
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
    private final SharedAnalyses shared;
    private final LocalDatasets datasets;
    private final Results results;

    LocalChanges(
            Catalogue catalogue,
            Registry registry,
            VersionHistory history,
            Cluster cluster,
            SharedAnalyses shared,
            LocalDatasets datasets,
            Results results) {
        this.shared = shared;
        this.datasets = datasets;
        this.results = results;
        this.catalogue = catalogue;
        this.registry = registry;
        this.history = history;
        this.cluster = cluster;
    }

    @Override
    public Reply submit(String name, String text, List<DataFile> data, UploadFlags flags, Caller caller) {
        // The route's name wins, and the file's data path is never opened.
        Analysis analysis = AnalysisFile.parse(text, List.of("name=\"" + name + "\""));
        if (!caller.may(true, analysis.dataset().orElse(name))) {
            throw new ForbiddenException(ForbiddenException.NO_RIGHT);
        }
        // Otherwise forget NAME could mean either of two datasets.
        if (!analysis.dataset().equals(Optional.of(name)) && registry.head(name).isEmpty() && datasets.exists(name)) {
            throw new ConflictException(
                    "a shared dataset is named " + name + ", so an analysis of other data needs another name");
        }
        UploadedFile file = new UploadedFile(data);
        if (analysis.dataset().isPresent()) {
            if (!data.isEmpty()) {
                throw new UsageException(
                        "the analysis names a dataset, so it takes no data file; remove one of the two");
            }
            return uploaded(
                    Mono.fromSupplier(() -> shared.submit(analysis, new Origin("", caller.sender()), flags.dryRun())),
                    file,
                    flags);
        }
        if (data.isEmpty()) {
            throw Upload.missing("data");
        }

        return uploaded(
                catalogue.submit(
                        Submission.of(analysis, TableJoin.of(file.read(analysis), analysis.rules())),
                        file.origin(caller.sender()),
                        flags.dryRun()),
                file,
                flags);
    }

    @Override
    public Reply addRows(String name, List<DataFile> data, UploadFlags flags, Caller caller) {
        UploadedFile file = new UploadedFile(data);
        return uploaded(
                catalogue.addRows(name, file::read, file.origin(caller.sender()), flags.allowBlanks(), flags.dryRun()),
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
        Optional<String> dataset = sharedDataset(name);
        if (dataset.isPresent()) {
            return datasets.undo(dataset.get(), position, caller);
        }
        Outcome outcome =
                requireNonNull(catalogue.undo(name, caller.sender(), position).block());
        String upload = outcome.file().isEmpty() ? "The last upload" : "The upload of " + outcome.file();
        return changed(outcome, false, upload + " is taken back. " + standing(outcome), List.of(), null, null);
    }

    @Override
    public Reply forget(String name, ForgetRequest request, Caller caller) {
        Optional<String> dataset = sharedDataset(name);
        if (dataset.isPresent()) {
            return datasets.forget(dataset.get(), request, caller);
        }
        Outcome outcome = requireNonNull(catalogue
                .forget(name, request.ids(), caller.sender(), request.allowAbsent())
                .block());
        return changed(
                outcome,
                false,
                request.inWords() + " " + standing(outcome),
                List.of(),
                null,
                Receipt.Erasure.ofPeople(outcome.counts().rowsRemoved(), cluster.erasureTime(), List.of()));
    }

    /** The shared dataset that an analysis follows, or else that has this name. */
    private Optional<String> sharedDataset(String name) {
        registry.catchUp().block();
        Optional<Version> latest = registry.latest(name);
        return latest.isPresent()
                ? latest.filter(Version::shared).map(Version::dataset)
                : Optional.of(name).filter(datasets::exists);
    }

    @Override
    public Reply pin(String name, int number, boolean keep, Caller caller) {
        registry.catchUp().block();
        Version version = registry.version(name, number)
                .orElseThrow(() -> new NoSuchAnalysisException(Text.quote(name) + " with a version " + number));
        if (keep
                && version.state() != State.RUNNING
                && !Boolean.TRUE.equals(results.draws(version.id())
                        .hasElement()
                        .onErrorReturn(IllegalStateException.class, false)
                        .block())) {
            throw new ConflictException(name + " version " + number
                    + " has no draws to keep: it did not complete, or is older than updates.keep");
        }
        catalogue.pin(version.id(), keep).block();
        return reply(
                HttpStatus.OK,
                Receipt.of(
                        name,
                        number,
                        version.state().label(),
                        name + " version " + number + (keep ? " keeps its draws." : " is no longer pinned."),
                        null));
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
        boolean wasShared = registry.latest(name).filter(Version::shared).isPresent();
        catalogue.delete(name).block();
        LOG.info("{} deleted", name);
        Receipt.Erasure erasure = Receipt.Erasure.of(
                wasShared
                        ? "every version, with its cohort, models and results"
                        : "every version, with its rows, models and results",
                cluster.erasureTime(),
                wasShared
                        ? List.of(
                                "the rows of its shared dataset",
                                "its draws of the effect on the recent topics, until they expire")
                        : List.of());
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
        if (!outcome.created() && outcome.result().analysis().dataset().isPresent()) {
            return "These settings make no version now: " + outcome.version().name() + " stays at version "
                    + outcome.version().version() + ", and goes on following its dataset.";
        }
        if (!outcome.created()) {
            return "That changes nothing that the analysis uses: "
                    + outcome.version().name() + " stays at version "
                    + outcome.version().version() + ".";
        }
        return named(outcome) + " is accepted"
                + (!outcome.queued()
                        ? "."
                        : outcome.description().isEmpty()
                                ? ", and waits for its dataset."
                                : ", and waits for its turn.");
    }

    private static String named(Outcome outcome) {
        return outcome.version().name() + " version " + outcome.version().version();
    }

    private static Reply reply(HttpStatus status, Receipt receipt) {
        return new Reply(status.getCode(), SummaryJson.tree(receipt));
    }
}
