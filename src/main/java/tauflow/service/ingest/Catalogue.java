package tauflow.service.ingest;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import tauflow.analysis.Analysis;
import tauflow.api.Internal;
import tauflow.avro.RevisionKind;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.messaging.VersionId;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;

/** What users can do to analyses. Each act is a record on the analyses topic. */
@Singleton
@Requires(env = "ingest")
public final class Catalogue {
    private final Registry registry;
    private final RevisionLog log;
    private final Purge purge;
    private final Retention retention;

    Catalogue(Registry registry, RevisionLog log, Purge purge, Retention retention) {
        this.registry = registry;
        this.log = log;
        this.purge = purge;
        this.retention = retention;
    }

    /** Creates an analysis, or replaces its settings and data in a new version, which starts at once. */
    public Mono<Accepted> submit(Submission submission) {
        return log.change(
                        submission.analysis().name(),
                        dataset -> Edits.submit(dataset, submission, Origin.UNKNOWN, Edit.Start.NOW),
                        false)
                .map(this::accepted);
    }

    /** The same for an upload. Unless its settings are new, it waits its turn as any new rows do. */
    @Internal
    public Mono<Outcome> submit(Submission submission, Origin origin, boolean dryRun) {
        return log.change(
                submission.analysis().name(),
                dataset -> Edits.submit(dataset, submission, origin, Edit.Start.WHEN_DUE),
                dryRun);
    }

    /**
     * Adds a new wave, new people or corrected rows. The version that will hold them starts when the running one has ended.
     *
     * @param reader reads the update by the analysis's rules
     */
    public Mono<Accepted> addRows(String name, Function<Analysis, Table> reader) {
        return addRows(name, reader.andThen(List::of), Origin.UNKNOWN, true, false)
                .map(this::accepted);
    }

    @Internal
    public Mono<Outcome> addRows(
            String name, Function<Analysis, List<Table>> reader, Origin origin, boolean allowBlanks, boolean dryRun) {
        return log.change(name, dataset -> Edits.addRows(dataset, reader, origin, allowBlanks), dryRun);
    }

    /** Takes back the last upload. With a position, it is refused unless that upload has it. */
    @Internal
    public Mono<Outcome> undo(String name, String sender, OptionalInt position) {
        return log.change(name, dataset -> Edits.undo(dataset, registry, sender, position), false);
    }

    /** Completes once their rows, and all that was made from them, have tombstones. */
    @Internal
    public Mono<Outcome> forget(String name, List<String> ids, String sender, boolean allowAbsent) {
        return log.change(name, dataset -> Edits.forget(dataset, registry, ids, sender, allowAbsent), false)
                .delayUntil(outcome -> eraseUnneeded(name));
    }

    /** Does now what a server does every few seconds. */
    @Internal
    public Mono<Void> eraseUnneeded(String name) {
        return retention.sweep(name::equals);
    }

    /** Stops the running version and the queued one, and keeps their rows. Emits the latest. */
    public Mono<Version> cancel(String name) {
        return latest(name)
                .delayUntil(
                        version -> version.wanted() ? log.mark(version.id(), RevisionKind.CANCELLED) : Mono.empty());
    }

    /** Has a version keep its draws whatever {@code updates.keep} says, or no longer. */
    @Internal
    public Mono<Void> pin(VersionId id, boolean keep) {
        return log.mark(id, keep ? RevisionKind.PINNED : RevisionKind.UNPINNED).then(purge.ifDeleted(id.analysis()));
    }

    /** Removes an analysis with all its versions and data, or whatever a failed upload left under its name. */
    public Mono<Void> delete(String name) {
        return latest(name)
                .flatMap(version -> log.mark(version.id(), RevisionKind.DELETED)
                        .then(purge.of(version.id().analysis())))
                .onErrorResume(
                        NoSuchAnalysisException.class,
                        none -> purge.named(name)
                                .flatMap(erased -> erased == 0
                                        ? Mono.error(none)
                                        // The record only hastens compaction, and may be refused as the upload's was.
                                        : log.mark(registry.current(name).version(1), RevisionKind.DELETED)
                                                .onErrorComplete()));
    }

    private Mono<Version> latest(String name) {
        return registry.catchUp()
                .then(Mono.fromSupplier(
                        () -> registry.latest(name).orElseThrow(() -> new NoSuchAnalysisException(Text.quote(name)))));
    }

    private Accepted accepted(Outcome outcome) {
        Version version = registry.find(outcome.version())
                .orElseThrow(() ->
                        new NoSuchAnalysisException(Text.quote(outcome.version().name())));
        return new Accepted(version, outcome.created(), outcome.result());
    }

    /**
     * What became of an upload.
     *
     * @param created false where the upload changed nothing, and the version is the one that was there
     */
    public record Accepted(Version version, boolean created, Submission submission) {}
}
