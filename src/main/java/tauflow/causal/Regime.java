package tauflow.causal;

/**
 * Who is exposed when.
 *
 * @param onset the wave from which everyone is exposed
 * @param imposed false for the natural course, in which exposure follows its own model
 */
record Regime(int onset, boolean imposed) {
    static final Regime NEVER = from(Integer.MAX_VALUE);
    static final Regime NATURAL = new Regime(0, false);

    static Regime from(int onset) {
        return new Regime(onset, true);
    }
}
