package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.Slow;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.causal.Specs;
import tauflow.causal.WaveResult;
import tauflow.cohort.Protocol;
import tauflow.estimand.sums.Simulation;
import tauflow.estimator.SmallWorld.Exposure;
import tauflow.estimator.SmallWorld.Outcome;
import tauflow.law.Chance;
import tauflow.law.Confounder;
import tauflow.law.ExposureLaw;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.model.Likelihood;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.regime.Regime;
import tauflow.simulator.Purpose;

/**
 * The doubly robust correction, on the true law with some of its models spoilt. The true law's own answer is the oracle, and
 * the same pseudo-people serve both. What is left is the residuals' noise, whose standard error among the fewest followers here
 * (some 3,000, with uneven weights) is 0.025 of the outcome's sd.
 */
@Slow
class CorrectionOracleTest {
    private static final int PEOPLE = 120_000;
    /** A prime. The rows repeat and weigh the same, so a round number would sample systematically past some of them. */
    private static final int PSEUDO_PEOPLE = 49_999;

    private static final double MEAN = 3 * 0.025;
    private static final double SHARE = 0.4 * MEAN;

    @ParameterizedTest
    @CsvSource({
        "SAME_WAVE, CONTINUOUS, REVERTING, KEPT",
        "NEXT_WAVE, BINARY, REVERTING, KEPT",
        "NEXT_WAVE, CONTINUOUS, ASSIGNED, KEPT",
        "INTERVAL, EVENT, REVERTING, KEPT",
        "INTERVAL, EVENT, REVERTING, REMOVED",
        "NEXT_WAVE, NONE, REVERTING, KEPT"
    })
    void staticRegimes(Protocol.Order order, Outcome outcome, Exposure exposure, Question.Competing competing) {
        Map<String, Regime> regimes = new LinkedHashMap<>();
        regimes.put("always", new Regime.Fixed("1"));
        regimes.put("never", new Regime.Fixed("0"));
        Question question = new Question(
                regimes,
                null,
                OptionalInt.empty(),
                OptionalDouble.empty(),
                competing,
                outcome == Outcome.CONTINUOUS ? Question.Strata.OVERALL : Question.Strata.AUTO);
        assertRepairs(
                new SmallWorld(order, outcome, exposure),
                specification(question),
                outcome == Outcome.CONTINUOUS ? MEAN : SHARE);
    }

    @ParameterizedTest
    @EnumSource(Question.Among.class)
    void thePapersQuestion(Question.Among among) {
        assertRepairs(absorbing(), specification(Question.PAPER.with(among)), MEAN);
    }

    @Test
    void aLastingEffect() {
        assertRepairs(absorbing(), Specs.withOnset(specification(Question.PAPER), 1), MEAN);
    }

    @Test
    void withTheWeightsSpoiltTooItIsWrong() {
        GComputation plan = new GComputation(absorbing().cohort(PEOPLE), specification(Question.PAPER));
        Law truth = new SmallWorldLaw(absorbing(), plan.layout());
        double wanted = lastWave(plan, truth, false).effect();
        assertThat(lastWave(plan, new Spoilt(truth, plan.layout(), Step.OUTCOME, true), true)
                        .effect())
                .isNotCloseTo(wanted, within(MEAN));
    }

    private static SmallWorld absorbing() {
        return new SmallWorld(Protocol.Order.SAME_WAVE, Outcome.CONTINUOUS, Exposure.ABSORBING);
    }

    private static Specification specification(Question question) {
        return SmallWorldLaw.specification(PSEUDO_PEOPLE, Sensitivity.NONE, question);
    }

    private static void assertRepairs(SmallWorld world, Specification specification, double tolerance) {
        GComputation plan = new GComputation(world.cohort(PEOPLE), specification);
        Law truth = new SmallWorldLaw(world, plan.layout());
        Law wrongModel =
                new Spoilt(truth, plan.layout(), world.outcome() == Outcome.NONE ? Step.SURVIVAL : Step.OUTCOME, false);
        WaveResult wanted = lastWave(plan, truth, false);
        assertThat(lastWave(plan, wrongModel, false).meanUnexposed())
                .isNotCloseTo(wanted.meanUnexposed(), within(2 * tolerance));
        List<Law> rightInOneWay = specification.question().among() == Question.Among.EXPOSED
                ? List.of(wrongModel)
                : List.of(wrongModel, new Spoilt(truth, plan.layout(), Step.EXPOSURE, true));
        for (Law law : rightInOneWay) {
            WaveResult corrected = lastWave(plan, law, true);
            assertThat(corrected.meanExposed()).isCloseTo(wanted.meanExposed(), within(tolerance));
            assertThat(corrected.meanUnexposed()).isCloseTo(wanted.meanUnexposed(), within(tolerance));
        }
    }

    private static WaveResult lastWave(GComputation plan, Law law, boolean corrected) {
        double[] ones = DoubleStream.generate(() -> 1).limit(PEOPLE).toArray();
        Simulation plain = plan.simulation(() -> law, ones, Key.of(5));
        List<WaveResult> waves = plan.estimand()
                .simulate(
                        corrected ? plan.corrected(plain, ones) : plain,
                        List.of(Sensitivity.NONE),
                        plan.pseudoPeople(),
                        Purpose.PSEUDO_PEOPLE)
                .get(0)
                .waves();
        return waves.get(waves.size() - 1);
    }

    /** The last wave's model of one step errs by an amount that goes with a confounder; the weights may be flat. */
    private record Spoilt(Law truth, BlockLayout layout, Step step, boolean flatWeights) implements Law {
        private static final Chance HALF = (features, out) -> Arrays.fill(out, 0.5f);

        @Override
        public Law given(KnownExposures known) {
            return this;
        }

        @Override
        public Chance survival(int wave) {
            return step != Step.SURVIVAL || wave < SmallWorld.LAST
                    ? truth.survival(wave)
                    : (features, out) -> {
                        truth.survival(wave).evaluate(features, out);
                        for (int i = 0; i < out.length; i++) {
                            out[i] *= confounder(features, i) > 0 ? 0.1f : 0.7f;
                        }
                    };
        }

        @Override
        public Chance response(int wave) {
            return flatWeights ? HALF : truth.response(wave);
        }

        @Override
        public List<Confounder> confounders(int wave) {
            return truth.confounders(wave);
        }

        @Override
        public ExposureLaw exposure(Variable exposure, int wave) {
            return flatWeights ? new ExposureLaw.Binary(HALF) : truth.exposure(exposure, wave);
        }

        @Override
        public Mean outcome(Variable outcome, int wave) {
            Mean right = truth.outcome(outcome, wave);
            return step != Step.OUTCOME || wave < SmallWorld.LAST
                    ? right
                    : new Mean(
                            (features, out) -> {
                                right.surface().evaluate(features, out);
                                for (int i = 0; i < out.length; i++) {
                                    out[i] += confounder(features, i) > 0 ? 2f : 0.5f;
                                }
                            },
                            1,
                            Likelihood.NORMAL);
        }

        @Override
        public Surface lift(Variable outcome, Variable exposure, int wave) {
            return truth.lift(outcome, exposure, wave);
        }

        private double confounder(float[][] features, int person) {
            return layout.at(SmallWorld.LAST - 1, Step.CONFOUNDERS).get(0).get(features, person);
        }
    }
}
