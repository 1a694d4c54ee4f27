package tauflow.service.http;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.messaging.Cluster;
import tauflow.service.Notices;

/** Tries what every route needs, apart from Kafka, which a restart would not bring back. */
final class Liveness {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    /** About what a summary and its report take to make. */
    private static final int WORKING_BYTES = 4 << 20;

    private Liveness() {}

    /** Why the API cannot answer, if it cannot. Blocks. */
    static Optional<String> fault(Cluster cluster) {
        if (cluster.fatal().isDone()) {
            return Optional.of(Notices.explain(cluster.fatal().join()));
        }
        try {
            ByteBuffer memory = ByteBuffer.allocate(WORKING_BYTES);
            // Timers and blocking work run on these two. The wait itself must use neither.
            Mono.just(memory)
                    .delayElement(Duration.ofMillis(1))
                    .publishOn(Schedulers.boundedElastic())
                    .toFuture()
                    .get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            return Optional.empty();
        } catch (OutOfMemoryError full) {
            return Optional.of("the heap is full");
        } catch (ExecutionException | TimeoutException stuck) {
            return Optional.of("its threads do not take work");
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            return Optional.of("it is stopping");
        }
    }
}
