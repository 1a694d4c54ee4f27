package tauflow.service;

import jakarta.annotation.PreDestroy;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.reactivestreams.Publisher;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.util.retry.Retry;
import tauflow.api.Internal;
import tauflow.messaging.Cluster;
import tauflow.messaging.Delivery;
import tauflow.messaging.Subscription;
import tauflow.messaging.Topic;
import tauflow.messaging.UnreachableException;

/** A service: one Reactor chain from a topic's records to other topics. */
public abstract class Stage<T extends SpecificRecord> implements AutoCloseable {
    /** Work waits for as long as Kafka is away. */
    public static final Retry UNTIL_REACHABLE = UnreachableException.RETRY;

    private final Role role;
    private final Cluster cluster;
    private final Subscription<T> subscription;
    private final Disposable.Swap running = Disposables.swap();

    protected Stage(Role role, Topic<T> input, Cluster cluster, Notices notices) {
        this(role, List.of(input), cluster, notices);
    }

    /** It reads those of the inputs that this process connected with. */
    @Internal
    protected Stage(Role role, List<Topic<T>> inputs, Cluster cluster, Notices notices) {
        this.role = role;
        this.cluster = cluster;
        subscription = new Subscription<>(
                cluster, inputs.stream().filter(cluster::has).toList(), role.label(), notices::setAside);
    }

    protected abstract Publisher<?> chain(Flux<Delivery<T>> deliveries);

    final void start() {
        running.update(Flux.from(chain(subscription.deliveries())).subscribe(null, cluster::fail));
    }

    public final Role role() {
        return role;
    }

    public final Subscription<T> subscription() {
        return subscription;
    }

    @PreDestroy
    @Override
    public final void close() {
        subscription.close();
        running.dispose();
    }
}
