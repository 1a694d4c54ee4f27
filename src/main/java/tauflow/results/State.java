package tauflow.results;

import java.util.Locale;

/** The state of a version of an analysis. Only a complete one has a result to quote. */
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
