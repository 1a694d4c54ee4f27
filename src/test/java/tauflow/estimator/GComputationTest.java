package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static tauflow.estimator.Edits.WIDOWHOOD;
import static tauflow.estimator.Edits.taus;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.causal.Checks;
import tauflow.causal.DrawResult;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.Prior;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.causal.Specs;
import tauflow.causal.WaveResult;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.model.Link;
import tauflow.simulator.OutcomeScale;
import tauflow.summary.Estimate;
import tauflow.synthetic.LargeGenerator;
import tauflow.synthetic.PaperGenerator;

/** Cohorts and settings off the usual path. */
class GComputationTest {
    private static final Specification PLAIN = Specs.brief(Sensitivity.NONE);

    @Test
    void withNoDeathsOrDropoutsEveryoneSurvivesAndThoseModelsAreNotFitted() {
        Cohort complete = Edits.only(WIDOWHOOD, WIDOWHOOD.wave(3)::seen);
        GComputation plan = new GComputation(complete, Specs.brief(Sensitivity.PAPER));
        assertThat(plan.outline().models()).extracting(Outline.Fit::response).doesNotContain("survival", "response");
        assertThat(plan.draws(true, new HashMap<>()).get(0).waves())
                .allMatch(wave -> wave.survivalExposed() == 1 && wave.survivalUnexposed() == 1);
        assertThat(plan.warnings())
                .filteredOn(warning -> warning.contains("has no effect"))
                .hasSize(3);
    }

    @Test
    void aWaveWithNobodyNewlyExposedIsLeftOutAndSaidToBe() {
        Cohort cohort = Edits.only(
                WIDOWHOOD, p -> !(WIDOWHOOD.atRisk(2, p) && WIDOWHOOD.wave(2).exposed(p)));
        assertThat(Edits.warnings(cohort, PLAIN)).anyMatch(warning -> warning.startsWith("wave 2 has no contrast"));
        assertThat(Edits.draws(cohort, PLAIN).get(0).waves())
                .extracting(WaveResult::wave)
                .containsExactly(1, 3);
    }

    @Test
    void noContrastAtAllIsRefused() {
        Cohort unexposed = Edits.waves(
                WIDOWHOOD,
                (j, w) -> new Wave(w.status(), w.confounders(), Edits.map(w.exposure(), z -> 0), w.outcome()));
        assertThatThrownBy(() -> Edits.warnings(unexposed, PLAIN))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("no effect to estimate");
        assertThatThrownBy(() -> Edits.warnings(Edits.firstWaves(WIDOWHOOD, 1), PLAIN))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("only one wave");
    }

    @Test
    void whereDropoutsJustVanishOnlyConfoundingMayBeSet() {
        Cohort vanishing = Edits.status(WIDOWHOOD, Status.ALIVE_UNSEEN, Status.UNKNOWN);
        for (Sensitivity refused :
                List.of(Specs.fixed(0, -1, 0, 0), Specs.fixed(0, 0, 1, 0), Specs.fixed(0, 0, 0, 0.5))) {
            assertThatThrownBy(() -> Edits.warnings(vanishing, Specs.brief(refused)))
                    .isInstanceOf(UsageException.class)
                    .hasMessageContaining("policies.unknown_vital_status: alive");
        }
        assertThat(taus(vanishing, Specs.withScenarios(Specs.brief(Specs.fixed(1, 0, 0, 0)))))
                .hasSize(20);
    }

    @Test
    void aListOfPriorsGivesOneToEachWave() {
        List<Sensitivity.Scaled> priors = DoubleStream.of(1, 0, 3)
                .mapToObj(v -> new Sensitivity.Scaled(new Prior.Fixed(v), Sensitivity.Unit.OUTCOME))
                .toList();
        Specification listed = Specs.brief(Sensitivity.NONE.with(
                Sensitivity.Parameter.UNMEASURED_CONFOUNDING, new Sensitivity.Belief(priors, true)));
        assertThat(Edits.draws(WIDOWHOOD, listed).get(0).waves())
                .extracting(WaveResult::unmeasuredConfounding)
                .containsExactly(1.0, 0.0, 3.0);
        assertThatThrownBy(() -> Edits.warnings(Edits.firstWaves(WIDOWHOOD, 3), listed))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("lists 3 values, but the data have 2");
    }

    @Test
    void theSurvivorDifferenceIsSaidToBeIdleWithoutExposureAmongTheDead() {
        assertThat(Edits.warnings(WIDOWHOOD, Specs.brief(Specs.fixed(0, 0, 6, 0))))
                .anyMatch(warning -> warning.contains("survivor_difference has no effect"));
        assertThat(Edits.warnings(WIDOWHOOD, Specs.brief(Sensitivity.PAPER)))
                .noneMatch(warning -> warning.contains("no effect"));
    }

    @Test
    void restrictingToTheOverlapCountsOnlyThoseKept() {
        List<WaveResult> all = Edits.draws(WIDOWHOOD, PLAIN).get(0).waves();
        List<WaveResult> kept =
                Edits.draws(WIDOWHOOD, Specs.restricted(PLAIN)).get(0).waves();
        for (int k = 0; k < all.size(); k++) {
            assertThat(kept.get(k).shareKept())
                    .isEqualTo(all.get(k).shareKept())
                    .isStrictlyBetween(0.3, 1.0);
            // p is still divided by N*, so it loses the survivors among those left out.
            assertThat(all.get(k).survivalExposed() - kept.get(k).survivalExposed())
                    .isStrictlyBetween(0.0, 1 - kept.get(k).shareKept());
        }
    }

    @Test
    void withNoOverlapAtAllRestrictingFails() {
        Column age = WIDOWHOOD.baseline().get(0);
        Cohort split = Edits.waves(
                Edits.firstWaves(WIDOWHOOD, 2),
                (j, w) -> new Wave(
                        w.status(),
                        w.confounders(),
                        Column.numeric(
                                "z",
                                IntStream.range(0, WIDOWHOOD.people())
                                        .mapToDouble(
                                                p -> !w.seen(p) ? Double.NaN : j == 1 && age.values()[p] > 60 ? 1 : 0)
                                        .toArray()),
                        w.outcome()));
        assertThatThrownBy(() -> taus(split, Specs.restricted(PLAIN)))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("left no pseudo-person");
    }

    @Test
    void theBaselineIsDirichletOnlyWithFewValuesAndFullCells() {
        assertThat(new GComputation(WIDOWHOOD, PLAIN).outline().baseline()).isEqualTo("dirichlet");
        assertThat(new GComputation(Edits.only(WIDOWHOOD, p -> p < 239), PLAIN)
                        .outline()
                        .baseline())
                .isEqualTo("bootstrap");
        assertThat(new GComputation(PaperGenerator.NORMAL.generate(500, 3, 1), PLAIN)
                        .outline()
                        .models())
                .allMatch(model -> model.wave() > 0);
    }

    @Test
    void noBaselineColumnsAndNoConfoundersWork() {
        Cohort bare = Edits.waves(
                new Cohort(List.of(), WIDOWHOOD.waves(), WIDOWHOOD.weights()),
                (j, w) -> new Wave(w.status(), List.of(), w.exposure(), w.outcome()));
        assertThat(Estimate.of(taus(bare, PLAIN)).mean()).isBetween(-6.0, 0.0);
    }

    @Test
    void historyKeepsOnlyTheLastWavesAsPredictors() {
        ModelOptions d = ModelOptions.DEFAULTS;
        ModelOptions recent = new ModelOptions(
                d.family(),
                d.errors(),
                3,
                50,
                d.baseline(),
                OptionalInt.of(1),
                d.outcome(),
                d.outcomeType(),
                d.survivalAfterDropout(),
                d.splitPrior());
        List<Outline.Fit> models = new GComputation(WIDOWHOOD, Specs.withModel(PLAIN, recent))
                .outline()
                .models();
        assertThat(models.get(models.size() - 1).predictors())
                .containsExactly(
                        "age",
                        "sex",
                        "education",
                        "spouse_ill, wave 2",
                        "widowed, wave 2",
                        "memory, wave 2",
                        "spouse_ill, wave 3",
                        "widowed, wave 3");
    }

    @ParameterizedTest
    @EnumSource(ModelOptions.Family.class)
    void confoundersOfEveryKindAreSimulatedAsObserved(ModelOptions.Family family) {
        Cohort cohort = Canonical.sorted(new LargeGenerator().generate(3000, 3, 1));
        GComputation plan = new GComputation(
                cohort,
                Specification.of(
                        ModelOptions.DEFAULTS.with(family), new Sampling(1, 150, 20, 2, 512, 1), Sensitivity.NONE));
        List<DrawResult> draws = plan.draws(true, new HashMap<>());
        List<Outline.Observation> observed = plan.outline().naturalCourse();
        assertThat(observed)
                .filteredOn(o -> o.quantity() == Outline.Quantity.CONFOUNDER && o.wave() == 2)
                .hasSizeGreaterThanOrEqualTo(5);
        for (int k = 0; k < observed.size(); k++) {
            double simulated = Edits.meanCheck(draws, Checks.NATURAL_COURSE, k);
            // The fit follows these very data, so it should be far nearer than their own sampling error allows.
            assertThat(simulated)
                    .as("%s", observed.get(k))
                    .isCloseTo(
                            observed.get(k).value(), within(3 * observed.get(k).standardError()));
        }
    }

    @Test
    void tErrorsReportTheirStandardDeviationAndNotTheirScale() {
        Specification student = Specification.of(
                ModelOptions.DEFAULTS.with(ModelOptions.Errors.T),
                new Sampling(1, 200, 50, 2, 512, 1),
                Sensitivity.NONE);
        double sd = Edits.draws(PaperGenerator.T3.generate(2000, 2, 1), student).stream()
                .mapToDouble(draw -> draw.waves().get(0).residualSd())
                .average()
                .orElseThrow();
        // The generator's scale is 0.1. Its estimate from 2,000 people has a standard error of 2.3%.
        assertThat(sd).isCloseTo(0.1 * Math.sqrt(3), withinPercentage(8));
    }

    @Test
    void subgroupsAverageToTheWholeAndLeaveItAlone() {
        Cohort cohort = Edits.firstWaves(Edits.only(WIDOWHOOD, WIDOWHOOD.wave(1)::seen), 2);
        Specification grouped = Specs.withSubgroups(PLAIN, new Specification.Subgrouping("age", List.of(65.0)));
        GComputation plan = new GComputation(Canonical.sorted(cohort), grouped);
        assertThat(plan.outline().subgroups())
                .extracting(Outline.Subgroup::level)
                .containsExactly("under 65", "65 and over");
        assertThat(plan.outline().subgroups().get(1).people())
                .isEqualTo(cohort.where(p -> cohort.baseline().get(0).values()[p] >= 65).length);
        assertThat(plan.draws())
                .allSatisfy(draw -> assertThat((draw.subgroups()[0] - draw.tau()) * (draw.subgroups()[1] - draw.tau()))
                        .isLessThan(1e-9));
        assertThat(taus(cohort, grouped)).isEqualTo(taus(cohort, PLAIN));
    }

    @Test
    void aSmallSubgroupIsSuppressedWithAnotherThatWouldGiveItAway() {
        double[] age = WIDOWHOOD.baseline().get(0).values();
        Cohort cohort = Edits.only(WIDOWHOOD, p -> age[p] < 80 || p < 100);
        GComputation plan = new GComputation(
                cohort, Specs.withSubgroups(PLAIN, new Specification.Subgrouping("age", List.of(70.0, 80.0))));
        assertThat(plan.outline().subgroups())
                .extracting(Outline.Subgroup::level)
                .containsExactly("under 70");
        assertThat(plan.warnings()).anyMatch(warning -> warning.contains("2 suppressed"));
        assertThat(plan.draws().get(0).subgroups()).hasSize(1);
    }

    @Test
    void surveyWeightsMoveThePopulationAndEqualOnesDoNothing() {
        double[] age = WIDOWHOOD.baseline().get(0).values();
        Cohort old = new Cohort(
                WIDOWHOOD.baseline(),
                WIDOWHOOD.waves(),
                Arrays.stream(age).map(a -> a >= 70 ? 20 : 1).toArray());
        assertThat(Edits.draws(old, PLAIN).get(0).meanUnexposed())
                .isLessThan(Edits.draws(WIDOWHOOD, PLAIN).get(0).meanUnexposed() - 3);
        assertThat(taus(
                        new Cohort(
                                WIDOWHOOD.baseline(),
                                WIDOWHOOD.waves(),
                                Arrays.stream(age).map(a -> 7).toArray()),
                        PLAIN))
                .isEqualTo(taus(WIDOWHOOD, PLAIN));
    }

    @ParameterizedTest
    @EnumSource(ModelOptions.Family.class)
    void risksStayWithinZeroAndOneWhateverTheParameters(ModelOptions.Family family) {
        Cohort binary = Edits.outcome(WIDOWHOOD, y -> y < 28 ? 1 : 0);
        Function<Sensitivity, DrawResult> first = sensitivity -> Edits.draws(
                        binary, Specs.withModel(Specs.brief(sensitivity), ModelOptions.DEFAULTS.with(family)))
                .get(0);
        for (double sign : new double[] {-1, 1}) {
            assertThat(first.apply(Specs.fixed(20 * sign, 20 * sign, 20 * sign, 0.9))
                            .waves())
                    .allSatisfy(wave -> {
                        assertThat(wave.meanExposed()).isBetween(0.0, 1.0);
                        assertThat(wave.meanUnexposed()).isBetween(0.0, 1.0);
                    });
        }
        DrawResult none = first.apply(Specs.fixed(0, 0, 0, 0.5));
        assertThat(first.apply(Specs.fixed(0.5, 0, 0, 0.5)).tau()).isGreaterThan(none.tau() + 0.03);
        assertThat(first.apply(Specs.fixed(0, 1, 0, 0.5)).meanUnexposed()).isGreaterThan(none.meanUnexposed() + 0.01);
        assertThat(first.apply(Specs.fixed(0, 0, 1, 0.5)).meanUnexposed()).isGreaterThan(none.meanUnexposed() + 0.01);
    }

    @Test
    void theAlwaysSurvivorsRiskMixesBackToTheMean() {
        double risk = new OutcomeScale.Binary(Link.PROBIT).amongAlwaysSurvivors(0.3, 0.8, 0.7);
        NormalDistribution normal = NormalDistribution.of(0, 1);
        assertThat(0.8 * risk + 0.2 * normal.cumulativeProbability(normal.inverseCumulativeProbability(risk) - 0.7))
                .isCloseTo(0.3, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource(ModelOptions.Outcome.class)
    void aLastingEffectAtOnsetIsThePapersContrast(ModelOptions.Outcome outcome) {
        Specification paper = Specs.withModel(
                Specs.restricted(Specs.brief(Sensitivity.PAPER)),
                ModelOptions.DEFAULTS.with(outcome).with(ModelOptions.SurvivalAfterDropout.OBSERVED));
        List<WaveResult> lasting =
                Edits.draws(WIDOWHOOD, Specs.withOnset(paper, 2)).get(5).waves();
        assertThat(lasting).extracting(WaveResult::wave).containsExactly(2, 3);
        assertThat(lasting.get(0))
                .isEqualTo(Edits.draws(WIDOWHOOD, paper).get(5).waves().get(1));
    }
}
