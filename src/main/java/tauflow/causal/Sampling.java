package tauflow.causal;

/**
 * How much to sample.
 *
 * @param draws kept, over all chains
 * @param pseudoPeople N*, for each draw
 */
public record Sampling(int chains, int burnIn, int draws, int thin, int pseudoPeople, long seed) {
    public static final Sampling DEFAULTS = new Sampling(4, 1000, 2000, 4, 10_000, 1);

    /** A chain's share of the draws. Chains count from 0, and the first ones take any remainder. */
    public int drawsIn(int chain) {
        return draws / chains + (chain < draws % chains ? 1 : 0);
    }
}
