package tauflow.messaging;

import reactor.core.publisher.Mono;

/** A record that a group has given to this process. Until it is acknowledged, it comes again after a crash. */
public final class Delivery<T> {
    private final T value;
    private final int partition;
    private final long offset;
    private final PartitionOffsets progress;

    Delivery(T value, int partition, long offset, PartitionOffsets progress) {
        this.value = value;
        this.partition = partition;
        this.offset = offset;
        this.progress = progress;
    }

    public T value() {
        return value;
    }

    public int partition() {
        return partition;
    }

    /** Call it once all that the record led to is safely in Kafka. */
    public void acknowledge() {
        progress.done(offset);
    }

    /** Whether the partition has gone to another process, which will be given this record too. */
    public boolean revoked() {
        return progress.revoked();
    }

    /** Completes when that happens. */
    public Mono<Void> revocation() {
        return progress.revocation();
    }
}
