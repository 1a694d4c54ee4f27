package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.Checks;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.Question;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Series;
import tauflow.causal.Specification;
import tauflow.causal.Specs;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.error.UsageException;
import tauflow.input.Tables;
import tauflow.regime.Regime;
import tauflow.synthetic.SyntheticCohort;

/** Regimes held against a cohort: what they mean there, who followed them, and what is refused. */
class RegimeQuestionsTest {
    private static final Sampling BRIEF = new Sampling(1, 100, 20, 2, 1024, 1);
    private static final String ALWAYS_NEVER = "regimes: {always: 1, never: 0}\n";

    @TempDir
    Path folder;

    @Test
    void followersAreThoseWhoseEveryExposureSoFarWasTheRegimes() throws IOException {
        Outline.Regimes regimes = plan(
                        "z",
                        "regimes: {always: 1, late: [0, 1], high: {when: {w: {min: 5}}, then: 1, else: 0}, likelier: {odds: 2}, never: 0}")
                .outline()
                .regimes();

        // Person p has z = bit j of p at wave j, and w = p mod 10.
        assertThat(regimes.arms())
                .extracting(Outline.Arm::followers)
                .containsExactly(
                        List.of(-1, 40, 20),
                        List.of(-1, 40, 20),
                        List.of(-1, 40, 20),
                        List.of(-1, 80, 80),
                        List.of(-1, 40, 20));
        assertThat(regimes.arms())
                .extracting(Outline.Arm::words)
                .contains(
                        "at waves 1 to 2, z is 1",
                        "at wave 1, z is 0; at wave 2, it is 1",
                        "at waves 1 to 2, z is 1 when w is at least 5, and otherwise is 0");
        assertThat(regimes.reference()).isEqualTo("never");
    }

    @Test
    void aRuleThatNobodyFollowedDrawsAWarning() throws IOException {
        // A level moves on by two at each wave, so d is never followed by a.
        assertThat(plan("level", "regimes: {rare: [d, a], usual: natural}").warnings())
                .anyMatch(warning -> warning.contains("nobody followed the regime rare through wave 2"));
        assertThat(plan("dose", "regimes: {more: {shift: 5}, usual: natural}").warnings())
                .anyMatch(warning -> warning.contains("regimes.more can set dose above the most"));
        assertThat(plan("dose", "regimes: {more: {shift: 5, max: 20}, usual: natural}")
                        .warnings())
                .noneMatch(warning -> warning.contains("regimes.more"));
    }

    @Test
    void aOneThatTheFileMeansTheOtherWayIsNeverGuessed() throws IOException {
        assertThatThrownBy(() -> plan("z", "codes: {exposed: [0]}\n" + ALWAYS_NEVER))
                .hasMessageContaining("could be read two ways");
        assertThatThrownBy(() -> plan("coded", "codes: {exposed: [2]}\n" + ALWAYS_NEVER))
                .hasMessageContaining("could be read two ways");
        assertThat(plan("coded", "codes: {exposed: [2]}\nregimes: {always: 2, never: 1}")
                        .draws()
                        .get(0)
                        .tau())
                .isEqualTo(plan("z", ALWAYS_NEVER).draws().get(0).tau())
                .isGreaterThan(1);
        assertThat(plan("z", "codes: {exposed: [0]}\nregimes: {quit: exposed, go_on: unexposed}")
                        .draws()
                        .get(0)
                        .tau())
                .isLessThan(-1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            z     | regimes: {a: 2, b: 0}                                           | "2" is not a value of z
            level | regimes: {a: e, b: a}                                           | write a, b, c or d
            level | regimes: {a: {odds: 2}, b: a}                                   | odds needs an exposure that is 0 or 1
            z     | regimes: {a: {when: {w: [3]}, then: 1}, b: 0}                   | equals none exactly
            z     | regimes: {a: {when: {sex: [x]}, then: 1}, b: 0}                 | lists "x", which nobody has
            z     | regimes: {a: {when: {sex: {min: 1}}, then: 1}, b: 0}            | it is a category
            dose  | regimes: {a: 3, b: natural}; sensitivity: {unmeasured_confounding: 1} | sensitivity.unmeasured_confounding has no meaning
            z     | regimes: {a: 1, b: natural}; sensitivity: {exposure_among_dead: 0.5}  | regimes of 0s and 1s
            z     | regimes: {a: 1, b: 0}; estimand: {among: exposed}               | needs a single assignment
            z     | regimes: {a: 1, b: 0}; model: {outcome: effect_forest}          | effect_forest
            z     | regimes: {a: 1, b: 0}; overlap: restrict                        | overlap
            z     | regimes: {a: 1, b: 0}; estimand: {from: 3}                      | estimand.from
            """)
    void whatHasNoMeaningIsRefusedByName(String exposure, String settings, String message) {
        assertThatThrownBy(() -> plan(exposure, settings.replace("; ", "\n")))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aPooledModelSeesTheWaveAndEachVariablesLastMeasurements() {
        Outline outline =
                new GComputation(cohort(SyntheticCohort.EVENTS), specification(SyntheticCohort.EVENTS)).outline();

        assertThat(outline.pooledHistory()).isEqualTo(2);
        assertThat(outline.models()).extracting(Outline.Fit::wave).containsExactly(0, 1, 1, 1, 1, 1);
        assertThat(outline.models().get(5).predictors())
                .containsExactly(
                        "age",
                        "male",
                        "wave",
                        "ldl",
                        "ldl, last measured",
                        "statin, last measured",
                        "ldl, 2 measurements back",
                        "statin, 2 measurements back");
    }

    @ParameterizedTest
    @EnumSource(names = {"PRESSURE", "TRIAL", "DOSE", "EVENTS"})
    void theNaturalCourseIsSimulatedAsObserved(SyntheticCohort law) {
        GComputation plan = new GComputation(cohort(law), specification(law));
        List<DrawResult> draws = plan.draws(true, new HashMap<>());
        List<Outline.Observation> observed = plan.outline().naturalCourse();

        assertThat(observed)
                .extracting(Outline.Observation::quantity)
                .contains(Outline.Quantity.SURVIVAL, Outline.Quantity.OUTCOME);
        for (int k = 0; k < observed.size(); k++) {
            // The fit follows these very data. A share of a few dozen people can have no error at all, hence the floor.
            assertThat(Edits.meanCheck(draws, Checks.NATURAL_COURSE, k))
                    .as("%s", observed.get(k))
                    .isCloseTo(
                            observed.get(k).value(),
                            within(Math.max(
                                    3.5 * observed.get(k).standardError(),
                                    4.0 / observed.get(k).people())));
        }
    }

    @Test
    void theNaturalRegimeChangesNobodyAndAFixedOneTheRest() {
        List<Series> series = new GComputation(
                        cohort(SyntheticCohort.TRIAL),
                        specification(SyntheticCohort.TRIAL)
                                .with(Question.of(new TreeMap<>(
                                        Map.of("drug", new Regime.Fixed("1"), "usual", new Regime.Natural())))))
                .draws(true, new HashMap<>()).get(0).series().stream()
                        .filter(one -> one.measure() == Measure.CHANGED)
                        .toList();

        // Half were randomised to the drug; one draw of that share from 800 people has an sd of about 0.02.
        assertThat(series.get(0).byWave()[0]).isCloseTo(0.5, within(0.08));
        assertThat(series.get(1).byWave()[0]).isZero();
    }

    @Test
    void otherRegimesAndPriorsNeedNoOtherModelsAndMoveNoContrast() {
        Cohort cohort = cohort(SyntheticCohort.PRESSURE);
        Specification all = specification(SyntheticCohort.PRESSURE);
        Map<String, Regime> two = new TreeMap<>(all.question().regimes());
        two.keySet().retainAll(Set.of("always", "never"));
        Specification fewer = Specs.withScenarios(all).with(Question.of(two));

        assertThat(Edits.identities(cohort, fewer)).isEqualTo(Edits.identities(cohort, all));
        assertThat(Edits.taus(cohort, fewer)).isEqualTo(Edits.taus(cohort, all));
    }

    @Test
    void theSensitivityTableEqualsSeparateRuns() {
        Cohort cohort = cohort(SyntheticCohort.TRIAL);
        Question question = SyntheticCohort.TRIAL.question();
        Sensitivity set = Specs.fixed(1, -2, 3, 0).with(Parameter.MORTALITY_CONFOUNDING, Sensitivity.Belief.fixed(0.3));
        GComputation together = new GComputation(
                cohort,
                Specs.withScenarios(Specification.of(ModelOptions.DEFAULTS, BRIEF, set))
                        .with(question));
        List<DrawResult> draws = together.draws();
        List<String> labels = together.outline().scenarios().stream()
                .map(Outline.Scenario::label)
                .toList();

        assertThat(labels).noneMatch(label -> label.contains("exposure_among_dead"));
        for (Parameter parameter :
                set.beliefs().keySet().stream().filter(set::sets).toList()) {
            assertThat(draws.stream()
                            .mapToDouble(draw -> draw.scenarios()[labels.indexOf(parameter.key() + " = 0")])
                            .toArray())
                    .isEqualTo(Edits.taus(
                            cohort,
                            Specification.of(ModelOptions.DEFAULTS, BRIEF, set.with(parameter, parameter.neutral()))
                                    .with(question)))
                    .isNotEqualTo(draws.stream().mapToDouble(DrawResult::tau).toArray());
        }
    }

    @Test
    void manyPseudoPeopleGiveTheSameBitsInParallel() throws Exception {
        Cohort cohort = cohort(SyntheticCohort.TRIAL);
        Specification large = Specification.of(
                        ModelOptions.DEFAULTS, new Sampling(1, 10, 1, 1, 300_000, 1), Sensitivity.NONE)
                .with(SyntheticCohort.TRIAL.question());
        Supplier<List<double[]>> run = () -> new GComputation(cohort, large)
                .draws().get(0).series().stream().map(Series::byWave).toList();
        ForkJoinPool pool = new ForkJoinPool(3);
        try {
            assertThat(CompletableFuture.supplyAsync(run, pool).get().toArray())
                    .isEqualTo(run.get().toArray());
        } finally {
            pool.shutdown();
        }
    }

    /** The drug adds 3 for men and women alike. */
    @Test
    void subgroupsAndTheEffectForestServeASingleAssignment() {
        Specification grouped = Specs.withSubgroups(
                Specs.withModel(
                        specification(SyntheticCohort.TRIAL),
                        ModelOptions.DEFAULTS.with(ModelOptions.Outcome.EFFECT_FOREST)),
                new Specification.Subgrouping("male", List.of()));
        List<DrawResult> draws =
                Edits.draws(SyntheticCohort.TRIAL.generate(4000, 3, 1), grouped.with(SyntheticCohort.TRIAL.question()));

        // A group's posterior sd is about 0.35.
        for (int group = 0; group < 2; group++) {
            int k = group;
            assertThat(draws.stream()
                            .mapToDouble(draw -> draw.subgroups()[k])
                            .average()
                            .orElseThrow())
                    .isCloseTo(3, within(1.2));
        }
    }

    private static Cohort cohort(SyntheticCohort law) {
        return Canonical.sorted(law.generate(800, law.waves(), 2));
    }

    private static Specification specification(SyntheticCohort law) {
        return Specification.of(ModelOptions.DEFAULTS, BRIEF, Sensitivity.NONE).with(law.question());
    }

    private GComputation plan(String exposure, String settings) throws IOException {
        StringBuilder csv = new StringBuilder("id,wave,sex,w,z,coded,level,dose,y\n");
        for (int p = 0; p < 80; p++) {
            for (int j = 0; j < 3; j++) {
                int z = p >> j & 1;
                csv.append(Stream.of(
                                p,
                                j,
                                p % 3 == 0 ? "f" : "m",
                                p % 10,
                                z,
                                z + 1,
                                "abcd".charAt((p + 2 * j) % 4),
                                (p * (j + 2)) % 23,
                                3 * z + (p * 7 + j) % 5 / 4.0)
                        .map(String::valueOf)
                        .collect(Collectors.joining(",", "", "\n")));
            }
        }
        Path data = Files.writeString(folder.resolve("data.csv"), csv, StandardCharsets.UTF_8);
        Analysis analysis = AnalysisFile.parse(
                "columns: {id: id, wave: wave, baseline: [sex], confounders: [w], outcome: y, exposure: " + exposure
                        + "}\n" + settings,
                List.of("sampling={chains: 1, burn_in: 50, draws: 1, pseudo_people: 512}"));
        return new GComputation(
                CohortBuilder.build(Tables.read(data, "data.csv", analysis.rules()), analysis.rules())
                        .cohort(),
                analysis.specification());
    }
}
