package tauflow.cohort;

/** Sizes far above any real study. What exceeds one is refused before it can exhaust the machine. */
public final class Limits {
    public static final int PEOPLE = 1_000_000;
    public static final int WAVES = 100;
    public static final int ROWS = 20_000_000;
    public static final int LEVELS = 100;
    public static final int TABLES = 500;

    /** The most items that a message or the flow lists. */
    public static final int LISTED = 20;

    /** A value that fewer people hold is not quoted in the flow or a warning, as those are public. */
    public static final int PUBLIC_COUNT = 5;

    private Limits() {}
}
