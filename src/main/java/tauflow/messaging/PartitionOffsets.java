package tauflow.messaging;

import java.util.NavigableSet;
import java.util.TreeSet;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Which of a partition's records are still being worked on. Only offsets before the first of them may be committed. */
final class PartitionOffsets {
    private final NavigableSet<Long> open = new TreeSet<>();
    private long next = -1;
    private volatile boolean revoked;

    /** A sink drops a subscriber that cancels. A future would hold every finished task, with its models. */
    private final Sinks.Empty<Void> revocation = Sinks.empty();

    synchronized void received(long offset) {
        open.add(offset);
        next = offset + 1;
    }

    synchronized void done(long offset) {
        open.remove(offset);
    }

    /** Where a successor should start; negative if nothing has been received. */
    synchronized long committable() {
        return open.isEmpty() ? next : open.first();
    }

    synchronized int open() {
        return open.size();
    }

    void revoke() {
        revoked = true;
        // It fails only if the partition was already revoked.
        Sinks.EmitResult unused = revocation.tryEmitEmpty();
    }

    boolean revoked() {
        return revoked;
    }

    Mono<Void> revocation() {
        return revocation.asMono();
    }
}
