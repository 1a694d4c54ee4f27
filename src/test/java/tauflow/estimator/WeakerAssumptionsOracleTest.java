package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tauflow.estimator.SmallWorld.LAST;
import static tauflow.estimator.SmallWorld.cdf;

import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.Slow;
import tauflow.causal.Measure;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Series;
import tauflow.causal.Specification;
import tauflow.causal.Specs;
import tauflow.causal.WaveResult;
import tauflow.cohort.Protocol;
import tauflow.estimand.Effects;
import tauflow.estimator.SmallWorld.State;

/**
 * The paper's question and lasting effects under the weaker assumptions, against people who are each followed under both
 * regimes, so that it is simply seen who survives either way. Tolerances are four standard errors of two simulations.
 */
@Slow
class WeakerAssumptionsOracleTest {
    private static final int LIVES = 150_000;
    private static final double XI = 1;
    private static final double U = 0.3;
    private static final double KAPPA = -0.8;
    private static final double SHARE = 4 * Math.sqrt(2 * 0.25 / LIVES);
    private static final SmallWorld WORLD =
            new SmallWorld(Protocol.Order.SAME_WAVE, SmallWorld.Outcome.CONTINUOUS, SmallWorld.Exposure.ABSORBING);

    private final SplittableRandom random = new SplittableRandom(9);

    /** The two fates share one uniform number with chance ρ, and always-survivors' outcomes lie Δ above the others'. */
    @ParameterizedTest
    @CsvSource({"1, 0, EVERYONE", "0.3, 1.2, EVERYONE", "0.3, 1.2, EXPOSED"})
    void thePapersContrastGivenHistory(double rho, double delta, Question.Among among) {
        Effects effects = SmallWorldLaw.effects(WORLD, specification(rho, delta, Question.Strata.GIVEN_HISTORY, among));
        DoubleSummaryStatistics[][] always = table();
        DoubleSummaryStatistics[][] survivors = table();
        for (int life = 0; life < LIVES; life++) {
            State s = start(life);
            boolean alive = true;
            for (int wave = 1; wave <= LAST && alive; wave++) {
                Parting parting = part(s, among == Question.Among.EXPOSED);
                double[] p = parting.survival();
                double uniform = random.nextDouble();
                boolean[] lives = {uniform < p[0], (random.nextDouble() < rho ? uniform : random.nextDouble()) < p[1]};
                double both = rho * Math.min(p[0], p[1]) + (1 - rho) * p[0] * p[1];
                for (int z = 0; z < 2 && parting.asked(); z++) {
                    double y = outcome(s, z, survivor(parting, z).overruled(z))
                            + delta * ((lives[0] && lives[1] ? 1 : 0) - both / p[z]);
                    if (lives[z]) {
                        survivors[wave][z].accept(y);
                    }
                    if (lives[0] && lives[1]) {
                        always[wave][z].accept(y);
                    }
                }
                alive = random.nextDouble() < parting.onward();
                s.y = outcome(s, 0, 0);
            }
        }
        double weighted = 0;
        double total = 0;
        for (WaveResult wave : effects.waves()) {
            DoubleSummaryStatistics[] both = always[wave.wave()];
            assertThat(wave.meanExposed()).isCloseTo(both[1].getAverage(), within(mean(both[1])));
            assertThat(wave.meanUnexposed()).isCloseTo(both[0].getAverage(), within(mean(both[0])));
            if (among == Question.Among.EVERYONE) {
                assertThat(wave.survivalExposed())
                        .isCloseTo((double) survivors[wave.wave()][1].getCount() / LIVES, within(SHARE));
                assertThat(wave.survivalUnexposed())
                        .isCloseTo((double) survivors[wave.wave()][0].getCount() / LIVES, within(SHARE));
            }
            weighted += both[1].getSum() - both[0].getSum();
            total += (double) both[0].getCount();
        }
        assertThat(effects.tau()).isCloseTo(weighted / total, within(4 * 1.6 * Math.sqrt(2 / total)));
        assertThat(weighted / total).isBetween(beside(effects, Measure.BOUND_LOW), beside(effects, Measure.BOUND_HIGH));
    }

    /** From each history, many lives under each regime give its survival and mean. */
    @ParameterizedTest
    @CsvSource({"GIVEN_HISTORY, EVERYONE", "GIVEN_HISTORY, EXPOSED", "OVERALL, EVERYONE", "OVERALL, EXPOSED"})
    void aLastingEffect(Question.Strata strata, Question.Among among) {
        double rho = 0.5;
        double delta = 1;
        WaveResult last = SmallWorldLaw.effects(
                        WORLD,
                        Specs.withOnset(specification(rho, delta, strata, among), 1)
                                .with(question(strata, among)))
                .waves()
                .get(LAST - 1);
        int histories = strata == Question.Strata.OVERALL ? 1 : 3000;
        int each = strata == Question.Strata.OVERALL ? LIVES : 150;
        double[] sums = new double[3];
        for (int history = 0; history < histories; history++) {
            long seed = random.nextLong();
            DoubleSummaryStatistics[] arms = table()[0];
            int asked = 0;
            for (int life = 0; life < each; life++) {
                State s = start(histories == 1 ? life : history);
                double survival = WORLD.survivalIndex(s);
                s.w = WORLD.confounderMean(s)
                        + 0.8 * (histories == 1 ? random : new SplittableRandom(seed)).nextGaussian();
                Parting parting = part(s, survival, among == Question.Among.EXPOSED);
                for (int z = 0; z < 2 && parting.asked(); z++) {
                    follow(s, z, parting).ifPresent(arms[z]);
                }
                asked += parting.asked() ? 1 : 0;
            }
            double p0 = (double) arms[0].getCount() / asked;
            double p1 = (double) arms[1].getCount() / asked;
            double both = rho * Math.min(p0, p1) + (1 - rho) * p0 * p1;
            if (both > 0) {
                sums[0] += asked * both * (arms[0].getAverage() + delta * (1 - both / p0));
                sums[1] += asked * both * (arms[1].getAverage() + delta * (1 - both / p1));
                sums[2] += asked * both;
            }
        }
        // The histories' own means have an sd of under 0.5, and an outcome one of under 1.5.
        double tolerance =
                4 * Math.sqrt(2 * (1.5 * 1.5 / sums[2] + (histories == 1 ? 0 : 0.25 / histories))) + delta * SHARE;
        assertThat(last.meanUnexposed()).isCloseTo(sums[0] / sums[2], within(tolerance));
        assertThat(last.meanExposed()).isCloseTo(sums[1] / sums[2], within(tolerance));
    }

    /** The last wave's outcome, if the person lives to it under a regime. */
    private OptionalDouble follow(State atOnset, int z, Parting parting) {
        State s = new State();
        s.x = atOnset.x;
        s.w = atOnset.w;
        s.y = atOnset.y;
        s.y = outcome(s, z, 0);
        s.z = z;
        boolean alive = random.nextDouble() < parting.survivalOfOwnKind()[z];
        boolean overruled = parting.overruled(z) != 0;
        for (int wave = 2; wave <= LAST && alive; wave++) {
            Parting next = part(s, false);
            alive = random.nextDouble() < next.survivalOfOwnKind()[z];
            overruled |= next.overruled(z) != 0;
            s.y = outcome(s, z, 0);
        }
        return alive ? OptionalDouble.of(s.y + (overruled ? (2 * z - 1) * XI : 0)) : OptionalDouble.empty();
    }

    /** Someone with this history who lives under a regime: κ makes that tell of what they would have done. */
    private Parting survivor(Parting parting, int z) {
        while (true) {
            Parting other = new Parting(
                    parting.lives(),
                    parting.chance(),
                    parting.amongExposed() || random.nextDouble() < parting.chance(),
                    parting.amongExposed());
            if (random.nextDouble() < other.survivalOfOwnKind()[z]) {
                return other;
            }
        }
    }

    private Parting part(State s, boolean amongExposed) {
        double survival = WORLD.survivalIndex(s);
        s.w = WORLD.confounderMean(s) + 0.8 * random.nextGaussian();
        return part(s, survival, amongExposed);
    }

    private Parting part(State s, double survivalIndex, boolean amongExposed) {
        double chance = cdf(WORLD.exposureIndex(s));
        return new Parting(cdf(survivalIndex), chance, random.nextDouble() < chance, amongExposed);
    }

    /** One person at a wave's exposure, who would have taken it or not. */
    private record Parting(double lives, double chance, boolean anyway, boolean amongExposed) {
        boolean asked() {
            return anyway || !amongExposed;
        }

        int overruled(int z) {
            return z - (anyway ? 1 : 0);
        }

        /** By regime, for all who share this history and are asked about. */
        double[] survival() {
            return amongExposed
                    ? survivalOfOwnKind()
                    : new double[] {onward(), chance * given(1, 0) + (1 - chance) * given(1, 1)};
        }

        double[] survivalOfOwnKind() {
            return new double[] {given(0, overruled(0)), given(1, overruled(1))};
        }

        double onward() {
            return (1 - chance) * given(0, 0) + chance * given(0, -1);
        }

        /** The share alive among those who take an exposure, moved by κ for someone who was overruled into it. */
        private double given(int z, int overruled) {
            double living = lives * (z == 1 ? chance : 1 - chance);
            double dead = (1 - lives) * (z == 1 ? chance + U * (1 - chance) : (1 - U) * (1 - chance));
            double share = living / (living + dead);
            return overruled == 0 || !(share < 1)
                    ? share
                    : cdf(NormalDistribution.of(0, 1).inverseCumulativeProbability(share) + overruled * KAPPA);
        }
    }

    private double outcome(State s, int z, int overruled) {
        double before = s.z;
        s.z = z;
        double mean = WORLD.outcomeIndex(s);
        s.z = before;
        return mean + overruled * XI + random.nextGaussian();
    }

    private State start(int life) {
        return WORLD.new Life(life % SmallWorld.ROWS, SmallWorld.Parameters.NONE, random).state;
    }

    private static Question question(Question.Strata strata, Question.Among among) {
        return Question.PAPER.with(strata).with(among).with(Question.SurvivalGiven.HISTORY);
    }

    private static Specification specification(double rho, double delta, Question.Strata strata, Question.Among among) {
        Sensitivity sensitivity = Specs.fixed(XI, 0, delta, U)
                .with(Parameter.MONOTONICITY, Sensitivity.Belief.fixed(rho))
                .with(Parameter.MORTALITY_CONFOUNDING, Sensitivity.Belief.fixed(KAPPA));
        return SmallWorldLaw.specification(LIVES, sensitivity, question(strata, among));
    }

    private static DoubleSummaryStatistics[][] table() {
        return Stream.generate(() ->
                        new DoubleSummaryStatistics[] {new DoubleSummaryStatistics(), new DoubleSummaryStatistics()})
                .limit(LAST + 1)
                .toArray(DoubleSummaryStatistics[][]::new);
    }

    private static double mean(DoubleSummaryStatistics outcomes) {
        return 4 * 1.5 * Math.sqrt(2.0 / (double) outcomes.getCount());
    }

    private static double beside(Effects effects, Measure measure) {
        return RegimeOracleTest.series(effects, Series.TAU, null, measure)[0];
    }
}
