package tauflow.messaging;

import java.time.Duration;
import reactor.util.retry.Retry;

/** Kafka did not answer in time. Trying again later may work. */
public final class UnreachableException extends RuntimeException {
    /** Work waits for as long as Kafka is away. */
    public static final Retry RETRY =
            Retry.fixedDelay(Long.MAX_VALUE, Duration.ofSeconds(1)).filter(UnreachableException.class::isInstance);

    public UnreachableException(String message, Throwable cause) {
        super(message, cause);
    }
}
