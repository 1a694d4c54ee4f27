package tauflow.service.aggregate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Checkpoints;
import tauflow.causal.DrawResult;
import tauflow.causal.Sampling;
import tauflow.results.Draws;

/** A version's distinct draws so far, with τ's running moments (Welford). */
final class ReceivedDraws {
    private final Checkpoints checkpoints;
    private final List<DrawResult> draws = new ArrayList<>();
    private final BitSet[] received;
    private double mean;
    private double squares;
    private int modelsFitted;
    private int checkpoint;

    ReceivedDraws(Sampling sampling) {
        checkpoints = new Checkpoints(sampling);
        received = Stream.generate(BitSet::new).limit(sampling.chains()).toArray(BitSet[]::new);
    }

    /** False for a repeat, and for a draw that the version does not have. */
    boolean lacks(int chain, int draw) {
        return chain >= 0
                && chain < received.length
                && draw >= 0
                && draw < checkpoints.drawsBy(checkpoints.last(), chain)
                && !received[chain].get(draw);
    }

    void add(DrawResult draw, int fitted) {
        received[draw.chain()].set(draw.draw());
        draws.add(draw);
        modelsFitted = Math.max(modelsFitted, fitted);
        double step = draw.tau() - mean;
        mean += step / draws.size();
        squares += step * (draw.tau() - mean);
    }

    int count() {
        return draws.size();
    }

    int planned() {
        return checkpoints.drawsBy(checkpoint);
    }

    /** The draws to report, once they are enough. At a checkpoint that they do not pass, more are planned. */
    Optional<Checkpoints.Kept> decide() {
        while (count() >= planned()
                && IntStream.range(0, received.length)
                        .allMatch(chain -> received[chain].nextClearBit(0) >= checkpoints.drawsBy(checkpoint, chain))) {
            Optional<Checkpoints.Kept> kept = checkpoints.decide(checkpoint, draws);
            if (kept.isPresent()) {
                return kept;
            }
            checkpoint++;
        }
        return Optional.empty();
    }

    /** For each chain, how many draws are in before the first gap. */
    List<Integer> unbroken() {
        return Arrays.stream(received).map(chain -> chain.nextClearBit(0)).toList();
    }

    double mean() {
        return mean;
    }

    double sd() {
        return Math.sqrt(squares / (draws.size() - 1));
    }

    int modelsFitted() {
        return modelsFitted;
    }

    Draws inOrder() {
        return new Draws(draws);
    }
}
