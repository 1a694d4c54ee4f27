package tauflow.estimand.regimes;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.cohort.Cohort;
import tauflow.cohort.Protocol;
import tauflow.law.Blanks;
import tauflow.law.ExposureLaw;
import tauflow.law.RiskSets;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Columns;
import tauflow.law.block.Field;
import tauflow.law.block.ObservedPeople;
import tauflow.law.block.Scratch;
import tauflow.law.block.Step;
import tauflow.random.Key;
import tauflow.regime.Regime;
import tauflow.simulator.BlockDecision;

/** The real people whose exposures were those that a regime would have given them. */
final class Followers {
    private final Cohort cohort;
    private final Comparison comparison;
    private final RiskSets riskSets;
    /** For each regime, the wave at which each person first did otherwise; past the last if they never did. */
    private final int[][] departure;

    Followers(Cohort cohort, BlockLayout layout, Comparison comparison) {
        this.cohort = cohort;
        this.comparison = comparison;
        riskSets = new RiskSets(cohort);
        departure = new int[comparison.regimes().size()][cohort.people()];
        Arrays.stream(departure).forEach(waves -> Arrays.fill(waves, Integer.MAX_VALUE));
        Blanks blanks = new Blanks(cohort, layout);
        ObservedPeople observed = new ObservedPeople(cohort, layout, List.of(), blanks::completeThrough);
        float[] given = Scratch.column();
        float[] chance = Scratch.column();
        for (int wave : comparison.setWaves()) {
            double[] taken = cohort.wave(wave).exposure().values();
            observed.forEachBlock(wave, (block, people) -> {
                BlockDecision decision = new BlockDecision(
                                block,
                                j -> new AsObserved(layout.wave(j).exposure()),
                                comparison.vocabulary(),
                                layout,
                                comparison.from())
                        .at(wave, Key.of(0));
                for (int regime = 0; regime < departure.length; regime++) {
                    comparison.regimes().get(regime).decide(decision, given, chance);
                    for (int i = 0; i < people.length; i++) {
                        if (given[i] != (float) taken[people[i]]) {
                            departure[regime][people[i]] = Math.min(departure[regime][people[i]], wave);
                        }
                    }
                }
            });
            judgeIncomplete(wave, cohort.where(blanks.completeThrough(wave).negate()));
        }
    }

    /** People with imputed values have no one history. They follow only where their own exposure is enough to show it. */
    private void judgeIncomplete(int wave, int[] people) {
        double[] taken = cohort.wave(wave).exposure().values();
        for (int regime = 0; regime < departure.length; regime++) {
            DoublePredicate follows = surelyFollows(comparison.regimes().get(regime), wave - comparison.from());
            for (int person : people) {
                if (Double.isNaN(taken[person]) || !follows.test(taken[person])) {
                    departure[regime][person] = Math.min(departure[regime][person], wave);
                }
            }
        }
    }

    private DoublePredicate surelyFollows(Regime regime, int step) {
        if (regime instanceof Regime.Sequence sequence) {
            return surelyFollows(sequence.at(step), step);
        }
        if (regime instanceof Regime.When when) {
            return surelyFollows(when.then(), step).and(surelyFollows(when.otherwise(), step));
        }
        if (regime instanceof Regime.Fixed fixed) {
            return taken -> taken == comparison.vocabulary().value(fixed.value());
        }
        return regime instanceof Regime.Shift shift ? taken -> taken == shift.of(taken) : taken -> true;
    }

    /** Those seen at a wave that regimes set, who had followed one up to and including it. */
    IntPredicate through(int regime, int wave) {
        return riskSets.at(wave, Step.EXPOSURE).and(p -> departure[regime][p] > wave);
    }

    /** By wave, as {@link Outline.Arm} has them. */
    List<Integer> counts(int regime) {
        return IntStream.rangeClosed(0, comparison.lastWave())
                .mapToObj(j -> comparison.setWaves().contains(j) ? cohort.where(through(regime, j)).length : -1)
                .toList();
    }

    List<Outline.Contrast> contrasts() {
        return comparison.waves().stream()
                .map(j -> new Outline.Contrast(
                        j,
                        observedAt(comparison.compared()[0], j),
                        observedAt(comparison.reference(), j),
                        cohort.where(p -> cohort.wave(j).seen(p)
                                        && (comparison.target() == Measure.ALIVE
                                                || !Double.isNaN(
                                                        cohort.wave(j).outcome().values()[p])))
                                .length))
                .toList();
    }

    /** How many of those in whom τ's measure is observed at a wave had followed a regime until then. */
    private int observedAt(int regime, int wave) {
        boolean survival = comparison.target() == Measure.ALIVE;
        int acting = cohort.protocol().order() == Protocol.Order.SAME_WAVE && !survival ? wave : wave - 1;
        return cohort.where(riskSets.at(wave, survival ? Step.SURVIVAL : Step.OUTCOME)
                        .and(p -> departure[regime][p] > acting))
                .length;
    }

    /** Each was sure to do what they did, so any regime that leaves it a chance counts as followed. */
    private record AsObserved(Field field) implements ExposureLaw {
        @Override
        public void chance(float[][] features, float[] out) {
            for (int i = 0; i < out.length; i++) {
                out[i] = (float) field.get(features, i);
            }
        }

        @Override
        public void draw(float[][] features, float[] chance, Key key, float[] out) {
            Columns.copy(chance, out);
        }

        @Override
        public void plausibility(float[][] features, float[] given, float[] out) {
            Arrays.fill(out, 1);
        }
    }
}
