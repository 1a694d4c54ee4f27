package tauflow.service.ingest;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import reactor.core.Exceptions;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.analysis.Analysis;
import tauflow.avro.AnalysisEvent;
import tauflow.avro.Chunk;
import tauflow.avro.EventKind;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.merge.TableMerge;
import tauflow.error.OutOfMemory;
import tauflow.input.TableBytes;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Sender;
import tauflow.messaging.Topic;
import tauflow.messaging.UnreachableException;
import tauflow.messaging.VersionId;
import tauflow.results.State;
import tauflow.service.board.Registry;
import tauflow.service.board.Results;
import tauflow.service.board.Version;

/**
 * What users can do to analyses. Each act is a record on the analyses topic. A submission claims the next version
 * number there; if another got in first, from any process, it starts again on top of that one, so neither is lost.
 */
@Singleton
@Requires(env = "ingest")
public final class Catalogue {
    private final Registry registry;
    private final BlobStore blobs;
    private final Sender sender;
    private final Purge purge;
    private final OrphanSweep orphans;
    private final Results results;

    Catalogue(Registry registry, BlobStore blobs, Sender sender, Purge purge, OrphanSweep orphans, Results results) {
        this.registry = registry;
        this.blobs = blobs;
        this.sender = sender;
        this.purge = purge;
        this.orphans = orphans;
        this.results = results;
    }

    /** Creates an analysis, or replaces its settings and data in a new version. */
    public Mono<Accepted> submit(Submission submission) {
        return claim(submission.analysis().name(), latest -> Mono.just(submission));
    }

    /**
     * Adds a new wave, new people or corrected rows to the latest version's data.
     *
     * @param reader reads the update by the analysis's rules
     */
    public Mono<Accepted> addRows(String name, Function<Analysis, Table> reader) {
        return claim(name, found -> {
            Version latest = found.orElseThrow(() -> new NoSuchAnalysisException(Text.quote(name)));
            Analysis analysis = latest.analysis();
            return blobs.require(
                            Topic.SOURCES,
                            latest.id().analysis(),
                            latest.submission().getSource())
                    .onErrorMap(OutOfMemoryError.class, OutOfMemory::refusal)
                    .publishOn(Schedulers.boundedElastic())
                    .map(stored -> Submission.of(
                            analysis,
                            () -> TableMerge.merge(
                                    TableBytes.decode(stored), reader.apply(analysis), analysis.rules())));
        });
    }

    /** Stops the latest version, if it is unfinished. */
    public Mono<Version> cancel(String name) {
        return latest(name)
                .flatMap(version -> version.wanted()
                        ? record(version.id(), EventKind.CANCELLED).thenReturn(version)
                        : Mono.just(version));
    }

    /** Removes an analysis with all its versions and data, or whatever a failed upload left under its name. */
    public Mono<Void> delete(String name) {
        return latest(name)
                .flatMap(version -> record(version.id(), EventKind.DELETED)
                        .then(purge.of(version.id().analysis())))
                .onErrorResume(
                        NoSuchAnalysisException.class,
                        none -> purge.named(name)
                                .flatMap(erased -> erased == 0
                                        ? Mono.error(none)
                                        // The record only hastens compaction, and may be refused just as the upload's
                                        // was.
                                        : record(registry.current(name).version(1), EventKind.DELETED)
                                                .onErrorComplete()));
    }

    private Mono<Version> latest(String name) {
        return registry.catchUp()
                .then(Mono.fromSupplier(
                        () -> registry.latest(name).orElseThrow(() -> new NoSuchAnalysisException(Text.quote(name)))));
    }

    private Mono<Void> record(VersionId id, EventKind kind) {
        String key = id.key(kind == EventKind.DELETED ? Purge.DELETION : "cancelled");
        return sender.send(
                        Topic.ANALYSES,
                        0,
                        key,
                        new AnalysisEvent(id.name(), id.generation(), id.version(), kind, now(), "", "", "", ""))
                .then(registry.catchUp());
    }

    private Mono<Accepted> claim(String name, Function<Optional<Version>, Mono<Submission>> maker) {
        return registry.catchUp().then(Mono.defer(() -> {
            Optional<Version> latest = registry.latest(name);
            VersionId next = latest.map(version ->
                            version.id().analysis().version(version.id().version() + 1))
                    .orElseGet(() -> registry.current(name).version(1));
            return maker.apply(latest)
                    .flatMap(submission -> Mono.justOrEmpty(latest)
                            .filterWhen(version -> changesNothing(submission, version))
                            .map(version -> new Accepted(version, false, submission))
                            .switchIfEmpty(Mono.defer(() -> publish(next, submission)))
                            .switchIfEmpty(Mono.defer(() -> claim(name, maker))));
        }));
    }

    /** The same upload again starts nothing, unless its version failed or was cancelled, or its models were revised. */
    private Mono<Boolean> changesNothing(Submission submission, Version latest) {
        int revision = submission.analysis().specification().model().revision();
        return (latest.wanted() || latest.state() == State.COMPLETE) && submission.sameAs(latest.submission())
                ? results.description(latest)
                        .map(description -> description.modelRevision() == revision)
                        .onErrorReturn(failure -> !(failure instanceof UnreachableException), false)
                : Mono.just(false);
    }

    /** Empty if another submission took the number, or the analysis was deleted meanwhile. */
    private Mono<Accepted> publish(VersionId id, Submission submission) {
        AnalysisEvent claim = new AnalysisEvent(
                id.name(),
                id.generation(),
                id.version(),
                EventKind.SUBMITTED,
                now(),
                submission.analysis().toJson(),
                submission.source().label(),
                submission.cohort().label(),
                submission.description().label());
        List<String> labels = List.of(claim.getSource(), claim.getCohort(), claim.getDescription());
        Mono<Void> storing = Mono.whenDelayError(
                store(Topic.SOURCES, id, submission.source()),
                store(Topic.COHORTS, id, submission.cohort()),
                store(Topic.RESULTS, id, submission.description()));
        // A key of its own, so that compaction can never put the loser in the winner's place.
        return storing.then(
                        sender.send(Topic.ANALYSES, 0, id.key(UUID.randomUUID().toString()), claim))
                .onErrorMap(
                        Exceptions::isMultiple,
                        several -> Exceptions.unwrapMultiple(several).get(0))
                // A claim that merely timed out may yet arrive, so its data wait for the regular sweep.
                .onErrorResume(
                        failure -> !(failure instanceof UnreachableException),
                        refused -> orphans.of(id.analysis(), labels).then(Mono.error(refused)))
                .then(Mono.defer(
                        () -> claim.getAt().plus(orphans.grace().dividedBy(2)).isBefore(Instant.now())
                                // So slow that a sweep may have taken the first chunks for abandoned.
                                ? storing
                                : Mono.empty()))
                .then(registry.catchUp())
                .then(purge.ifDeleted(id.analysis()))
                .then(Mono.defer(() -> Mono.justOrEmpty(
                        registry.find(id).filter(winner -> winner.submission().equals(claim)))))
                .map(version -> new Accepted(version, true, submission));
    }

    private Mono<Void> store(Topic<Chunk> topic, VersionId id, Submission.Blob blob) {
        return blobs.put(topic, id, blob.label(), blob.bytes());
    }

    private static Instant now() {
        return Instant.now().truncatedTo(ChronoUnit.MILLIS);
    }

    /**
     * What became of an upload.
     *
     * @param created false where the upload changed nothing, and the version is the one that was there
     */
    public record Accepted(Version version, boolean created, Submission submission) {}
}
