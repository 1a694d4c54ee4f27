package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tauflow.estimator.Edits.WIDOWHOOD;
import static tauflow.estimator.Edits.taus;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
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
import tauflow.cohort.Wave;
import tauflow.synthetic.WidowhoodGenerator;

/** The effect forest's place in a plan: whom it is fitted on, and which terms an analysis gives it. */
class EffectForestTermsTest {
    private static final Specification PLAIN = Specs.withModel(
            Specs.brief(Sensitivity.NONE), ModelOptions.DEFAULTS.with(ModelOptions.Outcome.EFFECT_FOREST));
    private static final Specification.Subgrouping SEX = new Specification.Subgrouping("sex", List.of());
    private static final Specification.Subgrouping EDUCATION = new Specification.Subgrouping("education", List.of());
    private static final Specification.Subgrouping AGE = new Specification.Subgrouping("age", List.of(55.0, 65.0));

    /** A category's term needs no new column, so the rows alone would pass a stored model off as this one. */
    @Test
    void namingASubgroupRefitsTheEffectForestsAndNothingElse() {
        List<String> without = Edits.identities(WIDOWHOOD, PLAIN);
        List<String> bySex = Edits.identities(WIDOWHOOD, Specs.withSubgroups(PLAIN, SEX));
        assertThat(bySex).filteredOn(identity -> !without.contains(identity)).hasSize(3);
        for (Specification.Subgrouping other : List.of(EDUCATION, AGE)) {
            assertThat(Edits.identities(WIDOWHOOD, Specs.withSubgroups(PLAIN, other)))
                    .filteredOn(identity -> !without.contains(identity) && !bySex.contains(identity))
                    .hasSize(3);
        }
    }

    @Test
    void aNewWaveChangesNoEarlierModel() {
        Specification everything = Specs.withOnset(Specs.withSubgroups(PLAIN, SEX, AGE), 1);
        Cohort weighted = weighted(WIDOWHOOD);
        assertThat(Edits.identities(weighted, everything))
                .startsWith(Edits.identities(Edits.firstWaves(weighted, 3), everything)
                        .toArray(String[]::new));
    }

    @Test
    void rowOrderCodesAndTheOrderOfSubgroupsChangeNoBit() {
        Cohort cohort = weighted(WIDOWHOOD);
        Cohort reversed = cohort.select(IntStream.range(0, cohort.people())
                .map(p -> cohort.people() - 1 - p)
                .toArray());
        Cohort recoded = new Cohort(
                List.of(
                        reversed.baseline().get(0),
                        Column.numeric(
                                "sex",
                                Edits.map(reversed.baseline().get(1), v -> 2 - v)
                                        .values()),
                        Edits.map(reversed.baseline().get(2), v -> (v + 1) % 3)),
                reversed.waves(),
                reversed.weights());
        assertThat(taus(recoded, Specs.withSubgroups(PLAIN, EDUCATION, AGE, SEX)))
                .isEqualTo(taus(cohort, Specs.withSubgroups(PLAIN, SEX, EDUCATION, AGE)));
    }

    @Test
    void afterOnsetItIsFittedOnThoseWhoKeepToARegime() {
        Outline outline = new GComputation(WIDOWHOOD, Specs.withOnset(PLAIN, 1)).outline();
        Outline.Contrast last = outline.contrasts().get(2);
        assertThat(outline.models())
                .filteredOn(model -> model.wave() == 3 && model.response().contains("keep to a regime"))
                .singleElement()
                .satisfies(model -> {
                    assertThat(model.rows())
                            .isEqualTo(last.exposed() + last.unexposed())
                            .isLessThan(last.seen());
                    assertThat(model.predictors())
                            .endsWith("widowed, wave 3")
                            .doesNotContain("widowed, wave 1", "widowed, wave 2");
                });
    }

    /**
     * Each wave of onset has its own large effect here. Real and simulated people are then matched only if each gets the
     * model that was fitted on their kind, with their bands and weight.
     */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void theChecksGiveEveryoneTheModelOfTheirKind(int onset) {
        Cohort base = weighted(new WidowhoodGenerator().generate(1500, 4, 4));
        Cohort cohort = Canonical.sorted(Edits.waves(base, (j, w) -> {
            double[] y = w.outcome().values().clone();
            for (int first = 1; first <= j; first++) {
                for (int p = 0; p < y.length; p++) {
                    boolean old = base.baseline().get(0).values()[p] >= 65;
                    double effect = first == 1 ? 30 : first == 2 ? -30 : 15;
                    y[p] += base.atRisk(first, p) && base.wave(first).exposed(p)
                            ? effect + (old ? 15 : 0) + 5 * base.weights()[p]
                            : 0;
                }
            }
            return new Wave(w.status(), w.confounders(), w.exposure(), Column.numeric("y", y));
        }));
        Specification grouped = Specs.withSubgroups(
                Specification.of(PLAIN.model(), new Sampling(1, 300, 20, 2, 512, 1), Sensitivity.NONE), AGE);
        GComputation plan = new GComputation(cohort, onset == 0 ? grouped : Specs.withOnset(grouped, onset));
        List<DrawResult> draws = plan.draws(true, new HashMap<>());
        for (int wave = Math.max(1, onset); wave <= 3; wave++) {
            // The effects are over three σ, so a wrong model or term would put a tenth of the people in the far tails.
            assertThat(Edits.meanCheck(draws, Checks.residualTail(wave), 0))
                    .as("wave %d", wave)
                    .isLessThan(0.03);
        }
        List<Outline.Observation> observed = plan.outline().naturalCourse();
        for (int k = 0; k < observed.size(); k++) {
            assertThat(Edits.meanCheck(draws, Checks.NATURAL_COURSE, k))
                    .as("%s", observed.get(k))
                    .isCloseTo(
                            observed.get(k).value(), within(3 * observed.get(k).standardError()));
        }
    }

    @Test
    void aGroupWithHardlyAnyoneExposedIsSuppressedWhereItHasItsOwnTerm() {
        double[] age = WIDOWHOOD.baseline().get(0).values();
        IntPredicate everExposed = p -> IntStream.rangeClosed(1, 3)
                .anyMatch(j -> WIDOWHOOD.wave(j).seen(p) && WIDOWHOOD.wave(j).exposed(p));
        int first = WIDOWHOOD.where(everExposed.and(p -> age[p] < 55))[0];
        Cohort cohort = Edits.only(WIDOWHOOD, p -> age[p] >= 55 || p == first || !everExposed.test(p));
        GComputation own = new GComputation(cohort, Specs.withSubgroups(PLAIN, AGE));
        assertThat(own.outline().subgroups())
                .extracting(Outline.Subgroup::level)
                .containsExactly("65 and over");
        assertThat(own.warnings())
                .anyMatch(warning -> warning.contains("2 suppressed") && warning.contains("5 exposed"));
        assertThat(own.draws(true, new HashMap<>()).get(0).subgroups()).hasSize(1);
        assertThat(own.outline().models()).anyMatch(model -> model.predictors().contains("age: under 55"));

        GComputation pooled = new GComputation(cohort, Specs.withSubgroups(Specs.brief(Sensitivity.NONE), AGE));
        assertThat(pooled.outline().subgroups()).hasSize(3);
        assertThat(pooled.warnings())
                .anyMatch(warning ->
                        warning.contains("fewer than 10 people were seen exposed, or unexposed, in \"under 55\","));
    }

    @ParameterizedTest
    @CsvSource({"weight, 1000", "age, 1e7", "age, -1e7", "memory, 1e7"})
    void aWildValueInSomeoneNeverSeenAgainIsNotExtrapolatedTo(String variable, double value) {
        Cohort cohort = weighted(Edits.only(WIDOWHOOD, everyone -> true));
        double[] values = Map.of(
                        "weight",
                        cohort.weights(),
                        "age",
                        cohort.baseline().get(0).values(),
                        "memory",
                        cohort.wave(0).outcome().values())
                .get(variable);
        values[cohort.where(p -> !cohort.wave(1).seen(p))[0]] = value;
        // Memory scores have an sd of about 9, so no difference in their means can be near that.
        assertThat(Arrays.stream(taus(cohort, PLAIN)).map(Math::abs).max().orElseThrow())
                .isLessThan(9);
    }

    @Test
    void aBinaryOutcomeThatNeverRevertsGivesRisks() {
        Cohort absorbing = Edits.waves(WIDOWHOOD, (j, w) -> {
            double[] impaired = IntStream.range(0, WIDOWHOOD.people())
                    .mapToDouble(p -> !w.seen(p)
                            ? Double.NaN
                            : IntStream.rangeClosed(0, j)
                                            .anyMatch(k ->
                                                    WIDOWHOOD.wave(k).outcome().values()[p] < 25)
                                    ? 1
                                    : 0)
                    .toArray();
            return new Wave(w.status(), w.confounders(), w.exposure(), Column.numeric("impaired", impaired));
        });
        assertThat(Edits.draws(absorbing, Specs.withSubgroups(PLAIN, SEX))).allSatisfy(draw -> {
            assertThat(draw.meanExposed()).isStrictlyBetween(0.05, 0.95);
            assertThat(draw.meanUnexposed()).isStrictlyBetween(0.05, 0.95);
        });
    }

    @Test
    void onlyTheModelsThatPoolTheGroupsAreWarnedOf() {
        Function<ModelOptions, List<String>> warnings = model -> new GComputation(
                        weighted(WIDOWHOOD), Specs.withModel(Specs.withSubgroups(PLAIN, SEX), model))
                .warnings().stream()
                        .filter(warning -> warning.startsWith("subgroups:") || warning.startsWith("survey weights:"))
                        .toList();
        assertThat(warnings.apply(ModelOptions.DEFAULTS))
                .hasSize(2)
                .allMatch(w -> w.contains("toward each other") && w.contains("set model.outcome: effect_forest"));
        assertThat(warnings.apply(ModelOptions.DEFAULTS.with(ModelOptions.Family.LINEAR)))
                .hasSize(2)
                .allMatch(w -> w.contains("same exposure coefficient") && w.contains("set model.family: bart and"));
        assertThat(warnings.apply(PLAIN.model())).isEmpty();
        assertThat(new GComputation(WIDOWHOOD, Specs.brief(Sensitivity.NONE)).warnings())
                .noneMatch(warning -> warning.contains("effect_forest"));
    }

    /** Weights that no baseline column explains. */
    private static Cohort weighted(Cohort cohort) {
        return new Cohort(
                cohort.baseline(),
                cohort.waves(),
                new SplittableRandom(1).doubles(cohort.people(), 0.5, 4).toArray());
    }
}
