package tauflow.service.ingest;

/** No analysis, or no version, of that name. */
public final class NoSuchAnalysisException extends RuntimeException {
    public NoSuchAnalysisException(String what) {
        super("there is no analysis " + what);
    }
}
