package tauflow.messaging;

import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import reactor.core.publisher.Mono;

/** Which of a partition's records are still being worked on. Only offsets before the first of them may be committed. */
final class PartitionOffsets {
    private final NavigableSet<Long> open = new TreeSet<>();
    private long next = -1;
    private final CompletableFuture<Boolean> revoked = new CompletableFuture<>();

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
        revoked.complete(true);
    }

    boolean revoked() {
        return revoked.isDone();
    }

    Mono<Void> revocation() {
        return Mono.fromFuture(revoked, true).then();
    }
}
