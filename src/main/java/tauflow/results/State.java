package tauflow.results;

import java.util.Locale;

/** Where a version of an analysis stands. Only a complete one has a result to quote. */
public enum State {
    RUNNING,
    COMPLETE,
    FAILED,
    CANCELLED,
    SUPERSEDED;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
