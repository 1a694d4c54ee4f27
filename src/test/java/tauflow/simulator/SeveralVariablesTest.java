package tauflow.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.causal.ModelOptions;
import tauflow.causal.Question;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.causal.Specs;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Filter;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.estimator.GComputation;
import tauflow.law.Blanks;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Columns;
import tauflow.law.block.Field;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.law.fit.Chain;
import tauflow.law.fit.ModelTable;
import tauflow.law.fit.Modifiers;
import tauflow.law.fit.Scope;
import tauflow.model.Link;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.regime.Regime;

/**
 * Takes a 0/1 exposure, an amount, a measured outcome and a 0/1 one through the panel, the fitted law and the simulator,
 * and holds the means against lives that are simulated one at a time on the true law.
 */
class SeveralVariablesTest {
    private static final int LAST = 2;
    private static final int PEOPLE = 4000;
    private static final int DRAWS = 16;
    private static final Regime NATURAL = new Regime.Natural();
    private static final Vocabulary NUMBERS = new Vocabulary() {
        @Override
        public double value(String exposure) {
            return Double.parseDouble(exposure);
        }

        @Override
        public boolean matches(Filter condition, Column column, double value) {
            throw new UnsupportedOperationException();
        }
    };

    /**
     * Each mean rests on about 2,000 people, so its standard error is under 0.035 for mood and 0.013 for the risk of a
     * lapse. Four of those are allowed. The regimes' true means lie several times further apart.
     */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachRegimeGivesBothOutcomesTheirTrueMeans(boolean pooled) {
        Fitted fitted = new Fitted(cohort(), pooled);
        // Hours that stay natural must follow the smoking that the regime gave.
        for (double[] set : new double[][] {{1, Double.NaN}, {0, Double.NaN}, {0, 5}, {Double.NaN, 3}}) {
            SplittableRandom random = new SplittableRandom(2);
            List<double[]> lives = Stream.generate(() -> life(random, set)[LAST])
                    .limit(100_000)
                    .toList();
            List<Regime> rules = Arrays.stream(set)
                    .mapToObj(value -> Double.isNaN(value) ? NATURAL : new Regime.Fixed(Double.toString(value)))
                    .toList();

            double[] means = fitted.lastMeans(rules, Sensitivity.NONE);

            assertThat(means[0]).as("mood under %s", rules).isCloseTo(mean(lives, 2), within(0.14));
            assertThat(means[1]).as("lapses under %s", rules).isCloseTo(mean(lives, 3), within(0.052));
        }
    }

    @Test
    void aDropoutShiftActsOnItsOwnOutcomeAlone() {
        Fitted fitted = new Fitted(cohort(), false);
        List<Regime> natural = List.of(NATURAL, NATURAL);
        Function<String, Sensitivity> shifted = outcome -> Sensitivity.NONE.with(
                Sensitivity.Parameter.DROPOUT_SHIFT,
                Sensitivity.Belief.ZERO.withOutcome(outcome, Sensitivity.Belief.fixed(2)));

        double[] plain = fitted.lastMeans(natural, Sensitivity.NONE);
        double[] ofLapses = fitted.lastMeans(natural, shifted.apply("lapse"));
        double[] ofMood = fitted.lastMeans(natural, shifted.apply("mood"));

        // Nothing depends on a lapse, while lapses fall as mood rises.
        assertThat(ofLapses[0]).isCloseTo(plain[0], within(0.01));
        assertThat(ofLapses[1]).isGreaterThan(plain[1] + 0.01);
        assertThat(ofMood[0]).isGreaterThan(plain[0] + 0.1);
        assertThat(ofMood[1]).isLessThan(plain[1]);
    }

    @Test
    void aRegimeMustSayWhichOfTwoExposuresItSets() {
        Question bare = Question.of(Map.of("one", new Regime.Fixed("1"), "usual", NATURAL));

        assertThatThrownBy(() ->
                        new GComputation(cohort(), Specs.brief(Sensitivity.NONE).with(bare)))
                .hasMessageContaining("must say which it sets");
    }

    private static double mean(List<double[]> lives, int variable) {
        return lives.stream().mapToDouble(life -> life[variable]).average().orElseThrow();
    }

    /** By wave: smoking, hours, mood and a lapse. From wave 1 on, the first two are set unless NaN. */
    private static double[][] life(SplittableRandom random, double[] set) {
        double[][] life = new double[LAST + 1][];
        double mood = 0;
        for (int wave = 0; wave <= LAST; wave++) {
            double smokes = wave > 0 && !Double.isNaN(set[0]) ? set[0] : flip(random, -0.5 * mood);
            double hours = wave > 0 && !Double.isNaN(set[1]) ? set[1] : 4 - smokes + 0.3 * mood + random.nextGaussian();
            mood = 0.3 * mood - 0.6 * smokes + 0.5 * (hours - 4) + random.nextGaussian();
            life[wave] = new double[] {smokes, hours, mood, flip(random, 0.5 * smokes - 0.8 * mood - 0.5)};
        }
        return life;
    }

    private static double flip(SplittableRandom random, double logit) {
        return random.nextDouble() < 1 / (1 + Math.exp(-logit)) ? 1 : 0;
    }

    /** A tenth drop out at each wave, at random. */
    private static Cohort cohort() {
        SplittableRandom random = new SplittableRandom(1);
        List<double[][]> lives = Stream.generate(() -> life(random, new double[] {Double.NaN, Double.NaN}))
                .limit(PEOPLE)
                .toList();
        List<Wave> waves = new ArrayList<>();
        for (int j = 0; j <= LAST; j++) {
            int wave = j;
            IntPredicate seen = person -> person % 10 >= wave;
            IntFunction<Column> column = variable -> Column.numeric(
                    List.of("smokes", "hours", "mood", "lapse").get(variable),
                    IntStream.range(0, PEOPLE)
                            .mapToDouble(p -> seen.test(p) ? lives.get(p)[wave][variable] : Double.NaN)
                            .toArray());
            waves.add(new Wave(
                    IntStream.range(0, PEOPLE)
                            .mapToObj(p -> seen.test(p) ? Status.SEEN : Status.ALIVE_UNSEEN)
                            .toArray(Status[]::new),
                    List.of(),
                    List.of(column.apply(0), column.apply(1)),
                    List.of(column.apply(2), column.apply(3))));
        }
        return Canonical.sorted(new Cohort(
                List.of(), waves, DoubleStream.generate(() -> 1).limit(PEOPLE).toArray()));
    }

    private static final class Fitted {
        private final BlockLayout layout;
        private final Population population;
        private final Simulator simulator;
        private final List<Law> laws;

        Fitted(Cohort cohort, boolean pooled) {
            layout = new BlockLayout(cohort, LAST, outcome -> outcome == 1, pooled);
            Specification specification = Specification.of(
                    ModelOptions.DEFAULTS.with(ModelOptions.Family.LINEAR),
                    new Sampling(1, 30, DRAWS, 2, 1, 1),
                    Sensitivity.NONE);
            ModelTable models = new ModelTable(
                    cohort,
                    layout,
                    new Blanks(cohort, layout),
                    specification,
                    Modifiers.NONE,
                    new Scope(List.of(), pooled ? 1 : 0, wave -> Optional.empty()));
            population = new Population(cohort, layout.variables(0), List.of(), false);
            simulator = new Simulator(
                    layout, Link.LOGIT, Map.of("smokes", NUMBERS, "hours", NUMBERS), 1, List.of(), List.of());
            List<Chain> chains =
                    models.regressions().stream().map(model -> model.start(0)).toList();
            laws = Stream.generate(() -> models.law(
                            chains.stream().map(chain -> chain.next().get(0)).toList()))
                    .limit(DRAWS)
                    .toList();
        }

        /** Each outcome's mean at the last wave, as it is drawn. */
        double[] lastMeans(List<Regime> rules, Sensitivity beliefs) {
            List<Variable> outcomes = layout.of(Step.OUTCOME);
            double[] means = new double[outcomes.size()];
            for (int draw = 0; draw < DRAWS; draw++) {
                Key key = Key.of(draw);
                Law law = laws.get(draw);
                Population.Sample sample =
                        population.sample(population.drawWeights(key, false), 8 * Surface.BLOCK, key);
                PseudoPeople people = simulator.people(
                        law,
                        new Regime.Joint(Map.of("smokes", rules.get(0), "hours", rules.get(1))),
                        Attrition.GIVEN_HISTORY,
                        simulator.departures(outcomes.get(0), beliefs, law, key));
                for (int block = 0; block < sample.blocks(); block++) {
                    people.start(sample, block, key);
                    IntStream.rangeClosed(0, LAST).forEach(people::advance);
                    for (Variable outcome : outcomes) {
                        Field field = outcome.at(LAST);
                        double inBlock = Columns.dot(people.weight, people.features[field.feature()])
                                + field.origin() * Columns.sum(people.weight);
                        means[outcome.place()] += inBlock / sample.size() / DRAWS;
                    }
                }
            }
            return means;
        }
    }
}
