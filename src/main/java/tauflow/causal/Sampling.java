package tauflow.causal;

import java.util.EnumSet;
import java.util.Set;

/**
 * How much to sample.
 *
 * @param draws kept, over all chains
 * @param pseudoPeople N*, for each draw
 * @param automatic the amounts that the run finds for itself; for those, the numbers here are where it starts
 */
public record Sampling(
        int chains, int burnIn, int draws, int thin, int pseudoPeople, long seed, Set<Amount> automatic) {
    public static final Sampling DEFAULTS = new Sampling(4, 1000, 2000, 4, 10_000, 1);

    private static final int FIRST_BURN_IN = 1000;
    private static final int FIRST_DRAWS = 1000;
    private static final int FIRST_DRAWS_A_CHAIN = 50;
    private static final int FEWEST_PSEUDO_PEOPLE = 1024;

    public enum Amount {
        BURN_IN,
        DRAWS,
        PSEUDO_PEOPLE
    }

    public Sampling {
        automatic = Set.copyOf(automatic);
    }

    /** With every amount fixed. */
    public Sampling(int chains, int burnIn, int draws, int thin, int pseudoPeople, long seed) {
        this(chains, burnIn, draws, thin, pseudoPeople, seed, Set.of());
    }

    /** The same, but that the run finds an amount for itself. */
    public Sampling finding(Amount amount) {
        Set<Amount> more = EnumSet.of(amount);
        more.addAll(automatic);
        return new Sampling(
                chains,
                amount == Amount.BURN_IN ? FIRST_BURN_IN : burnIn,
                amount == Amount.DRAWS ? Math.max(FIRST_DRAWS, FIRST_DRAWS_A_CHAIN * chains) : draws,
                thin,
                amount == Amount.PSEUDO_PEOPLE ? FEWEST_PSEUDO_PEOPLE : pseudoPeople,
                seed,
                more);
    }

    public boolean finds(Amount amount) {
        return automatic.contains(amount);
    }

    /** A chain's share of the draws. Chains count from 0, and the first ones take any remainder. */
    public int drawsIn(int chain) {
        return draws / chains + (chain < draws % chains ? 1 : 0);
    }
}
