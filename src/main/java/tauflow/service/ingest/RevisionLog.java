package tauflow.service.ingest;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import reactor.core.Exceptions;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.avro.Revision;
import tauflow.avro.RevisionKind;
import tauflow.error.OutOfMemory;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Sender;
import tauflow.messaging.Topic;
import tauflow.messaging.UnreachableException;
import tauflow.messaging.VersionId;
import tauflow.service.board.DatasetHead;
import tauflow.service.board.Registry;

/**
 * Appends to the analyses topic. A change claims the dataset's next position there. If another got in first, from any
 * process, it is worked out again on top of that one, so neither is lost.
 */
@Singleton
@Requires(env = "ingest")
final class RevisionLog {
    private final Registry registry;
    private final BlobStore blobs;
    private final Sender sender;
    private final Purge purge;
    private final Retention retention;

    RevisionLog(Registry registry, BlobStore blobs, Sender sender, Purge purge, Retention retention) {
        this.registry = registry;
        this.blobs = blobs;
        this.sender = sender;
        this.purge = purge;
        this.retention = retention;
    }

    static Revision.Builder record(VersionId id, RevisionKind kind) {
        return Revision.newBuilder()
                .setName(id.name())
                .setGeneration(id.generation())
                .setVersion(id.version())
                .setKind(kind)
                .setAt(Instant.now());
    }

    /** Starts, cancels, pins or deletes, and completes once the registry has read that. */
    Mono<Void> mark(VersionId id, RevisionKind kind) {
        return Mono.defer(() -> mark(record(id, kind), id));
    }

    private Mono<Void> mark(Revision.Builder record, VersionId id) {
        return sender.send(Topic.REVISIONS, 0, id.key(record.getKind().name().toLowerCase(Locale.ROOT)), record.build())
                .then(registry.catchUp());
    }

    Mono<Outcome> change(String name, Function<Dataset, Edit> editor, boolean dryRun) {
        return Mono.fromSupplier(() -> {
                    Optional<Outcome> outcome = Optional.empty();
                    while (outcome.isEmpty()) {
                        outcome = OutOfMemory.refusing(() -> attempt(name, editor, dryRun));
                    }
                    return outcome.get();
                })
                .subscribeOn(Schedulers.boundedElastic());
    }

    /** Empty if another change took the position. */
    private Optional<Outcome> attempt(String name, Function<Dataset, Edit> editor, boolean dryRun) {
        Dataset dataset = current(name);
        Edit edit;
        try {
            edit = editor.apply(dataset);
        } catch (IllegalStateException missing) {
            // Later changes may have replaced the table that it was about to read.
            if (current(name).position() != dataset.position()) {
                return Optional.empty();
            }
            throw missing;
        }
        Proposal proposal = new Proposal(dataset, edit);
        Revision revision = proposal.revision();
        VersionId id = dataset.id().version(revision.getVersion());
        if (!dryRun && !proposal.empty() && !claim(id, proposal)) {
            return Optional.empty();
        }
        if (!dryRun && proposal.empty() && edit.shared() != null && edit.start() != Edit.Start.LATER) {
            mark(record(id, RevisionKind.CHECKED).setShared(edit.shared()), id)
                    .then(purge.ifDeleted(id.analysis()))
                    .block();
        }
        return Optional.of(new Outcome(
                id,
                revision.getKind() != RevisionKind.STORED,
                revision.getKind() == RevisionKind.QUEUED,
                edit.origin().file(),
                DatasetHead.counts(revision.getChange()),
                edit.warnings(),
                edit.result()));
    }

    private Dataset current(String name) {
        registry.catchUp().block();
        Optional<DatasetHead> head = registry.head(name);
        return new Dataset(
                head.map(last -> last.latest().id().analysis()).orElseGet(() -> registry.current(name)),
                head.orElse(null),
                blobs);
    }

    private boolean claim(VersionId id, Proposal proposal) {
        Revision revision = proposal.revision();
        Mono<Void> storing = Mono.whenDelayError(proposal.blobs().stream()
                .map(blob -> blobs.put(blob.topic(), id, blob.label(), blob.bytes()))
                .toList());
        // A key of its own, so that compaction can never put the loser in the winner's place.
        String key = id.key(UUID.randomUUID().toString());
        try (Registry.Claim claim = registry.follow(key)) {
            storing.then(sender.send(Topic.REVISIONS, 0, key, revision))
                    .onErrorMap(
                            Exceptions::isMultiple,
                            several -> Exceptions.unwrapMultiple(several).get(0))
                    // A claim that merely timed out may yet arrive, so its data wait for the regular sweep.
                    .onErrorResume(
                            failure -> !(failure instanceof UnreachableException),
                            refused -> retention
                                    .discard(
                                            id.analysis(),
                                            proposal.blobs().stream()
                                                    .map(Proposal.Staged::label)
                                                    .toList())
                                    .then(Mono.error(refused)))
                    // If it was this slow, a sweep may have taken the first chunks for abandoned.
                    .then(Mono.defer(() -> revision.getAt()
                                    .plus(retention.grace().dividedBy(2))
                                    .isBefore(Instant.now())
                            ? storing
                            : Mono.empty()))
                    .then(registry.catchUp())
                    .then(purge.ifDeleted(id.analysis()))
                    .block();
            return claim.won();
        }
    }
}
