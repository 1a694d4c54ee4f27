package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tauflow.estimator.Edits.WIDOWHOOD;
import static tauflow.estimator.Edits.identities;
import static tauflow.estimator.Edits.taus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.causal.DrawResult;
import tauflow.causal.ModelOptions;
import tauflow.causal.Moments;
import tauflow.causal.Outline;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.causal.Specs;
import tauflow.causal.WaveResult;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Wave;
import tauflow.summary.Diagnostics;
import tauflow.summary.Estimate;

/** What must not change a result, and what must change it in a known way. */
class InvarianceTest {
    private static final Specification PAPER = Specs.brief(Sensitivity.PAPER);

    @ParameterizedTest
    @EnumSource(ModelOptions.Baseline.class)
    void rowOrderNamesAndCodesChangeNoBit(ModelOptions.Baseline baseline) {
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, WIDOWHOOD.people()).boxed().toList());
        Collections.shuffle(order, new Random(1));
        Cohort shuffled = WIDOWHOOD.select(order.stream().mapToInt(p -> p).toArray());
        Cohort recoded = Edits.waves(
                new Cohort(
                        List.of(
                                Column.numeric(
                                        "years", shuffled.baseline().get(0).values()),
                                Column.numeric(
                                        "gender",
                                        Edits.map(shuffled.baseline().get(1), v -> 2 - v)
                                                .values()),
                                new Column(
                                        "school",
                                        Edits.map(shuffled.baseline().get(2), v -> (v + 1) % 3)
                                                .values(),
                                        List.of("c", "a", "b"))),
                        shuffled.waves(),
                        shuffled.weights()),
                (j, w) -> new Wave(
                        w.status(),
                        List.of(new Column(
                                "ill",
                                Edits.map(w.confounders().get(0), v -> 1 - v).values(),
                                List.of("ja", "nej"))),
                        w.exposure(),
                        w.outcome()));
        Specification specification = Specs.withModel(PAPER, ModelOptions.DEFAULTS.with(baseline));
        assertThat(taus(recoded, specification)).isEqualTo(taus(WIDOWHOOD, specification));
    }

    @Test
    void equallyCommonLevelsAreOrderedByTheirRowsAndNotTheirCodes() {
        List<double[]> outcome = List.<double[]>of(new double[] {5, 6, 7, 8});
        double first = Canonical.levels(new double[] {0, 0, 1, 1}, List.of(), outcome)[0];
        assertThat(Canonical.levels(new double[] {1, 1, 0, 0}, List.of(), outcome)[0])
                .isEqualTo(1 - first);
    }

    @Test
    void anotherSeedGivesOtherDraws() {
        Sampling s = Specs.BRIEF;
        Specification reseeded = Specification.of(
                ModelOptions.DEFAULTS,
                new Sampling(s.chains(), s.burnIn(), s.draws(), s.thin(), s.pseudoPeople(), 2),
                Sensitivity.PAPER);
        assertThat(taus(WIDOWHOOD, reseeded)).doesNotContain(taus(WIDOWHOOD, PAPER));
    }

    @Test
    void aNewWaveChangesNoEarlierModel() {
        List<String> before = identities(Edits.firstWaves(WIDOWHOOD, 3), PAPER);
        assertThat(before).hasSize(12);
        assertThat(identities(WIDOWHOOD, Specs.brief(Sensitivity.NONE)))
                .hasSize(17)
                .startsWith(before.toArray(String[]::new));
    }

    @Test
    void aCorrectedOutcomeChangesOnlyTheModelsThatSeeIt() {
        int person = WIDOWHOOD.where(WIDOWHOOD.wave(3)::seen)[0];
        Cohort corrected = Edits.outcome(WIDOWHOOD, y -> y);
        corrected.wave(3).outcome().values()[person] += 1;
        assertThat(identities(corrected, PAPER))
                .filteredOn(identity -> !identities(WIDOWHOOD, PAPER).contains(identity))
                .hasSize(1);
    }

    @Test
    void scalingTheOutcomeScalesTau() {
        Sampling sampling = new Sampling(1, 200, 400, 2, 1024, 1);
        double[] plain = taus(WIDOWHOOD, Specification.of(ModelOptions.DEFAULTS, sampling, Specs.fixed(1, -3, 6, 0.5)));
        // The offset would swamp single precision if blocks did not hold values less an origin.
        double[] scaled = Arrays.stream(taus(
                        Edits.outcome(WIDOWHOOD, y -> 1e7 + y / 100),
                        Specification.of(ModelOptions.DEFAULTS, sampling, Specs.fixed(0.01, -0.03, 0.06, 0.5))))
                .map(tau -> 100 * tau)
                .toArray();
        double error = Math.hypot(
                Diagnostics.of(new double[][] {plain}).mcse(),
                Diagnostics.of(new double[][] {scaled}).mcse());
        assertThat(Estimate.of(scaled).mean()).isCloseTo(Estimate.of(plain).mean(), within(3.5 * error));
    }

    @Test
    void aFixedConfoundingAddsItselfToEveryDraw() {
        double[] shifted = Arrays.stream(taus(WIDOWHOOD, Specs.brief(Specs.fixed(0, -3, 0, 0))))
                .map(tau -> tau + 1.5)
                .toArray();
        assertThat(taus(WIDOWHOOD, Specs.brief(Specs.fixed(1.5, -3, 6, 0)))).containsExactly(shifted, within(1e-12));
    }

    @Test
    void theExposedNeverOutliveTheUnexposedAndTheMeansDifferByTau() {
        for (DrawResult draw : Edits.draws(WIDOWHOOD, PAPER)) {
            assertThat(draw.waves()).allMatch(wave -> wave.survivalExposed() < wave.survivalUnexposed());
            assertThat(draw.meanExposed() - draw.meanUnexposed()).isCloseTo(draw.tau(), within(1e-12));
        }
    }

    @Test
    void thePapersPriorsAreDrawnOnceAWaveWithinTheirBounds() {
        List<WaveResult> waves = Edits.draws(WIDOWHOOD, PAPER).stream()
                .flatMap(draw -> draw.waves().stream())
                .toList();
        assertThat(waves).allSatisfy(wave -> {
            assertThat(wave.unmeasuredConfounding()).isStrictlyBetween(0.0, wave.residualSd() / 2);
            assertThat(wave.dropoutShift()).isStrictlyBetween(-wave.residualSd(), 0.0);
            assertThat(wave.survivorDifference())
                    .isStrictlyBetween(
                            0.0,
                            Moments.of(WIDOWHOOD.wave(wave.wave()).outcome().values())
                                    .sd());
            assertThat(wave.exposureAmongDead()).isStrictlyBetween(0.0, 1.0);
        });
        assertThat(waves).extracting(WaveResult::exposureAmongDead).doesNotHaveDuplicates();
    }

    @Test
    void manyPseudoPeopleGiveTheSameBitsInParallel() throws Exception {
        Specification large =
                Specification.of(ModelOptions.DEFAULTS, new Sampling(1, 20, 2, 1, 100_001, 1), Sensitivity.PAPER);
        ForkJoinPool pool = new ForkJoinPool(3);
        try {
            assertThat(CompletableFuture.supplyAsync(() -> taus(WIDOWHOOD, large), pool)
                            .get())
                    .isEqualTo(taus(WIDOWHOOD, large));
        } finally {
            pool.shutdown();
        }
    }

    @Test
    void theSensitivityTableEqualsSeparateRunsAndLeavesTauAlone() {
        List<DrawResult> together = Edits.draws(WIDOWHOOD, Specs.withScenarios(PAPER));
        assertThat(together.stream().mapToDouble(DrawResult::tau).toArray()).isEqualTo(taus(WIDOWHOOD, PAPER));
        List<Sensitivity> rows = new ArrayList<>(List.of(Sensitivity.PAPER));
        Sensitivity.Parameter.OF_THE_PAPER.stream()
                .forEach(p -> rows.add(Sensitivity.PAPER.with(p, Sensitivity.Belief.ZERO)));
        rows.add(Sensitivity.NONE);
        for (int row = 0; row < rows.size(); row++) {
            int k = row;
            assertThat(together.stream()
                            .mapToDouble(draw -> draw.scenarios()[k])
                            .toArray())
                    .isEqualTo(taus(WIDOWHOOD, Specs.brief(rows.get(k))));
        }
    }

    @Test
    void eachCurvesPointsAgreeWithSeparateRuns() {
        Specification base =
                Specification.of(ModelOptions.DEFAULTS, new Sampling(1, 50, 10, 1, 16_384, 1), Sensitivity.PAPER);
        GComputation plan = new GComputation(Canonical.sorted(WIDOWHOOD), Specs.withScenarios(base));
        List<DrawResult> together = plan.draws();
        List<Outline.Scenario> scenarios = plan.outline().scenarios();
        for (Sensitivity.Parameter parameter : Sensitivity.Parameter.OF_THE_PAPER) {
            int k = IntStream.range(0, scenarios.size())
                    .filter(i -> scenarios.get(i).parameter() == parameter
                            && scenarios.get(i).across() == null)
                    .max()
                    .orElseThrow();
            double[] alone = taus(
                    WIDOWHOOD,
                    Specification.of(
                            base.model(),
                            base.sampling(),
                            Sensitivity.PAPER.with(
                                    parameter,
                                    Sensitivity.Belief.fixed(scenarios.get(k).value()))));
            // γ's curve has 2,048 pseudo-people. A shift of 9 times the sd of 0.15 in the weights' contrast, over
            // √2,048, is 0.03.
            double tolerance = parameter == Sensitivity.Parameter.DROPOUT_SHIFT ? 0.12 : 1e-12;
            assertThat(together.stream()
                            .mapToDouble(draw -> draw.scenarios()[k])
                            .toArray())
                    .as(parameter.key())
                    .containsExactly(alone, within(tolerance));
        }
    }
}
