package tauflow.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.bart.SplitPrior;
import tauflow.causal.ModelOptions;
import tauflow.causal.Prior;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Belief;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Sensitivity.Scaled;
import tauflow.causal.Sensitivity.Unit;
import tauflow.causal.Specification;
import tauflow.cohort.Cases;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Filter;
import tauflow.error.UsageException;

class AnalysisFileTest {
    private static final String EVERYTHING = """
            name: a.b-c_1
            data: "some where/data.csv"
            columns:
              id: "no"
              status: r{wave}st
              baseline: [on, 010, "weird\\e\\" 😀 name", age]
              categorical: 010
              confounders: [s{wave}ill]
              exposure: r{wave}z
              outcome: r{wave}y
              weight: w
            waves: {use: [1, 3]}
            codes: {seen: 1, dead: [5, 6], exposed: [yes, "7"]}
            missing: {r{wave}y: [-9, 999], age: -1}
            filters: {age: {min: 50.5, not: [99]}, sex: [f]}
            policies: {exposure_reverts: EVER}
            file: {encoding: cp1250, dates: dmy}
            model: {errors: t, degrees_of_freedom: 4.5, trees: 20, baseline: bootstrap, history: 2, outcome: effect_forest, outcome_type: continuous, survival_after_dropout: observed}
            sampling: {chains: 2, burn_in: 0, draws: 1_000, thin: 3, pseudo_people: 1e4, seed: -7}
            sensitivity:
              unmeasured_confounding: {normal: [0.1, 1e-30], unit: outcome_sd}
              dropout_shift: [-3, {triangular: [-2, -1, 0], unit: residual_sd}]
              survivor_difference: {fixed: 0.5, unit: outcome_sd}
              exposure_among_dead: [{uniform: [0, 1]}]
              draw: per_person
            sensitivity_analysis: yes
            overlap: restrict
            estimand: {onset: 2}
            subgroups: [on, {age: [65, 80]}]
            """;

    private static Analysis minimal(String... overrides) {
        return AnalysisFile.parse(Cases.LONG, List.of(overrides));
    }

    @Test
    void theDefaultsAreThePapersMethodWithNoSensitivityBeliefs() {
        assertThat(minimal().specification())
                .isEqualTo(Specification.of(ModelOptions.DEFAULTS, Sampling.DEFAULTS, Sensitivity.NONE));
        assertThat(minimal("sensitivity=paper").specification().sensitivity()).isEqualTo(Sensitivity.PAPER);
    }

    @Test
    void everySettingReachesItsPlace() {
        Analysis analysis = AnalysisFile.parse(EVERYTHING, List.of());
        Specification specification = analysis.specification();
        assertThat(specification.model())
                .isEqualTo(new ModelOptions(
                        ModelOptions.Family.BART,
                        ModelOptions.Errors.T,
                        4.5,
                        20,
                        ModelOptions.Baseline.BOOTSTRAP,
                        OptionalInt.of(2),
                        ModelOptions.Outcome.EFFECT_FOREST,
                        ModelOptions.OutcomeType.CONTINUOUS,
                        ModelOptions.SurvivalAfterDropout.OBSERVED,
                        SplitPrior.UNIFORM));
        assertThat(specification.sampling()).isEqualTo(new Sampling(2, 0, 1000, 3, 10_000, -7));
        assertThat(specification.sensitivity())
                .isEqualTo(new Sensitivity(
                        Map.of(
                                Parameter.UNMEASURED_CONFOUNDING,
                                Belief.of(new Prior.Normal(0.1, 1e-30), Unit.OUTCOME_SD),
                                Parameter.DROPOUT_SHIFT,
                                new Belief(
                                        List.of(
                                                new Scaled(new Prior.Fixed(-3), Unit.OUTCOME),
                                                new Scaled(new Prior.Triangular(-2, -1, 0), Unit.RESIDUAL_SD)),
                                        true),
                                Parameter.SURVIVOR_DIFFERENCE,
                                Belief.of(new Prior.Fixed(0.5), Unit.OUTCOME_SD),
                                Parameter.EXPOSURE_AMONG_DEAD,
                                new Belief(List.of(new Scaled(new Prior.Uniform(0, 1), Unit.OUTCOME)), true)),
                        true));
        assertThat(specification.overlap()).isEqualTo(Specification.Overlap.RESTRICT);
        assertThat(specification.onset()).hasValue(2);
        assertThat(specification.sensitivityAnalysis()).isTrue();
        assertThat(specification.subgroups())
                .containsExactly(
                        new Specification.Subgrouping("on", List.of()),
                        new Specification.Subgrouping("age", List.of(65.0, 80.0)));
        assertThat(analysis.rules().columns().baseline()).startsWith("on", "010");
        assertThat(analysis.rules().codes().exposed()).containsExactly("yes", "7");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                EVERYTHING,
                Cases.LONG,
                "columns: {id: i, time: t, exposure: z, outcome: y}\nwaves: {at: [2020-01-01, 2021-01-01], window: 9}"
            })
    void theCanonicalFormIsJsonAndReadsBackTheSame(String text) throws IOException {
        Analysis analysis = AnalysisFile.parse(text, List.of());
        Analysis again = AnalysisFile.parse(analysis.toJson(), List.of());
        assertThat(again).isEqualTo(analysis);
        assertThat(again.rules()).isEqualTo(analysis.rules());
        assertThat(again.specification()).isEqualTo(analysis.specification());
        JsonNode json = new ObjectMapper().readTree(analysis.toJson());
        assertThat(json.has("data")).isFalse();
        assertThat(json.at("/policies/skipped_item").asText()).isEqualTo("dropout");
    }

    @Test
    void overridesReachInsideThePapersPriors() {
        Sensitivity changed = AnalysisFile.parse(
                        Cases.LONG + "\nsensitivity: paper",
                        List.of(
                                "sensitivity.dropout_shift=-3",
                                "sensitivity.survivor_difference.normal=[1, 2]",
                                "sensitivity.exposure_among_dead="))
                .specification()
                .sensitivity();
        assertThat(changed.beliefs())
                .isEqualTo(Map.of(
                        Parameter.UNMEASURED_CONFOUNDING, Sensitivity.PAPER.belief(Parameter.UNMEASURED_CONFOUNDING),
                        Parameter.DROPOUT_SHIFT, Belief.fixed(-3),
                        Parameter.SURVIVOR_DIFFERENCE, Belief.of(new Prior.Normal(1, 2), Unit.OUTCOME_SD)));
        assertThat(minimal("sensitivity=paper", "sensitivity=none")).isEqualTo(minimal());
    }

    @Test
    void anOverrideMayNameAColumnWithADot() {
        CohortRules rules = minimal(
                        "columns.outcome=alk.phos",
                        "missing.alk.phos=-9",
                        "filters.alk.phos.min=1",
                        "filters.alk.phos.max=2")
                .rules();
        assertThat(rules.missing()).isEqualTo(Map.of("alk.phos", List.of("-9")));
        assertThat(rules.filters()).containsExactly(new Filter("alk.phos", List.of(), List.of(), 1.0, 2.0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sampling.burnin=5                               | Unknown setting "sampling.burnin". Did you mean sampling.burn_in?
            sampeling.draws=5                               | Did you mean sampling.draws?
            model.seed=5                                    | Did you mean sampling.seed?
            trees=5                                         | Did you mean model.trees?
            sensitivty=paper                                | Did you mean sensitivity?
            model.family=bard                               | model.family: bard: "bard" is not a choice; the nearest is bart
            model=linear                                    | must be a block of settings
            model.trees=1001                                | model.trees: 1001: must be from 1 to 1,000
            model.trees=2.5                                 | must be a whole number
            sampling.draws=1e999                            | must be from 1 to 200,000
            sampling.pseudo_people=10,000                   | no thousands separator
            sampling.draws=3                                | at least sampling.chains (4)
            model.degrees_of_freedom=2                      | must be above 2
            model={family: linear, outcome: effect_forest}  | needs model.family: bart
            name=../x                                       | name: ../x: must be up to 64
            sensitivity.dropout_shift=.nan                  | is not a number
            sensitivity.dropout_shift={uniform: [1, 0]}     | [lower, upper], in that order
            sensitivity.dropout_shift={unifrom: [0, 1]}     | the nearest is uniform
            sensitivity.dropout_shift={unit: outcome}       | exactly one of
            sensitivity.exposure_among_dead=1.5             | within [0, 1]
            sensitivity.exposure_among_dead.normal=[.5, .1] | which a normal prior does not
            sensitivity.exposure_among_dead={fixed: 1, unit: outcome} | takes no unit
            subgroups=[y]                                   | "y" is not in columns.baseline
            subgroups=[{x: [2, 1]}]                         | ascending
            columns.categorical=[y]                         | is not in columns.baseline or columns.confounders
            columns.confounders=[x]                         | "x" is in columns.confounders and in columns.baseline
            columns={id: i, wave: w, exposure: z}           | columns.outcome is required
            columns={id: i, confounders: w, exposure: z, outcome: y} | columns.wave is required for a long file
            columns.outcome=y{wave}                         | is a template
            columns.dead=d                                  | cannot be used together with columns.alive
            codes.dead=[5]                                  | needs columns.status
            waves.window=5                                  | needs columns.time or columns.death_time
            missing.yy=[-9]                                 | the nearest is "y"
            filters.x={mn: 5}                               | the nearest is
            draws                                           | --set takes key.path=value
            """)
    void aWrongSettingIsRefusedWithItsKeyValueAndReason(String override, String message) {
        assertThatThrownBy(() -> minimal(override))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"model.degrees_of_freedom=5", "model={family: linear, trees: 9}", "sensitivity.draw=per_person"})
    void anIdleSettingDrawsAWarning(String override) {
        assertThat(Cases.build(Cases.HEADER + " / 1,0,1,a,0,1 / 1,1,1,a,0,1", Cases.LONG, override)
                        .warnings())
                .singleElement()
                .asString()
                .contains("has no effect");
    }

    @Test
    void yamlsTrapsAreRefused() {
        String bomb = IntStream.range(1, 12)
                .mapToObj(i -> "k%d: &a%1$d [*a%2$d, *a%2$d, *a%2$d, *a%2$d]\n".formatted(i, i - 1))
                .collect(Collectors.joining("", "k0: &a0 [x]\n", ""));
        Map.of(
                        "overlap: all\noverlap: restrict",
                        "line 2: \"overlap\" is given twice",
                        "model: {trees: 5}\nmodel.trees: 6",
                        "given twice",
                        "name: a\n\tdata: b",
                        "line 2 is not valid YAML",
                        "name: a\n---\nname: b",
                        "not valid YAML",
                        "name: &a [*a]",
                        "too many values",
                        "[".repeat(5000),
                        "not valid YAML",
                        "",
                        "must hold settings",
                        bomb,
                        "too many values")
                .forEach((text, message) -> assertThatThrownBy(() -> AnalysisFile.parse(text, List.of()))
                        .isInstanceOf(UsageException.class)
                        .hasMessageContaining(message));
    }

    @Test
    void aDamagedFileIsAlwaysAUsageError() {
        Random random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 500; trial++) {
            StringBuilder text = new StringBuilder(EVERYTHING);
            int at = random.nextInt(text.length());
            text.replace(
                    at, at + random.nextInt(6), String.valueOf("[]{}:,&*!|\"'\\~ \n-09\0".charAt(random.nextInt(20))));
            try {
                Analysis analysis = AnalysisFile.parse(text.toString(), List.of());
                assertThat(AnalysisFile.parse(analysis.toJson(), List.of())).isEqualTo(analysis);
            } catch (UsageException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(250, 499);
    }

    @Test
    void aFileGivesItsNameAndFolder(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("_my study (2).yaml"), "\uFEFFdata: d.csv\n" + Cases.LONG, StandardCharsets.UTF_16LE);
        assertThat(AnalysisFile.read(file, List.of()).name()).isEqualTo("my-study-2-");
        assertThat(AnalysisFile.read(file, List.of()).data()).isEqualTo(folder.resolve("d.csv"));
        assertThat(AnalysisFile.read(file, List.of("data=e.csv")).data()).isEqualTo(Path.of("e.csv"));
    }
}
