package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specs;
import tauflow.causal.WaveResult;
import tauflow.cohort.Cohort;
import tauflow.cohort.Wave;
import tauflow.law.Chance;
import tauflow.law.Confounder;
import tauflow.law.ExposureLaw;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.model.Likelihood;
import tauflow.model.Link;
import tauflow.model.Surface;

/**
 * Lasting effects on both scales, with all four sensitivity parameters, against lives followed one at a time. The oracle
 * samples death, and leaving a regime, where the estimator carries weights; it shares only the law with it.
 */
class LastingOracleTest {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
    private static final int LIVES = 200_000;
    private static final int LAST = 3;
    private static final double XI = 0.6;
    private static final double GAMMA = -0.8;
    private static final double DELTA = 0.7;
    private static final double U = 0.3;

    private final SplittableRandom random = new SplittableRandom(8);

    @ParameterizedTest
    @CsvSource({"false, 1", "false, 2", "true, 1", "true, 2"})
    void everyWavesMeansAndSurvivalAgree(boolean binary, int onset) {
        Cohort cohort = Edits.waves(
                new Cohort(List.of(), Edits.WIDOWHOOD.waves(), Edits.WIDOWHOOD.weights()),
                (j, w) -> new Wave(
                        w.status(),
                        List.of(),
                        w.exposure(),
                        Edits.map(w.outcome(), y -> binary ? (y < 30 ? 1 : 0) : y / 30)));
        Sensitivity fixed = Specs.fixed(XI, GAMMA, DELTA, U);
        GComputation plan = new GComputation(cohort, Specs.withOnset(Specs.simulating(LIVES, fixed), onset));
        List<WaveResult> waves = Edits.onLaw(
                        plan, new SmallLaw(plan.layout(), KnownExposures.NONE), new double[] {1}, List.of(fixed))
                .get(0)
                .waves();
        DoubleSummaryStatistics[] exposed = lives(true, onset, binary);
        DoubleSummaryStatistics[] unexposed = lives(false, onset, binary);

        assertThat(waves).hasSize(LAST - onset + 1);
        for (WaveResult wave : waves) {
            double ifExposed = exposed[wave.wave()].getCount();
            double ifUnexposed = unexposed[wave.wave()].getCount();
            // Four standard errors, for two simulations that are each no noisier than the oracle. No outcome's sd
            // exceeds these.
            double share = 4 * Math.sqrt(2 * 0.25 / LIVES);
            double mean = 4 * (binary ? 0.5 : 1.4) * Math.sqrt(2 / ifExposed);
            assertThat(wave.survivalExposed()).isCloseTo(ifExposed / LIVES, within(share));
            assertThat(wave.survivalUnexposed()).isCloseTo(ifUnexposed / LIVES, within(share));
            assertThat(wave.meanExposed()).isCloseTo(exposed[wave.wave()].getAverage(), within(mean));
            // Mixing the always-survivors with those who live only if unexposed must give back the survivors' mean.
            double always = wave.meanUnexposed();
            double others = binary
                    ? NORMAL.cumulativeProbability(NORMAL.inverseCumulativeProbability(always) - DELTA)
                    : always - DELTA;
            assertThat((ifExposed * always + (ifUnexposed - ifExposed) * others) / ifUnexposed)
                    .isCloseTo(unexposed[wave.wave()].getAverage(), within(mean));
        }
    }

    /** By wave, the outcomes of those alive under one regime. */
    private DoubleSummaryStatistics[] lives(boolean exposed, int onset, boolean binary) {
        DoubleSummaryStatistics[] outcomes =
                Stream.generate(DoubleSummaryStatistics::new).limit(LAST + 1).toArray(DoubleSummaryStatistics[]::new);
        for (int life = 0; life < LIVES; life++) {
            double y = record(SmallLaw.outcomeIndex(0, false) + random.nextGaussian(), binary);
            boolean present = true;
            boolean wouldKeepToIt = true;
            for (int wave = 1; wave <= LAST; wave++) {
                boolean before = exposed && wave > onset;
                boolean now = exposed && wave >= onset;
                double lives = NORMAL.cumulativeProbability(SmallLaw.survivalIndex(y, before));
                double responds = present ? NORMAL.cumulativeProbability(SmallLaw.responseIndex(y, before)) : 0;
                double chance = before ? 1 : NORMAL.cumulativeProbability(SmallLaw.exposureIndex(y));
                boolean stays = random.nextDouble() < lives * responds;
                if (!stays && !aliveThoughUnseen(lives, responds, chance, now)) {
                    break;
                }
                double value = SmallLaw.outcomeIndex(y, now) + (present && !stays ? GAMMA : 0) + random.nextGaussian();
                wouldKeepToIt &= wave < onset || random.nextDouble() < chance == now;
                outcomes[wave].accept(record(value + (wouldKeepToIt ? 0 : exposed ? XI : -XI), binary));
                y = record(value, binary);
                present = stays;
            }
        }
        return outcomes;
    }

    /** Draws death and exposure until they give someone unseen who has the regime's exposure. */
    private boolean aliveThoughUnseen(double lives, double responds, double chance, boolean exposed) {
        while (true) {
            boolean alive = random.nextDouble() < lives;
            boolean seen = alive && random.nextDouble() < responds;
            if (!seen && random.nextDouble() < (alive ? chance : chance + U * (1 - chance)) == exposed) {
                return alive;
            }
        }
    }

    private static double record(double value, boolean binary) {
        return binary ? (value > 0 ? 1 : 0) : value;
    }

    /** Everything depends on the last outcome, and exposure costs life, response and outcome at every wave. */
    private record SmallLaw(BlockLayout layout, KnownExposures known) implements Law {
        static double survivalIndex(double y, boolean exposed) {
            return 1 + 0.3 * y - (exposed ? 0.3 : 0);
        }

        static double responseIndex(double y, boolean exposed) {
            return 0.7 + 0.2 * y - (exposed ? 0.4 : 0);
        }

        static double exposureIndex(double y) {
            return -0.5 - 0.3 * y;
        }

        static double outcomeIndex(double y, boolean exposed) {
            return 0.1 + 0.6 * y - (exposed ? 0.5 : 0);
        }

        @Override
        public Law given(KnownExposures other) {
            return new SmallLaw(layout, other);
        }

        @Override
        public Chance survival(int wave) {
            return Chance.of(
                    surface(wave, y -> survivalIndex(y, known.at(layout.sole(Step.EXPOSURE), wave - 1) == 1)),
                    Link.PROBIT);
        }

        @Override
        public Chance response(int wave) {
            return Chance.of(
                    surface(wave, y -> responseIndex(y, known.at(layout.sole(Step.EXPOSURE), wave - 1) == 1)),
                    Link.PROBIT);
        }

        @Override
        public List<Confounder> confounders(int wave) {
            return List.of();
        }

        @Override
        public ExposureLaw exposure(Variable exposure, int wave) {
            return new ExposureLaw.Binary(
                    Chance.of(surface(wave, y -> wave == 0 ? -99 : exposureIndex(y)), Link.PROBIT));
        }

        @Override
        public Mean outcome(Variable outcome, int wave) {
            double origin = layout.sole(Step.OUTCOME).at(wave).origin();
            return new Mean(
                    surface(wave, y -> outcomeIndex(y, known.at(layout.sole(Step.EXPOSURE), wave) == 1) - origin),
                    1,
                    Likelihood.NORMAL);
        }

        @Override
        public Surface lift(Variable outcome, Variable exposure, int wave) {
            return surface(wave, y -> outcomeIndex(y, true) - outcomeIndex(y, false));
        }

        private Surface surface(int wave, DoubleUnaryOperator ofLastOutcome) {
            return (features, out) -> {
                for (int i = 0; i < out.length; i++) {
                    out[i] = (float) ofLastOutcome.applyAsDouble(
                            wave == 0
                                    ? 0
                                    : layout.sole(Step.OUTCOME).at(wave - 1).get(features, i));
                }
            };
        }
    }
}
