package tauflow.causal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.summary.Diagnostics;

/**
 * When sampling stops, and which draws it keeps. With an automatic burn-in or number of draws, the chains double in
 * length from one checkpoint to the next. Only the draws up to a checkpoint decide it, so no timing can.
 */
@Internal
public record Checkpoints(Sampling sampling) {
    /** The thresholds of Vehtari et al. (2021). */
    public static final double HIGHEST_RHAT = 1.01;

    public static final int LOWEST_ESS = 400;

    private static final int MOST_DOUBLINGS = 4;

    /** Checkpoints count from 0, which is the only one where both amounts are fixed. */
    public int last() {
        return sampling.finds(Sampling.Amount.BURN_IN) || sampling.finds(Sampling.Amount.DRAWS) ? MOST_DOUBLINGS : 0;
    }

    /** How many draws all chains have made by a checkpoint. */
    public int drawsBy(int checkpoint) {
        return sampling.draws() << checkpoint;
    }

    /** The draws planned by a run that has this many, and has not stopped. */
    public int plannedWith(int draws) {
        return drawsBy(IntStream.range(0, last())
                .filter(checkpoint -> drawsBy(checkpoint) > draws)
                .findFirst()
                .orElse(last()));
    }

    /** How many one chain has made; none by checkpoint -1. */
    public int drawsBy(int checkpoint, int chain) {
        return checkpoint < 0 ? 0 : sampling.drawsIn(chain) << checkpoint;
    }

    /**
     * The draws to report, or empty if the chains must go on.
     *
     * @param draws at least all those up to the checkpoint, in any order
     */
    public Optional<Kept> decide(int checkpoint, Collection<DrawResult> draws) {
        int[] choices = discards(checkpoint);
        for (int discarded : choices) {
            List<List<DrawResult>> chains = window(draws, discarded, 1 << checkpoint);
            boolean enough = last() == 0
                    || (enough(chains, DrawResult::tau)
                            && IntStream.range(
                                            0,
                                            chains.get(0).get(0).otherOutcomes().size())
                                    .allMatch(k -> enough(
                                            chains,
                                            draw -> draw.otherOutcomes().get(k).tau())));
            if (enough || (checkpoint == last() && discarded == choices[choices.length - 1])) {
                return Optional.of(new Kept(
                        chains.stream().flatMap(List::stream).toList(),
                        sampling.burnIn() + (long) discarded * sampling.drawsIn(0) * sampling.thin(),
                        !enough));
            }
        }
        return Optional.empty();
    }

    /** How much may be taken as more burn-in, least first, in multiples of the first checkpoint's draws. */
    private int[] discards(int checkpoint) {
        int length = 1 << checkpoint;
        if (checkpoint == 0 || !sampling.finds(Sampling.Amount.BURN_IN)) {
            return new int[] {0};
        }
        return sampling.finds(Sampling.Amount.DRAWS) ? new int[] {0, length / 2} : new int[] {length - 1};
    }

    /** By chain, in order, and numbered from 0 again. */
    private List<List<DrawResult>> window(Collection<DrawResult> draws, int from, int to) {
        List<List<DrawResult>> chains = Stream.<List<DrawResult>>generate(ArrayList::new)
                .limit(sampling.chains())
                .toList();
        for (DrawResult draw : draws) {
            int each = sampling.drawsIn(draw.chain());
            if (draw.draw() >= from * each && draw.draw() < to * each) {
                chains.get(draw.chain()).add(draw.numbered(draw.draw() - from * each));
            }
        }
        chains.forEach(chain -> chain.sort(Comparator.comparingInt(DrawResult::draw)));
        return chains;
    }

    /** A τ that never varies, or too few draws to judge, cannot be helped by going on. */
    private boolean enough(List<List<DrawResult>> chains, ToDoubleFunction<DrawResult> ofOutcome) {
        int length = chains.get(chains.size() - 1).size();
        Diagnostics tau = Diagnostics.of(chains.stream()
                .map(chain ->
                        chain.stream().limit(length).mapToDouble(ofOutcome).toArray())
                .toArray(double[][]::new));
        // More burn-in cannot make a fixed number of draws worth more.
        boolean tooFew = sampling.finds(Sampling.Amount.DRAWS) && Math.min(tau.essBulk(), tau.essTail()) < LOWEST_ESS;
        return !(tau.rhat() > HIGHEST_RHAT || tooFew);
    }

    /**
     * The draws that a result rests on.
     *
     * @param burnIn the iterations before them, in the first chain
     * @param capped whether the chains reached the last checkpoint without passing
     */
    public record Kept(List<DrawResult> draws, long burnIn, boolean capped) {}
}
