package tauflow.cohort;

/** What is known of one person at one wave. Death and dropout are absorbing. */
public enum Status {
    /** Alive, with every item recorded at this wave and all before it, or to be imputed where a policy says so. */
    SEEN,
    /** Known to be alive, but dropped out at this wave or earlier. */
    ALIVE_UNSEEN,
    DEAD,
    /** Not seen, and not known to be alive or dead; or not {@link Cohort#due}. */
    UNKNOWN;

    public boolean alive() {
        return this == SEEN || this == ALIVE_UNSEEN;
    }
}
