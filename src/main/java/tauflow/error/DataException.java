package tauflow.error;

/** The data cannot be read or cannot answer the question. The message names the place and the fix. */
public final class DataException extends RuntimeException {
    public DataException(String message) {
        super(message);
    }

    public DataException(String message, Throwable cause) {
        super(message, cause);
    }
}
