package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tauflow.cohort.Protocol.Order.INTERVAL;
import static tauflow.cohort.Protocol.Order.NEXT_WAVE;
import static tauflow.cohort.Protocol.Order.SAME_WAVE;
import static tauflow.estimator.SmallWorld.LAST;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.Slow;
import tauflow.causal.Measure;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.causal.Specs;
import tauflow.causal.WaveResult;
import tauflow.cohort.Filter;
import tauflow.cohort.Protocol;
import tauflow.estimand.Effects;
import tauflow.estimand.Estimand;
import tauflow.estimand.sums.Simulation;
import tauflow.estimator.SmallWorld.Exposure;
import tauflow.estimator.SmallWorld.Life;
import tauflow.estimator.SmallWorld.Outcome;
import tauflow.estimator.SmallWorld.Parameters;
import tauflow.estimator.SmallWorld.Rule;
import tauflow.model.Link;
import tauflow.question.Form;
import tauflow.random.Key;
import tauflow.regime.Regime;
import tauflow.simulator.OutcomeScale;
import tauflow.simulator.Purpose;

/**
 * Each regime and each sensitivity parameter on the true law, against lives followed one at a time. Every tolerance is
 * four standard errors of two simulations that are each no noisier than the lives.
 */
@Slow
class RegimeOracleTest {
    private static final int LIVES = 90_000;
    private static final double SHARE = 4 * Math.sqrt(2 * 0.25 / LIVES);
    private static final Regime ALWAYS = new Regime.Fixed("1");
    private static final Regime NEVER = new Regime.Fixed("0");

    private final SplittableRandom random = new SplittableRandom(5);
    private final Map<String, Regime> regimes = new LinkedHashMap<>();
    private final Map<String, Supplier<Rule>> rules = new HashMap<>();

    @ParameterizedTest
    @CsvSource({
        "SAME_WAVE, CONTINUOUS, 0, 0, 0",
        "SAME_WAVE, CONTINUOUS, 0.6, -0.8, 0.7",
        "NEXT_WAVE, CONTINUOUS, 0.6, -0.8, 0.7",
        "NEXT_WAVE, BINARY, 0.6, -0.8, 0",
        "INTERVAL, ONLY_AT_END, 0.6, -0.8, 0",
        "INTERVAL, EVENT, 0, 0.8, 0.7",
        "SAME_WAVE, EVENT, 0, 0.8, 0",
        "NEXT_WAVE, NONE, 0, 0, 0.7"
    })
    void regimesOfAnExposureThatStartsAndStops(
            Protocol.Order order, Outcome outcome, double xi, double gamma, double kappa) {
        SmallWorld world = new SmallWorld(order, outcome, Exposure.REVERTING);
        List<Filter> high = List.of(
                new Filter("w", List.of(), List.of(), 0.2, null), new Filter("x", List.of(), List.of("2"), null, null));
        Predicate<SmallWorld.State> isHigh = s -> s.w >= 0.2 && s.x != 2;
        add("always", ALWAYS, (j, s, natural, p, u) -> 1);
        add("usual", new Regime.Natural(), (j, s, natural, p, u) -> natural);
        add(
                "late",
                new Regime.Sequence(List.of(NEVER, ALWAYS)),
                (j, s, natural, p, u) -> j - world.from() < 2 ? j - world.from() : natural);
        add("likelier", new Regime.Odds(3), (j, s, natural, p, u) -> u < 3 * p / (3 * p + 1 - p) ? 1 : 0);
        add(
                "when high",
                new Regime.When(high, ALWAYS, new Regime.Odds(0.5), false),
                (j, s, natural, p, u) -> isHigh.test(s) || u < p / (2 - p) ? 1 : 0);
        regimes.put("once high", new Regime.When(high, ALWAYS, NEVER, true));
        rules.put("once high", () -> {
            boolean[] begun = {false};
            return (j, s, natural, p, u) -> {
                begun[0] |= isHigh.test(s);
                return begun[0] ? 1 : 0;
            };
        });
        add("never", NEVER, (j, s, natural, p, u) -> 0);
        agree(world, new Parameters(xi, gamma, 0, kappa), Question.of(regimes));
    }

    @ParameterizedTest
    @EnumSource(names = {"CONTINUOUS", "EVENT"})
    void exposureAmongTheDead(Outcome outcome) {
        add("always", ALWAYS, (j, s, natural, p, u) -> 1);
        add("once", new Regime.Sequence(List.of(NEVER, ALWAYS, NEVER)), (j, s, natural, p, u) -> j == 2 ? 1 : 0);
        add("never", NEVER, (j, s, natural, p, u) -> 0);
        agree(
                new SmallWorld(SAME_WAVE, outcome, Exposure.REVERTING),
                new Parameters(0, -0.5, 0.4, 0),
                Question.of(regimes));
    }

    @Test
    void amounts() {
        double open = Double.POSITIVE_INFINITY;
        add("fewer", new Regime.Shift(-0.5, 0, open), (j, s, natural, p, u) -> Math.max(0, natural - 0.5));
        add("capped", new Regime.Shift(0, -open, 0.75), (j, s, natural, p, u) -> Math.min(0.75, natural));
        add("fixed", new Regime.Fixed("1.5"), (j, s, natural, p, u) -> 1.5);
        add("usual", new Regime.Natural(), (j, s, natural, p, u) -> natural);
        agree(
                new SmallWorld(SAME_WAVE, Outcome.CONTINUOUS, Exposure.AMOUNT),
                new Parameters(0, -0.8, 0, 0),
                Question.of(regimes));
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_WAVE", "NEXT_WAVE"})
    void gracePeriods(Protocol.Order order) {
        List<Filter> high = List.of(new Filter("w", List.of(), List.of(), 0.2, null));
        for (boolean uniform : new boolean[] {false, true}) {
            regimes.put("uniform " + uniform, new Regime.Grace(high, new Regime.Fixed("1"), NEVER, 2, uniform));
            rules.put("uniform " + uniform, () -> {
                int[] start = {Integer.MAX_VALUE};
                return (j, s, natural, p, u) -> {
                    boolean opens = start[0] == Integer.MAX_VALUE && s.w >= 0.2;
                    start[0] = opens ? j + (uniform ? random.nextInt(3) : 2) : start[0];
                    start[0] =
                            !uniform && natural == 1 && start[0] < Integer.MAX_VALUE ? Math.min(start[0], j) : start[0];
                    return j >= start[0] ? 1 : 0;
                };
            });
        }
        add("never", NEVER, (j, s, natural, p, u) -> 0);

        agree(
                new SmallWorld(order, Outcome.CONTINUOUS, Exposure.REVERTING),
                new Parameters(0, -0.8, 0, 0),
                Question.of(regimes));
    }

    @Test
    void multipliedAmountsAndRulesOnTheNaturalValue() {
        double open = Double.POSITIVE_INFINITY;
        List<Filter> heavy = List.of(new Filter("natural", List.of(), List.of(), 1.2, null));
        add("halved", new Regime.Shift(0, 0.3, open, 0.5), (j, s, natural, p, u) -> Math.max(0.3, natural / 2));
        add(
                "lower",
                new Regime.When(heavy, new Regime.Shift(-1, -open, open), new Regime.Natural(), false),
                (j, s, natural, p, u) -> natural >= 1.2 ? natural - 1 : natural);
        regimes.put("stopped", new Regime.When(heavy, NEVER, new Regime.Natural(), true));
        rules.put("stopped", () -> {
            boolean[] stopped = {false};
            return (j, s, natural, p, u) -> {
                stopped[0] |= natural >= 1.2;
                return stopped[0] ? 0 : natural;
            };
        });

        agree(new SmallWorld(SAME_WAVE, Outcome.CONTINUOUS, Exposure.AMOUNT), Parameters.NONE, Question.of(regimes));
    }

    @Test
    void aControlledDirectEffect() {
        for (int z = 1; z >= 0; z--) {
            int exposure = z;
            add(
                    "held " + z,
                    new Regime.Joint(Map.of("z", new Regime.Fixed("" + z), "w", new Regime.Fixed("0.5"))),
                    new Rule() {
                        @Override
                        public double give(
                                int wave, SmallWorld.State state, double natural, double chance, double uniform) {
                            return exposure;
                        }

                        @Override
                        public double confounder(double natural) {
                            return 0.5;
                        }
                    });
        }
        add("capped", new Regime.Joint(Map.of("w", new Regime.Shift(0, Double.NEGATIVE_INFINITY, -0.5))), new Rule() {
            @Override
            public double give(int wave, SmallWorld.State state, double natural, double chance, double uniform) {
                return natural;
            }

            @Override
            public double confounder(double natural) {
                return Math.min(-0.5, natural);
            }
        });

        agree(
                new SmallWorld(SAME_WAVE, Outcome.CONTINUOUS, Exposure.REVERTING),
                new Parameters(0.6, 0, 0, 0),
                Question.of(regimes));
    }

    @ParameterizedTest
    @CsvSource({"SAME_WAVE, CONTINUOUS", "NEXT_WAVE, CONTINUOUS", "INTERVAL, ONLY_AT_END", "INTERVAL, EVENT"})
    void dropoutThatDiffersByExposure(Protocol.Order order, Outcome outcome) {
        add("always", ALWAYS, (j, s, natural, p, u) -> 1);
        add("usual", new Regime.Natural(), (j, s, natural, p, u) -> natural);
        add("never", NEVER, (j, s, natural, p, u) -> 0);

        agree(
                new SmallWorld(order, outcome, Exposure.REVERTING),
                new Parameters(0, 0.4, 0, 0, -1.5),
                Question.of(regimes));
    }

    @Test
    void categories() {
        add("high", new Regime.Fixed("High"), (j, s, natural, p, u) -> 2);
        add("usual", new Regime.Natural(), (j, s, natural, p, u) -> natural);
        add("none", new Regime.Fixed("none"), (j, s, natural, p, u) -> 0);
        agree(new SmallWorld(NEXT_WAVE, Outcome.CONTINUOUS, Exposure.CATEGORY), Parameters.NONE, Question.of(regimes));
    }

    @Test
    void anEventWithDeathRemoved() {
        add("always", ALWAYS, (j, s, natural, p, u) -> 1);
        add("never", NEVER, (j, s, natural, p, u) -> 0);
        agree(
                new SmallWorld(INTERVAL, Outcome.EVENT, Exposure.REVERTING),
                Parameters.NONE,
                new Question(
                        regimes,
                        null,
                        OptionalInt.empty(),
                        OptionalDouble.empty(),
                        Question.Competing.REMOVED,
                        Question.Strata.AUTO));
    }

    @ParameterizedTest
    @EnumSource(Question.Among.class)
    void aSingleAssignment(Question.Among among) {
        add("always", ALWAYS, (j, s, natural, p, u) -> 1);
        add("never", NEVER, (j, s, natural, p, u) -> 0);
        agree(
                new SmallWorld(NEXT_WAVE, Outcome.CONTINUOUS, Exposure.ASSIGNED),
                new Parameters(0.6, -0.8, 0, 0.7),
                new Question(
                                regimes,
                                null,
                                OptionalInt.empty(),
                                OptionalDouble.of(-4),
                                Question.Competing.KEPT,
                                Question.Strata.AUTO)
                        .with(among));
    }

    /** Each row's survival and mean come from its own lives, and the strata's formula is then used on those. */
    @ParameterizedTest
    @CsvSource({
        "CONTINUOUS, GIVEN_HISTORY, 1, 0",
        "CONTINUOUS, GIVEN_HISTORY, 0.4, 1.5",
        "CONTINUOUS, OVERALL, 0.4, 1.5",
        "BINARY, GIVEN_HISTORY, 0.4, 1.5",
        "BINARY, OVERALL, 1, 1.5"
    })
    void alwaysSurvivors(Outcome outcome, Question.Strata strata, double rho, double delta) {
        SmallWorld world = new SmallWorld(NEXT_WAVE, outcome, Exposure.REVERTING);
        Effects effects = SmallWorldLaw.effects(world, survivors(rho, delta, strata, LIVES));
        List<List<Life>> lives = Stream.of(1, 0)
                .map(z -> lives(world, Parameters.NONE, () -> (j, s, natural, p, u) -> z, false))
                .toList();
        int groups = strata == Question.Strata.OVERALL ? 1 : SmallWorld.ROWS;
        double[] sums = new double[3];
        for (int group = 0; group < groups; group++) {
            int row = group;
            List<DoubleSummaryStatistics> arms = lives.stream()
                    .map(arm -> IntStream.range(0, LIVES)
                            .filter(k -> k % groups == row && arm.get(k).alive[LAST])
                            .mapToDouble(k -> arm.get(k).recorded[LAST])
                            .summaryStatistics())
                    .toList();
            double[] p = arms.stream()
                    .mapToDouble(arm -> (double) arm.getCount() * groups / LIVES)
                    .toArray();
            double both = p[0] * p[1] + rho * (Math.min(p[0], p[1]) - p[0] * p[1]);
            sums[2] += both;
            for (int side = 0; side < 2; side++) {
                double mean = arms.get(side).getAverage();
                sums[side] += both
                        * (world.binary()
                                ? new OutcomeScale.Binary(Link.PROBIT).amongAlwaysSurvivors(mean, both / p[side], delta)
                                : mean + delta * (1 - both / p[side]));
            }
        }
        double tolerance = mean(world, sums[2] / groups * LIVES) + (world.binary() ? 0.4 : 1) * delta * SHARE;
        assertThat(series(effects, "always", "never", Measure.ALIVE_UNDER_BOTH)[LAST])
                .isCloseTo(sums[2] / groups, within(SHARE));
        assertThat(effects.meanExposed()).isCloseTo(sums[0] / sums[2], within(tolerance));
        assertThat(effects.meanUnexposed()).isCloseTo(sums[1] / sums[2], within(tolerance));
        assertThat(effects.tau()).isCloseTo(effects.meanExposed() - effects.meanUnexposed(), within(1e-9));
    }

    /** A posterior sd of τ here, from 2,000 people, is about 0.1. A twentieth of that is allowed, noise included. */
    @Test
    void doublingThePathsFromEachHistoryHardlyMovesTheEffect() {
        SmallWorld world = new SmallWorld(NEXT_WAVE, Outcome.CONTINUOUS, Exposure.REVERTING);
        Specification specification = survivors(1, 0.5, Question.Strata.AUTO, 1_500_000);
        GComputation plan = new GComputation(world.cohort(), specification);
        Simulation simulation = plan.simulation(
                () -> new SmallWorldLaw(world, plan.layout()), world.cohort().weights(), Key.of(1));
        double[] taus = IntStream.of(Form.PATHS, 2 * Form.PATHS)
                .mapToDouble(paths -> withPaths(plan.estimand(), paths)
                        .simulate(simulation, List.of(specification.sensitivity()), 1_500_000, Purpose.PSEUDO_PEOPLE)
                        .get(0)
                        .tau())
                .toArray();
        assertThat(taus[0]).isNotEqualTo(taus[1]).isCloseTo(taus[1], within(0.005));
    }

    private static Estimand withPaths(Estimand usual, int paths) {
        Form form = new Form(usual.form().attrition(), true, true, true, paths, false, false, false);
        return new Estimand(usual.comparison(), form, usual.review(), usual.people(), usual.paths());
    }

    @ParameterizedTest
    @EnumSource(names = {"CONTINUOUS", "BINARY"})
    void theBoundsAreTheMeansOfTheLowestAndHighestSurvivors(Outcome outcome) {
        SmallWorld world = new SmallWorld(NEXT_WAVE, outcome, Exposure.REVERTING);
        Specification specification = survivors(0.5, 0, Question.Strata.OVERALL, LIVES);
        Effects effects = SmallWorldLaw.effects(
                world,
                SmallWorldLaw.specification(
                        LIVES,
                        specification
                                .sensitivity()
                                .with(Parameter.UNMEASURED_CONFOUNDING, Sensitivity.Belief.fixed(1.5)),
                        specification.question()));
        List<double[]> sorted = Stream.of(1, 0)
                .map(z -> lives(world, new Parameters(1.5, 0, 0, 0), () -> (j, s, natural, p, u) -> z, false).stream()
                        .filter(life -> life.alive[LAST])
                        .mapToDouble(life -> life.recorded[LAST])
                        .sorted()
                        .toArray())
                .toList();
        int both = (int) ((Math.min(sorted.get(0).length, sorted.get(1).length)
                        + (double) sorted.get(0).length * sorted.get(1).length / LIVES)
                / 2);
        ToDoubleFunction<double[]> lowest =
                values -> Arrays.stream(values, 0, both).average().orElseThrow();
        ToDoubleFunction<double[]> highest = values -> Arrays.stream(values, values.length - both, values.length)
                .average()
                .orElseThrow();
        // The spread comes from 4,096 pseudo-people, in each of two arms.
        double tolerance = 4 * (world.binary() ? 0.25 : 1.2) * Math.sqrt(2.0 / 4096);
        assertThat(series(effects, "always", "never", Measure.BOUND_LOW)[LAST])
                .isCloseTo(
                        lowest.applyAsDouble(sorted.get(0)) - highest.applyAsDouble(sorted.get(1)), within(tolerance))
                .isLessThan(effects.tau() - 2 * tolerance);
        assertThat(series(effects, "always", "never", Measure.BOUND_HIGH)[LAST])
                .isCloseTo(
                        highest.applyAsDouble(sorted.get(0)) - lowest.applyAsDouble(sorted.get(1)), within(tolerance))
                .isGreaterThan(effects.tau());
    }

    @Test
    void aRegimeThatBeginsAtAWaveIsTheLastingEffectOfThatOnset() {
        SmallWorld world = new SmallWorld(SAME_WAVE, Outcome.CONTINUOUS, Exposure.ABSORBING);
        regimes.put("late", new Regime.Sequence(List.of(NEVER, ALWAYS, ALWAYS)));
        regimes.put("never", NEVER);
        List<WaveResult> asRegimes = SmallWorldLaw.effects(
                        world,
                        SmallWorldLaw.specification(
                                2 * LIVES,
                                Sensitivity.NONE,
                                Question.of(regimes).with(Question.Strata.OVERALL)))
                .waves();
        List<WaveResult> asOnset = SmallWorldLaw.effects(
                        world,
                        Specs.withOnset(SmallWorldLaw.specification(2 * LIVES, Sensitivity.NONE, Question.PAPER), 2))
                .waves();
        assertThat(asRegimes.get(0).effect()).isZero();
        assertThat(asOnset).hasSize(2).allSatisfy(onset -> {
            WaveResult regime = asRegimes.get(onset.wave() - 1);
            assertThat(regime.effect()).isGreaterThan(0.4).isCloseTo(onset.effect(), within(0.02));
            assertThat(regime.survivalExposed()).isCloseTo(onset.survivalExposed(), within(SHARE));
            assertThat(regime.survivalUnexposed()).isCloseTo(onset.survivalUnexposed(), within(SHARE));
        });
    }

    private Specification survivors(double rho, double delta, Question.Strata strata, int pseudoPeople) {
        regimes.put("always", ALWAYS);
        regimes.put("never", NEVER);
        return SmallWorldLaw.specification(
                pseudoPeople,
                Specs.fixed(0, 0, delta, 0).with(Parameter.MONOTONICITY, Sensitivity.Belief.fixed(rho)),
                Question.of(regimes).with(strata));
    }

    private void add(String name, Regime regime, Rule rule) {
        regimes.put(name, regime);
        rules.put(name, () -> rule);
    }

    private List<Life> lives(SmallWorld world, Parameters parameters, Supplier<Rule> rule, boolean deathRemoved) {
        return IntStream.range(0, LIVES)
                .mapToObj(k -> {
                    Life life = world.new Life(k % SmallWorld.ROWS, parameters, random);
                    life.deathRemoved = deathRemoved;
                    return life.live(rule.get());
                })
                .toList();
    }

    private void agree(SmallWorld world, Parameters parameters, Question question) {
        Sensitivity sensitivity = Specs.fixed(parameters.xi(), parameters.gamma(), 0, parameters.u())
                .with(Parameter.MORTALITY_CONFOUNDING, Sensitivity.Belief.fixed(parameters.kappa()));
        if (parameters.gammaIfExposed() != parameters.gamma()) {
            sensitivity = sensitivity.with(
                    Parameter.DROPOUT_SHIFT,
                    Sensitivity.Belief.fixed(parameters.gamma())
                            .withExposure("exposed", Sensitivity.Belief.fixed(parameters.gammaIfExposed())));
        }
        Effects effects = SmallWorldLaw.effects(world, SmallWorldLaw.specification(LIVES, sensitivity, question));
        for (String name : regimes.keySet()) {
            List<Life> lives =
                    lives(world, parameters, rules.get(name), question.competing() == Question.Competing.REMOVED)
                            .stream()
                            .filter(life -> life.exposedAnyway || question.among() == Question.Among.EVERYONE)
                            .toList();
            double share = SHARE * Math.sqrt((double) LIVES / lives.size());
            ToDoubleFunction<Predicate<Life>> shareOf =
                    test -> (double) lives.stream().filter(test).count() / lives.size();
            double time = 0;
            for (int j = 1; j <= LAST; j++) {
                int wave = j;
                String what = name + " at wave " + wave;
                double goingOn = shareOf.applyAsDouble(life -> life.alive[wave] && life.event > wave);
                time += goingOn;
                assertThat(series(effects, name, null, Measure.RESTRICTED_MEAN_TIME)[wave])
                        .as(what)
                        .isCloseTo(time, within(wave * share));
                assertThat(series(
                                effects,
                                name,
                                null,
                                world.outcome() == Outcome.EVENT ? Measure.EVENT_FREE : Measure.ALIVE)[wave])
                        .as(what)
                        .isCloseTo(goingOn, within(share));
                if (world.outcome() == Outcome.EVENT) {
                    assertThat(series(effects, name, null, Measure.RISK)[wave])
                            .as(what)
                            .isCloseTo(shareOf.applyAsDouble(life -> life.event <= wave), within(share));
                } else if (world.measured(wave)) {
                    DoubleSummaryStatistics outcomes = lives.stream()
                            .filter(life -> life.alive[wave])
                            .mapToDouble(life -> life.recorded[wave])
                            .summaryStatistics();
                    assertThat(series(effects, name, null, Measure.MEAN)[wave])
                            .as(what)
                            .isCloseTo(outcomes.getAverage(), within(mean(world, (double) outcomes.getCount())));
                    question.deathValue()
                            .ifPresent(dead -> assertThat(series(effects, name, null, Measure.COMPOSITE)[wave])
                                    .as(what)
                                    .isCloseTo(
                                            goingOn * outcomes.getAverage() + (1 - goingOn) * dead, within(5 * share)));
                } else if (world.outcome() != Outcome.NONE) {
                    assertThat(series(effects, name, null, Measure.MEAN)[wave])
                            .as(what)
                            .isNaN();
                }
            }
        }
    }

    /** No outcome's sd exceeds these. */
    private static double mean(SmallWorld world, double survivors) {
        return 4 * (world.binary() ? 0.5 : 1.5) * Math.sqrt(2 / survivors);
    }

    static double[] series(Effects effects, String regime, String reference, Measure measure) {
        return effects.series().stream()
                .filter(series -> series.regime().equals(regime)
                        && Objects.equals(series.reference(), reference)
                        && series.measure() == measure)
                .findFirst()
                .orElseThrow()
                .byWave();
    }
}
