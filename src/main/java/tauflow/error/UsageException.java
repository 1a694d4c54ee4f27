package tauflow.error;

/** The command line or the analysis file is wrong. The message names the setting and the fix. */
public final class UsageException extends RuntimeException {
    public UsageException(String message) {
        super(message);
    }

    public UsageException(String message, Throwable cause) {
        super(message, cause);
    }
}
