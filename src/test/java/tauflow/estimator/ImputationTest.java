package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static tauflow.estimator.Edits.WIDOWHOOD;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tauflow.Slow;
import tauflow.causal.Checks;
import tauflow.causal.DrawResult;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.causal.Specs;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.summary.Estimate;
import tauflow.summary.Samples;
import tauflow.synthetic.SyntheticCohort;

/** Blanks in every kind of column, for every kind of question. */
class ImputationTest {
    private static final Specification BRIEF = Specs.brief(Sensitivity.NONE);
    private static final ModelOptions LINEAR = ModelOptions.DEFAULTS.with(ModelOptions.Family.LINEAR);
    private static final ModelOptions EFFECT_FOREST = ModelOptions.DEFAULTS.with(ModelOptions.Outcome.EFFECT_FOREST);

    /** Blanks a share of the values of the columns that pass a test. An event, and the paper's exposure at wave 0, stay. */
    private static Cohort withBlanks(Cohort cohort, double share, Predicate<String> columns) {
        SplittableRandom random = new SplittableRandom(1);
        UnaryOperator<Column> blank = column -> columns.test(column.name())
                ? Edits.map(column, value -> random.nextDouble() < share ? Double.NaN : value)
                : column;
        List<Wave> waves = IntStream.rangeClosed(0, cohort.lastWave())
                .mapToObj(j -> new Wave(
                        cohort.wave(j).status(),
                        cohort.wave(j).confounders().stream().map(blank).toList(),
                        j == 0 && cohort.protocol().equals(Protocol.PAPER)
                                ? cohort.wave(j).exposure()
                                : blank.apply(cohort.wave(j).exposure()),
                        cohort.protocol().event()
                                ? cohort.wave(j).outcome()
                                : blank.apply(cohort.wave(j).outcome())))
                .toList();
        return new Cohort(cohort.baseline().stream().map(blank).toList(), waves, cohort.weights(), cohort.protocol());
    }

    private static Cohort followingAbsent(Cohort cohort) {
        return new Cohort(
                cohort.baseline(),
                cohort.waves(),
                cohort.weights(),
                cohort.protocol().followingAbsent());
    }

    static Stream<Arguments> questions() {
        Specification.Subgrouping sex = new Specification.Subgrouping("sex", List.of());
        return Stream.of(
                Arguments.of(SyntheticCohort.WIDOWHOOD, Specs.withModel(BRIEF, LINEAR)),
                Arguments.of(
                        SyntheticCohort.WIDOWHOOD,
                        Specs.withModel(BRIEF, ModelOptions.DEFAULTS.with(ModelOptions.Errors.T))),
                Arguments.of(
                        SyntheticCohort.LASTING,
                        Specs.withOnset(Specs.withSubgroups(Specs.withModel(BRIEF, EFFECT_FOREST), sex), 1)),
                Arguments.of(SyntheticCohort.BINARY, Specs.withModel(BRIEF, EFFECT_FOREST)),
                Arguments.of(
                        SyntheticCohort.PRESSURE,
                        Specs.withModel(BRIEF, ModelOptions.DEFAULTS.with(ModelOptions.PoolWaves.ALWAYS))),
                Arguments.of(SyntheticCohort.TRIAL, Specs.withModel(BRIEF, EFFECT_FOREST)),
                Arguments.of(SyntheticCohort.DOSE, BRIEF),
                Arguments.of(SyntheticCohort.EVENTS, Specs.withModel(BRIEF, LINEAR)));
    }

    /**
     * Blanks that fall at random take away some information and add no bias. τ then moves by less than its posterior
     * sd, as a rule, and each imputed mean differs from the hidden values' own by the error of a mean of that many.
     */
    @Slow
    @ParameterizedTest
    @MethodSource("questions")
    void randomBlanksInEveryColumnLeaveTheAnswer(SyntheticCohort kind, Specification settings) {
        Specification specification = new Specification(
                settings.model(),
                new Sampling(1, 200, 50, 4, 2048, 1),
                settings.sensitivity(),
                settings.overlap(),
                settings.onset(),
                settings.subgroups(),
                false,
                kind.question());
        // A binary outcome tells less, and the interval must be narrow enough to miss.
        Cohort whole = kind.generate(kind == SyntheticCohort.BINARY ? 4000 : 2000, kind.waves(), 1);
        GComputation analysis =
                new GComputation(Canonical.sorted(followingAbsent(withBlanks(whole, 0.1, any -> true))), specification);
        List<DrawResult> draws = analysis.draws(true, new HashMap<>());

        Estimate tau = Estimate.of(draws.stream().mapToDouble(DrawResult::tau).toArray());
        double complete = Samples.mean(Edits.taus(whole, specification));
        assertThat(tau.mean()).isCloseTo(complete, within(2 * tau.sd()));
        assertThat(2 * tau.sd()).isLessThan(Math.abs(complete) / 2);

        List<Outline.Imputed> lines = analysis.outline().imputed();
        assertThat(lines).anyMatch(Outline.Imputed::baseline).anyMatch(line -> line.wave() > 0);
        for (int k = 0; k < lines.size(); k++) {
            Outline.Imputed line = lines.get(k);
            // Later waves' blanks include those of dropouts, who do differ.
            if (line.wave() == 0 && line.statistic() != Outline.Imputed.Statistic.SD) {
                double sd = line.statistic() == Outline.Imputed.Statistic.MEAN
                        ? lines.get(k + 1).observed()
                        : 0.5;
                assertThat(Edits.meanCheck(draws, Checks.IMPUTED, k))
                        .as("%s", line)
                        .isCloseTo(line.observed(), within(4 * sd / Math.sqrt(line.imputedPeople())));
            }
        }
    }

    @Test
    void withNoBlanksAndNoDropoutsFollowingTheAbsentChangesNoBit() {
        Cohort stayers = Edits.only(
                WIDOWHOOD, p -> WIDOWHOOD.waves().stream().noneMatch(wave -> wave.status()[p] == Status.ALIVE_UNSEEN));
        assertThat(Edits.taus(followingAbsent(stayers), BRIEF)).isEqualTo(Edits.taus(stayers, BRIEF));
    }

    @Test
    void onlyTheModelsThatABlankTouchesAreSampledTogether() {
        Cohort late = Edits.waves(
                WIDOWHOOD,
                (j, wave) ->
                        j == 2 ? withBlanks(WIDOWHOOD, 0.2, "memory"::equals).wave(j) : wave);
        List<String> whole = Edits.identities(WIDOWHOOD, BRIEF);
        List<String> joined = Edits.identities(late, BRIEF);
        // The outcome at wave 2, and the five models of wave 3, become one fit.
        assertThat(joined).hasSize(whole.size() - 5);
        assertThat(whole).containsAll(joined.subList(0, joined.size() - 1));
        assertThat(Edits.identities(late, Specs.brief(Specs.fixed(1, -3, 6, 0.5))))
                .isEqualTo(joined);
    }

    @Test
    void rowOrderAndCodesChangeNoBit() {
        Cohort cohort = followingAbsent(withBlanks(WIDOWHOOD, 0.1, any -> true));
        Cohort reversed = cohort.select(IntStream.range(0, cohort.people())
                .map(p -> cohort.people() - 1 - p)
                .toArray());
        List<Column> baseline = new ArrayList<>(reversed.baseline());
        baseline.set(2, Edits.map(baseline.get(2), level -> (level + 1) % 3));
        Cohort recoded = new Cohort(baseline, reversed.waves(), reversed.weights(), reversed.protocol());
        assertThat(Edits.identities(recoded, BRIEF)).isEqualTo(Edits.identities(cohort, BRIEF));
        assertThat(Edits.taus(recoded, BRIEF)).isEqualTo(Edits.taus(cohort, BRIEF));
    }

    @Test
    void anExposureThatLastsIsImputedSoThatItDoes() {
        IntPredicate early = p -> WIDOWHOOD.wave(3).seen(p) && WIDOWHOOD.wave(1).exposed(p);
        IntPredicate never =
                p -> WIDOWHOOD.wave(3).seen(p) && !WIDOWHOOD.wave(3).exposed(p) && p % 5 == 0;
        for (IntPredicate hidden : List.of(early, never)) {
            Cohort cohort = Edits.only(WIDOWHOOD, everyone -> true);
            Arrays.stream(cohort.where(hidden))
                    .forEach(p -> cohort.wave(2).exposure().values()[p] = Double.NaN);
            List<DrawResult> draws = new GComputation(Canonical.sorted(cohort), BRIEF).draws(true, new HashMap<>());
            assertThat(Edits.meanCheck(draws, Checks.IMPUTED, 0)).isEqualTo(hidden == early ? 1 : 0);
        }
    }

    @Test
    void whatCannotBeImputedIsRefusedByName() {
        Cohort cohort = Canonical.sorted(withBlanks(WIDOWHOOD, 0.1, "age"::equals));
        Map.of(
                        "model.survival_after_dropout",
                                Specs.withModel(
                                        BRIEF, ModelOptions.DEFAULTS.with(ModelOptions.SurvivalAfterDropout.OBSERVED)),
                        "model.baseline",
                                Specs.withModel(BRIEF, ModelOptions.DEFAULTS.with(ModelOptions.Baseline.DIRICHLET)),
                        "bands of age",
                                Specs.withSubgroups(
                                        Specs.withModel(BRIEF, EFFECT_FOREST),
                                        new Specification.Subgrouping("age", List.of(65.0))))
                .forEach((name, specification) -> assertThatThrownBy(() -> new GComputation(cohort, specification))
                        .hasMessageContaining(name));
    }
}
