package tauflow.question;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Checks;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.causal.Question;
import tauflow.cohort.Cohort;
import tauflow.cohort.Protocol;
import tauflow.cohort.Text;
import tauflow.law.Blanks;
import tauflow.law.ExposureLaw;
import tauflow.law.RiskSets;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Columns;
import tauflow.law.block.Field;
import tauflow.law.block.ObservedPeople;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.law.fit.Scope;
import tauflow.random.Key;
import tauflow.regime.Regime;
import tauflow.simulator.BlockDecision;

/** The real people whose exposures were those that a regime would have given them. */
@Internal
public final class Followers implements ComparedPeople {
    private final Cohort cohort;
    private final Comparison comparison;
    private final Question question;
    private final RiskSets riskSets;
    private final boolean binaryOutcome;
    /** For each regime, the wave at which each person first did otherwise; past the last if they never did. */
    private final int[][] departure;

    public Followers(Cohort cohort, BlockLayout layout, Comparison comparison, Question question) {
        this.question = question;
        Variable exposure = layout.sole(Step.EXPOSURE);
        binaryOutcome = layout.sole(Step.OUTCOME).binary();
        this.cohort = cohort;
        this.comparison = comparison;
        riskSets = new RiskSets(cohort);
        departure = new int[comparison.regimes().size()][cohort.people()];
        Arrays.stream(departure).forEach(waves -> Arrays.fill(waves, Integer.MAX_VALUE));
        Blanks blanks = new Blanks(cohort, layout);
        ObservedPeople observed = new ObservedPeople(cohort, layout, List.of(), blanks::completeThrough);

        for (int wave : comparison.setWaves()) {
            double[] taken = cohort.wave(wave).exposure().values();
            observed.forEachBlock(wave, (block, people) -> {
                BlockDecision decision = new BlockDecision(
                        block, j -> new AsObserved(exposure.at(j)), comparison.vocabulary(), layout, comparison.from());
                for (int regime = 0; regime < departure.length; regime++) {
                    decision.decide(comparison.regimes().get(regime), wave, Key.of(0));
                    for (int i = 0; i < people.length; i++) {
                        if (decision.given[i] != (float) taken[people[i]]) {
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
    private List<Integer> counts(int regime) {
        return IntStream.rangeClosed(0, comparison.lastWave())
                .mapToObj(j -> comparison.setWaves().contains(j) ? cohort.where(through(regime, j)).length : -1)
                .toList();
    }

    @Override
    public IntPredicate inArm(boolean first) {
        return comparison.exposureIsAmount()
                ? person -> true
                : through(
                        first ? comparison.compared()[0] : comparison.reference(),
                        comparison.setWaves().get(0));
    }

    @Override
    public Optional<Scope.Arms> arms(int wave) {
        boolean both = cohort.protocol().singleAssignment()
                && comparison.binaryExposure()
                && Arrays.stream(cohort.where(riskSets.at(wave, Step.OUTCOME)))
                                .mapToObj(cohort.wave(0)::exposed)
                                .distinct()
                                .count()
                        == 2;
        return both ? Optional.of(new Scope.Arms(0, person -> true, true, "")) : Optional.empty();
    }

    @Override
    public Outline.Regimes regimes() {
        RegimeWords words = new RegimeWords(comparison);
        return new Outline.Regimes(
                IntStream.range(0, comparison.names().size())
                        .mapToObj(k -> new Outline.Arm(
                                comparison.names().get(k),
                                words.of(comparison.regimes().get(k)),
                                counts(k)))
                        .toList(),
                comparison.names().get(comparison.reference()),
                comparison.target(),
                comparison.from(),
                cohort.protocol().order(),
                cohort.protocol().singleAssignment(),
                comparison.vocabulary().kind(),
                comparison.target() == Measure.ALWAYS_SURVIVORS && question.strata() != Question.Strata.OVERALL);
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (comparison.lastWave() < cohort.lastWave()) {
            warnings.add("nobody's " + (comparison.target() == Measure.ALIVE ? "vital status" : "outcome")
                    + " is known after wave " + comparison.lastWave() + ", so the regimes are followed only that far");
        }
        // Hardly anyone takes exactly a given amount, and the models do not need them to.
        IntStream.range(0, comparison.exposureIsAmount() ? 0 : departure.length)
                .forEach(k -> fewFollowers(k).ifPresent(warnings::add));
        new EventCounts(cohort, comparison, this).warning(binaryOutcome).ifPresent(warnings::add);
        return warnings;
    }

    private Optional<String> fewFollowers(int regime) {
        List<Integer> counts = counts(regime);
        // With no regimes in the file, a name is a value of the data, and a rare one could point to a person.
        String name = !question.listsRegimes() && !comparison.binaryExposure() && counts.get(0) < Checks.FEWEST_PEOPLE
                ? "of a rare value"
                : Text.brief(comparison.names().get(regime));
        return comparison.setWaves().stream()
                .filter(j -> counts.get(j) < FEW)
                .findFirst()
                .map(
                        j -> "few followers: " + (counts.get(j) == 0 ? "nobody" : "only " + Text.people(counts.get(j)))
                                + " followed the regime " + name + " through wave " + j
                                + ", so from there its course rests on the models and not on anyone who lived it; a regime nearer to what people did, or fewer waves, is better supported");
    }

    @Override
    public List<Outline.Contrast> contrasts() {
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
