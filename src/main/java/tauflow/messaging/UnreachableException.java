package tauflow.messaging;

/** Kafka did not answer in time. Trying again later may work. */
public final class UnreachableException extends RuntimeException {
    public UnreachableException(String message, Throwable cause) {
        super(message, cause);
    }
}
