package tauflow.causal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CheckpointsTest {
    private static final Sampling FIXED = new Sampling(4, 100, 1000, 2, 512, 1);
    private static final Sampling DRAWS = FIXED.finding(Sampling.Amount.DRAWS);
    private static final Sampling BURN_IN = FIXED.finding(Sampling.Amount.BURN_IN);
    private static final Sampling BOTH = DRAWS.finding(Sampling.Amount.BURN_IN);

    @Test
    void fixedAmountsAreKeptHoweverPoor() {
        Checkpoints.Kept kept = run(FIXED, (chain, draw) -> 10 * chain, 0);
        assertThat(kept.draws()).hasSize(1000);
        assertThat(kept.burnIn()).isEqualTo(100);
        assertThat(kept.capped()).isFalse();
    }

    @Test
    void independentDrawsPassAtOnce() {
        assertThat(run(BOTH, (chain, draw) -> 0, 0).draws()).hasSize(1000);
    }

    @Test
    void correlatedDrawsGoOnUntilTheyAreWorthEnough() {
        // A lag-one correlation of 0.8 makes nine draws worth one.
        Checkpoints.Kept kept = run(DRAWS, (chain, draw) -> 0, 0.8);
        assertThat(kept.draws().size()).isIn(4000, 8000);
        assertThat(kept.burnIn()).isEqualTo(100);
        assertThat(kept.capped()).isFalse();
    }

    @Test
    void aSlowStartIsDiscardedAndTheRestNumberedFromZero() {
        for (Sampling sampling : List.of(BOTH, BURN_IN)) {
            Checkpoints.Kept kept = run(sampling, (chain, draw) -> chain == 0 && draw < 250 ? 30 : 0, 0);
            assertThat(kept.burnIn()).isEqualTo(1000 + 250 * 2);
            assertThat(kept.draws()).hasSize(1000).allMatch(draw -> draw.tau() < 10 && draw.draw() < 250);
        }
    }

    @Test
    void chainsThatNeverAgreeStopAtTheCapAndSaySo() {
        Checkpoints.Kept kept = run(BOTH, (chain, draw) -> chain, 0);
        assertThat(kept.capped()).isTrue();
        assertThat(kept.draws()).hasSize(8000);
        assertThat(run(DRAWS, (chain, draw) -> chain, 0).draws()).hasSize(16_000);
    }

    /** Every checkpoint sees all the draws, shuffled, as neither later draws nor their order may matter. */
    private static Checkpoints.Kept run(Sampling sampling, IntBinaryOperator centre, double correlation) {
        Checkpoints checkpoints = new Checkpoints(sampling);
        Random random = new Random(1);
        List<DrawResult> draws = new ArrayList<>();
        for (int chain = 0; chain < sampling.chains(); chain++) {
            double noise = 0;
            for (int draw = 0; draw < checkpoints.drawsBy(checkpoints.last(), chain); draw++) {
                noise = correlation * noise + random.nextGaussian();
                draws.add(new DrawResult(
                        chain,
                        draw,
                        centre.applyAsInt(chain, draw) + noise,
                        0,
                        0,
                        List.of(),
                        new double[0],
                        new double[0],
                        Map.of()));
            }
        }
        Collections.shuffle(draws, random);
        return IntStream.rangeClosed(0, checkpoints.last())
                .mapToObj(checkpoint -> checkpoints.decide(checkpoint, draws))
                .flatMap(Optional::stream)
                .findFirst()
                .orElseThrow();
    }
}
