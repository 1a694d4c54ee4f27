package tauflow.service.ingest;

import tauflow.api.Internal;

/** The request is sound, but the analysis is not in a state to take it. */
@Internal
public final class ConflictException extends RuntimeException {
    public ConflictException(String message) {
        super(message);
    }
}
