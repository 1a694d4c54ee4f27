package tauflow.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.causal.ModelOptions;
import tauflow.causal.Question;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.ExactTimes;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.random.Key;
import tauflow.regime.Regime;
import tauflow.synthetic.SyntheticCohort;

class InventedCohortTest {
    private static final Specification PAPER =
            Specification.of(ModelOptions.DEFAULTS, Sampling.DEFAULTS, Sensitivity.NONE);
    private static final Specification REGIMES = PAPER.with(new Question(
            Map.of("always", new Regime.Fixed("1")),
            null,
            OptionalInt.of(0),
            OptionalDouble.empty(),
            Question.Competing.KEPT,
            Question.Strata.AUTO));

    @ParameterizedTest
    @EnumSource(names = {"WIDOWHOOD", "PRESSURE", "TRIAL", "DOSE", "GAPS"})
    void aShiftFollowsTheLatestExposureAndNothingElseChanges(SyntheticCohort kind) {
        Cohort real = BinaryExposure.of(kind.generate(400, kind.waves(), 1)).cohort();
        KnownEffect effect = new KnownEffects(real, PAPER).some();
        Cohort invented = invent(real, effect);
        boolean sameWave = real.protocol().order() == Protocol.Order.SAME_WAVE;
        for (int j = 1; j <= real.lastWave(); j++) {
            Wave before = real.wave(j);
            Wave after = invented.wave(j);
            double[] exposure = invented.wave(real.protocol().singleAssignment() ? 0 : sameWave ? j : j - 1)
                    .exposure()
                    .values();
            assertThat(after.status()).isEqualTo(before.status());
            for (int p = 0; p < real.people(); p++) {
                assertThat(Double.isNaN(after.exposure().values()[p]))
                        .isEqualTo(Double.isNaN(before.exposure().values()[p]));
                double expected = before.outcome().values()[p] + effect.truth() * exposure[p];
                if (!Double.isNaN(expected)) {
                    assertThat(after.outcome().values()[p]).isEqualTo(expected);
                }
            }
        }
    }

    @Test
    void theExposureIsNewButAsCommonAsConfoundedAndAsLastingAsTheRealOne() {
        Cohort real = SyntheticCohort.WIDOWHOOD.generate(8000, 4, 1);
        Cohort invented = invent(real, new KnownEffects(real, PAPER).none());
        assertThat(invented.where(invented.wave(0)::exposed)).isEmpty();
        assertThat(invented.where(p -> invented.wave(2).exposed(p)
                        && invented.wave(3).exposure().values()[p] == 0))
                .isEmpty();
        assertThat(invented.where(invented.wave(1)::exposed)).isNotEqualTo(real.where(real.wave(1)::exposed));
        // Each tolerance is over three standard errors of one invented cohort's figure.
        assertThat(Recorded.shareExposed(invented)).isCloseTo(Recorded.shareExposed(real), within(0.01));
        assertThat(Math.abs(earlierGap(real))).isGreaterThan(2);
        assertThat(earlierGap(invented)).isCloseTo(earlierGap(real), within(0.9));
    }

    /** In the baseline outcome, between those who are exposed by wave 2 and those who are not. */
    private static double earlierGap(Cohort cohort) {
        DoubleUnaryOperator mean = exposure -> Arrays.stream(
                        cohort.where(p -> cohort.wave(2).exposure().values()[p] == exposure))
                .mapToDouble(p -> cohort.wave(0).outcome().values()[p])
                .average()
                .orElseThrow();
        return mean.applyAsDouble(1) - mean.applyAsDouble(0);
    }

    /** The ratio's standard error is about 0.012, and the effect is about 0.25. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anAddedHazardGivesItsRatioByKaplanMeierAndAgreesWithTheWaves(boolean event) {
        Cohort real = timedTrial(event);
        KnownEffect effect = new KnownEffects(real, REGIMES).some();
        Cohort invented = Canonical.sorted(invent(real, effect));
        ExactTimes.Ends ends =
                event ? invented.times().event() : invented.times().death();
        assertThat(effect.truth()).isLessThan(0.8);
        assertThat(kaplanMeier(invented, ends, 1) / kaplanMeier(invented, ends, 0))
                .isCloseTo(effect.truth(), within(0.04));
        for (int j = 1; j <= 2; j++) {
            int wave = j;
            assertThat(invented.where(p -> Recorded.outcome(invented, wave, p) == 1))
                    .isEqualTo(invented.where(p -> ends.happened()[p]
                            && (event ? Math.ceil(ends.time()[p]) == wave : ends.time()[p] <= wave)
                            && invented.due((int) Math.ceil(ends.time()[p]), p)));
        }
    }

    @Test
    void anOutcomeThatAShiftWouldTakeOffItsScaleGetsNone() {
        assertThat(withOutcome(y -> y, REGIMES).obstacle()).isEmpty();
        assertThat(withOutcome(y -> Math.rint(y / 10), REGIMES).obstacle().orElseThrow())
                .contains("few distinct values");
        double usual = Recorded.values(
                SyntheticCohort.WIDOWHOOD.generate(500, 4, 1).waves().stream().map(Wave::outcome))[0];
        assertThat(withOutcome(y -> Math.min(y, usual), REGIMES).obstacle().orElseThrow())
                .contains("has a floor or a ceiling");
        assertThat(withOutcome(y -> y > usual ? 1 : 0, REGIMES).obstacle().orElseThrow())
                .contains("0/1 outcome");
        assertThat(withOutcome(y -> y > usual ? 1 : 0, PAPER).obstacle()).isEmpty();
        assertThat(withOutcome(Math::rint, REGIMES).some().truth() % 1).isZero();
    }

    private static KnownEffects withOutcome(DoubleUnaryOperator recode, Specification specification) {
        Cohort cohort = SyntheticCohort.WIDOWHOOD.generate(500, 4, 1);
        for (Wave wave : cohort.waves()) {
            double[] values = wave.outcome().values();
            Arrays.setAll(values, p -> Double.isNaN(values[p]) ? Double.NaN : recode.applyAsDouble(values[p]));
        }
        return new KnownEffects(cohort, specification);
    }

    private static Cohort invent(Cohort real, KnownEffect effect) {
        return InventedCohort.of(real, new ExposureChances(real), effect, Key.of(1));
    }

    /** Two waves, with censoring at any time. A quarter are cut at 1.5, and so are not due at the second. */
    private static Cohort timedTrial(boolean event) {
        int people = 20_000;
        Random random = new Random(1);
        ExactTimes.Ends ends = new ExactTimes.Ends(new double[people], new boolean[people]);
        int[] lastDue = IntStream.range(0, people).map(p -> p % 4 == 0 ? 1 : 2).toArray();
        for (int p = 0; p < people; p++) {
            double end = random.nextExponential() / 0.3;
            ends.time()[p] = Math.min(Math.min(end, random.nextExponential() / 0.3), lastDue[p] == 1 ? 1.5 : 2);
            ends.happened()[p] = ends.time()[p] == end;
        }
        List<Wave> waves = new ArrayList<>();
        for (int j = 0; j <= 2; j++) {
            Status[] status = new Status[people];
            double[] exposure = new double[people];
            double[] outcome = new double[people];
            for (int p = 0; p < people; p++) {
                boolean lasted = ends.time()[p] >= j;
                boolean ended = !lasted && ends.happened()[p] && Math.ceil(ends.time()[p]) <= lastDue[p];
                status[p] = lasted ? Status.SEEN : !ended ? Status.UNKNOWN : event ? Status.ALIVE_UNSEEN : Status.DEAD;
                exposure[p] = j == 0 ? random.nextInt(2) : Double.NaN;
                outcome[p] = event && lasted ? 0 : event && ended && ends.time()[p] > j - 1 ? 1 : Double.NaN;
            }
            waves.add(new Wave(
                    status,
                    List.of(),
                    Column.numeric("drug", exposure),
                    Column.numeric(event ? "stroke" : "", outcome)));
        }
        return new Cohort(
                List.of(),
                waves,
                IntStream.range(0, people).mapToDouble(p -> 1).toArray(),
                new Protocol(Protocol.Order.INTERVAL, true, event, List.of(), List.of()),
                new ExactTimes(event ? ExactTimes.Ends.NONE : ends, event ? ends : ExactTimes.Ends.NONE),
                lastDue,
                new int[0],
                List.of());
    }

    private static double kaplanMeier(Cohort cohort, ExactTimes.Ends ends, double exposure) {
        List<Integer> inTime = Arrays.stream(
                        cohort.where(p -> cohort.wave(0).exposure().values()[p] == exposure))
                .boxed()
                .sorted(Comparator.comparingDouble(p -> ends.time()[p]))
                .toList();
        return IntStream.range(0, inTime.size())
                .filter(k -> ends.happened()[inTime.get(k)])
                .mapToDouble(k -> 1 - 1.0 / (inTime.size() - k))
                .reduce(1, (a, b) -> a * b);
    }
}
