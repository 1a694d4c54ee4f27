package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.Shared;
import tauflow.causal.Prior;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.causal.Specs;
import tauflow.causal.WaveResult;
import tauflow.estimand.Effects;

/** The G-computation on the true widowhood law, where no fitting can hide or cause an error. */
class TrueLawTest {
    @ParameterizedTest
    @CsvSource({"0, 0, 0, 0", "1, -3, 6, 0.5"})
    void agreesWithLivesFollowedOneAtATime(double xi, double gamma, double delta, double u) {
        int lives = 150_000;
        Effects effects = TrueWidowhood.outcomes(
                        Specs.simulating(lives, Sensitivity.NONE), List.of(Specs.fixed(xi, gamma, delta, u)))
                .get(0);
        WidowedLives oracle = new WidowedLives(lives, xi, gamma, u);
        double weighted = 0;
        double total = 0;
        for (WaveResult wave : effects.waves()) {
            DoubleSummaryStatistics exposed = oracle.outcomes(wave.wave(), true);
            DoubleSummaryStatistics unexposed = oracle.outcomes(wave.wave(), false);
            double always = unexposed.getAverage() + delta * (1 - (double) exposed.getCount() / unexposed.getCount());
            // Four standard errors of two simulations, where memory's sd is under 10.
            double mean = 4 * 10 * Math.sqrt(2.0 / (double) exposed.getCount());
            double share = 4 * Math.sqrt(2 * 0.25 / lives);
            assertThat(wave.survivalExposed()).isCloseTo((double) exposed.getCount() / lives, within(share));
            assertThat(wave.survivalUnexposed()).isCloseTo((double) unexposed.getCount() / lives, within(share));
            assertThat(wave.meanExposed()).isCloseTo(exposed.getAverage(), within(mean));
            assertThat(wave.meanUnexposed()).isCloseTo(always, within(mean));
            weighted += (double) exposed.getCount() * (exposed.getAverage() - always);
            total += (double) exposed.getCount();
        }
        // The oracle's two arms share their lives, and differ by the deaths of at most a fifth: an sd of under 5.
        assertThat(effects.tau()).isCloseTo(weighted / total, within(4 * 5 * Math.sqrt(2.0 / lives)));
    }

    @Test
    void reproducesTheReferenceValues() throws IOException {
        JsonNode cases = new ObjectMapper()
                .readTree(Shared.file("reference/expected.json").toFile())
                .get("true_law");
        List<Sensitivity> scenarios = new ArrayList<>();
        cases.forEach(c -> scenarios.add(Specs.fixed(
                c.get("xi").asDouble(),
                c.get("gamma").asDouble(),
                c.get("delta").asDouble(),
                c.get("u").asDouble())));
        List<Effects> outcomes = TrueWidowhood.outcomes(Specs.simulating(2_000_000, Sensitivity.NONE), scenarios);
        assertThat(outcomes).hasSize(7);
        // The reference's Monte Carlo errors are 0.003, 0.001 and 0.01. Ours are no larger; this allows 3 √2 of them.
        double allowance = 3 * Math.sqrt(2);
        for (int k = 0; k < outcomes.size(); k++) {
            JsonNode expected = cases.get(k);
            assertThat(outcomes.get(k).tau())
                    .as("τ of %s", expected)
                    .isCloseTo(expected.get("tau").asDouble(), within(0.003 * allowance));
            for (WaveResult wave : outcomes.get(k).waves()) {
                int j = wave.wave() - 1;
                double correction = wave.survivorDifference() * (1 - wave.survivalExposed() / wave.survivalUnexposed());
                assertThat(wave.survivalExposed())
                        .isCloseTo(expected.at("/p1/" + j).asDouble(), within(0.001 * allowance));
                assertThat(wave.survivalUnexposed())
                        .isCloseTo(expected.at("/p0/" + j).asDouble(), within(0.001 * allowance));
                assertThat(wave.meanExposed()).isCloseTo(expected.at("/m1/" + j).asDouble(), within(0.01 * allowance));
                assertThat(wave.meanUnexposed() - correction)
                        .isCloseTo(expected.at("/m0/" + j).asDouble(), within(0.01 * allowance));
            }
        }
    }

    @Test
    void confoundingRaisesTheExposedMeanAndLowersTheUnexposed() {
        WaveResult none = first(0, 0, 0, 0);
        WaveResult confounded = first(1, 0, 0, 0);
        assertThat(confounded.meanExposed()).isGreaterThan(none.meanExposed() + 0.5);
        assertThat(confounded.meanUnexposed()).isLessThan(none.meanUnexposed());
        assertThat(confounded.effect() - none.effect()).isCloseTo(1, within(1e-12));
    }

    @Test
    void aNegativeDropoutShiftLowersBothMeans() {
        WaveResult none = first(0, 0, 0, 0);
        WaveResult shifted = first(0, -3, 0, 0);
        // About a ninth of wave 1's survivors are missing for the first time.
        assertThat(shifted.meanExposed() - none.meanExposed()).isBetween(-0.4, -0.25);
        assertThat(shifted.meanUnexposed() - none.meanUnexposed()).isBetween(-0.4, -0.25);
    }

    @Test
    void healthierAlwaysSurvivorsLowerTheEffect() {
        WaveResult same = first(0, 0, 0, 0.5);
        double protectedShare = 1 - same.survivalExposed() / same.survivalUnexposed();
        assertThat(protectedShare).isGreaterThan(0.05);
        assertThat(first(0, 0, 6, 0.5).effect()).isCloseTo(same.effect() - 6 * protectedShare, within(1e-9));
    }

    @Test
    void exposureAmongTheDeadPartsTheSurvivalCurves() {
        WaveResult none = first(0, 0, 0, 0);
        WaveResult some = first(0, 0, 0, 0.5);
        assertThat(some.survivalExposed()).isLessThan(none.survivalExposed() - 0.03);
        assertThat(some.survivalUnexposed()).isGreaterThan(none.survivalUnexposed() + 0.01);
        assertThat(first(0, 0, 0, 1).survivalUnexposed()).isEqualTo(1);
    }

    @Test
    void withoutItSurvivalIsEqualAndTheSurvivorDifferenceIsIdle() {
        WaveResult wave = first(0, -3, 6, 0);
        assertThat(wave.survivalExposed()).isEqualTo(wave.survivalUnexposed());
        assertThat(wave.effect()).isEqualTo(first(0, -3, 0, 0).effect());
    }

    @Test
    void drawingForEachPersonAveragesThePriorAway() {
        Sensitivity.Belief wide = Sensitivity.Belief.of(new Prior.Uniform(-6, 0), Sensitivity.Unit.OUTCOME);
        Sensitivity personal = new Sensitivity(Map.of(Sensitivity.Parameter.DROPOUT_SHIFT, wide), true);
        // Among 30,000 pseudo-people, the mean of 5,000 leavers' shifts moves a mean by about 0.003.
        assertThat(TrueWidowhood.run(Specs.simulating(30_000, personal)).get(0).meanExposed())
                .isCloseTo(first(0, -3, 0, 0).meanExposed(), within(0.012));
    }

    @Test
    void aLastingEffectStartsAsThePapersAndFadesAsTheLawSays() {
        Specification paper = Specs.simulating(100_000, Specs.fixed(1, -3, 6, 0.5));
        assertThat(TrueWidowhood.run(Specs.withOnset(paper, 2)).get(0))
                .isEqualTo(TrueWidowhood.run(paper).get(1));

        List<WaveResult> waves = TrueWidowhood.run(Specs.withOnset(Specs.simulating(100_000, Sensitivity.NONE), 1));
        // The law carries 0.65 of a change to the next wave; the frailer deaths it causes take back a little.
        assertThat(waves.get(1).effect() / waves.get(0).effect()).isBetween(0.5, 0.65);
        assertThat(waves.get(1).survivalExposed()).isLessThan(waves.get(1).survivalUnexposed());
    }

    private static WaveResult first(double xi, double gamma, double delta, double u) {
        return TrueWidowhood.run(Specs.simulating(30_000, Specs.fixed(xi, gamma, delta, u)))
                .get(0);
    }
}
