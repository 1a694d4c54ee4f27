package tauflow.service.ingest;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.avro.Revision;
import tauflow.messaging.Cluster;
import tauflow.messaging.Delivery;
import tauflow.messaging.Sender;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;
import tauflow.service.Notices;
import tauflow.service.Role;
import tauflow.service.Stage;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;

/** analyses → fit-tasks. It finishes an upload or a deletion even if the process that accepted it has died. */
@Singleton
@Requires(env = "ingest")
final class IngestService extends Stage<Revision> {
    /** A deletion stays unacknowledged for minutes, and many of them must not hold up a submission. */
    private static final int EVENTS_HELD = 10_000;

    private final Cluster cluster;
    private final Registry registry;
    private final Sender sender;
    private final Purge purge;
    private final Maintenance maintenance;
    private final Notices notices;

    IngestService(
            Cluster cluster, Notices notices, Registry registry, Sender sender, Purge purge, Maintenance maintenance) {
        super(Role.INGEST, Topic.REVISIONS, cluster, notices);
        this.cluster = cluster;
        this.registry = registry;
        this.sender = sender;
        this.purge = purge;
        this.maintenance = maintenance;
        this.notices = notices;
    }

    @Override
    protected Publisher<?> chain(Flux<Delivery<Revision>> events) {
        return events.flatMap(
                        delivery -> act(delivery.value())
                                .retryWhen(UNTIL_REACHABLE)
                                .doOnSuccess(none -> delivery.acknowledge()),
                        EVENTS_HELD)
                .mergeWith(maintenance.run(() -> subscription().owns(0)));
    }

    private Mono<Void> act(Revision event) {
        VersionId id = VersionId.of(event.getName(), event.getGeneration(), event.getVersion());
        return switch (event.getKind()) {
            case SUBMITTED, STARTED ->
                registry.resolve(id)
                        .filter(version -> version.wanted()
                                && !version.submission().getCohort().isEmpty()
                                && startedBy(event, version))
                        .flatMap(this::assignChains);
            case DELETED -> purge.finish(id.analysis());
            case QUEUED, STORED, CHECKED, PINNED, UNPINNED, CANCELLED, UNKNOWN -> Mono.empty();
        };
    }

    /** False for a record that lost its claim, whose tasks would run every chain a second time. */
    private static boolean startedBy(Revision event, Version version) {
        return version.startedAt().equals(Optional.of(event.getAt()));
    }

    private Mono<Void> assignChains(Version version) {
        VersionId id = version.id();
        return Mono.fromSupplier(() -> cluster.partitionsByWorker(Topic.FIT_TASKS, Role.FIT.label()))
                .subscribeOn(Schedulers.boundedElastic())
                .flatMapIterable(workers -> FitAssignment.of(
                        version.analysis().specification().sampling().chains(), workers, id.place()))
                .flatMap(task -> task.send(sender, id))
                .then()
                .retryWhen(UNTIL_REACHABLE)
                .onErrorResume(failure -> notices.failed(id, role(), failure));
    }
}
