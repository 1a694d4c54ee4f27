package tauflow.service.http;

/** A named token asked for what it has no right to. */
final class ForbiddenException extends RuntimeException {
    /** The same whether or not what was asked for exists. */
    static final String NO_RIGHT =
            "this token has no right to that. It reaches only its own datasets and their analyses, and a new analysis must be named as its dataset is, or DATASET.something";

    ForbiddenException(String message) {
        super(message);
    }
}
