package tauflow.messaging;

/** A record's bytes are not what its topic holds. The message quotes none of them. */
public final class UndecodableException extends RuntimeException {
    public UndecodableException(String message, Throwable cause) {
        super(message, cause);
    }
}
