package tauflow.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tauflow.Shared;
import tauflow.Slow;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.DrawResult;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.causal.Specs;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Wave;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;
import tauflow.results.summarise.Summariser;
import tauflow.synthetic.PaperGenerator;
import tauflow.synthetic.WidowhoodGenerator;

/** The summary's checks must fire when they should, and only then. */
@Slow
class SummariserTest {
    private static final String COLUMNS =
            "columns: {id: id, wave: wave, alive: alive, baseline: [age, sex, education], confounders: [spouse_ill], exposure: widowed, outcome: memory}";
    private static final Cohort WIDOWHOOD = new WidowhoodGenerator().generate(1059, 4, 1);

    @Test
    void aCohortThatFitsGetsNoWarning() {
        ObjectNode summary =
                summarise(WIDOWHOOD, "sampling={chains: 2, burn_in: 300, draws: 1200, thin: 3, pseudo_people: 2000}");
        assertThat(summary.get("warnings")).isEmpty();
        assertThat(summary.get("answer").asText())
                .contains("alive either way", "(widowed)", "mean memory", "95% credible interval", "1,059 people");
        assertThat(summary.at("/checks/natural_course").findValuesAsText("quantity"))
                .containsExactly("survival", "survival_after_dropout", "response", "exposure", "confounder", "outcome");
        assertThat(summary.at("/checks/predictors")).hasSize(17);
        assertThat(summary.at("/checks/predictors/6/usage/0/predictor").asText())
                .isEqualTo("memory, wave 0");
        assertThat(summary.at("/checks/residuals/0/probabilities/1").floatValue())
                .isEqualTo(0.025f);
        assertThat(summary.at("/checks/residuals/0/observed/1").asDouble()).isCloseTo(-1.96, within(0.3));
    }

    @Test
    void theAnswerOwnsToAZeroSurvivorDifferenceOnlyWhereThatMatters() {
        Function<List<String>, String> answer = settings -> summarise(
                        WIDOWHOOD,
                        Stream.concat(
                                        Stream.of(
                                                "sampling={chains: 1, burn_in: 0, draws: 8, thin: 1, pseudo_people: 100}"),
                                        settings.stream())
                                .toArray(String[]::new))
                .get("answer")
                .asText();
        assertThat(answer.apply(List.of("estimand.onset=1"))).contains("live only if unexposed");
        assertThat(Stream.of(
                                List.<String>of(),
                                List.of("estimand.onset=3"),
                                List.of("estimand.onset=1", "sensitivity.survivor_difference=5"))
                        .map(answer))
                .noneMatch(text -> text.contains("live only if unexposed"));
    }

    @Test
    void shortChainsAndFewPseudoPeopleNameTheirSettings() {
        assertThat(warnings(summarise(
                        WIDOWHOOD,
                        "sampling={burn_in: 0, draws: 80, thin: 1, pseudo_people: 10}",
                        "sensitivity=paper")))
                .anyMatch(warning -> warning.contains("effective draws") && warning.contains("sampling.draws"))
                .anyMatch(warning -> warning.contains("noise") && warning.contains("sampling.pseudo_people"));
    }

    @Test
    void heavyTailsAreFlaggedUntilTheErrorsAllowForThem() {
        Cohort heavy = PaperGenerator.T3.generate(2000, 3, 1);
        assertThat(warnings(summarise(heavy))).anyMatch(warning -> warning.contains("model.errors: t"));
        assertThat(warnings(summarise(heavy, "model.errors=t"))).noneMatch(warning -> warning.contains("tails"));
    }

    @Test
    void skewIsFlaggedWithTheErrorsThatAllowForIt() {
        Random random = new Random(1);
        List<Wave> waves = WIDOWHOOD.waves().stream()
                .map(wave -> new Wave(
                        wave.status(),
                        wave.confounders(),
                        wave.exposure(),
                        Column.numeric(
                                "memory",
                                Arrays.stream(wave.outcome().values())
                                        .map(value -> value - 20 * Math.log(random.nextDouble()))
                                        .toArray())))
                .toList();
        assertThat(warnings(summarise(new Cohort(WIDOWHOOD.baseline(), waves, WIDOWHOOD.weights()))))
                .anyMatch(warning -> warning.contains("skewed to the right; try model.errors: mixture"))
                .noneMatch(warning -> warning.contains("model.errors: t"));
    }

    @Test
    void aSkewedConfounderIsNamedUntilTheErrorsAllowForIt() {
        Random random = new Random(1);
        List<Wave> waves = WIDOWHOOD.waves().stream()
                .map(wave -> new Wave(
                        wave.status(),
                        List.of(
                                noise("crp{wave}", wave, () -> Math.exp(random.nextGaussian())),
                                noise("height", wave, random::nextGaussian)),
                        wave.exposure(),
                        wave.outcome()))
                .toList();
        Cohort cohort = new Cohort(WIDOWHOOD.baseline(), waves, WIDOWHOOD.weights());
        String brief = "sampling={chains: 1, burn_in: 200, draws: 4, thin: 1, pseudo_people: 100}";
        assertThat(warnings(summarise(cohort, brief)))
                .contains(
                        "the confounder crp is more skewed or heavy-tailed than the errors allow; try model.errors: mixture, or transform it");
        assertThat(warnings(summarise(cohort, brief, "model.errors=mixture")))
                .noneMatch(warning -> warning.contains("than the errors allow"));
    }

    private static Column noise(String name, Wave wave, DoubleSupplier value) {
        return Column.numeric(
                name,
                Arrays.stream(wave.outcome().values())
                        .map(seen -> Double.isNaN(seen) ? seen : value.getAsDouble())
                        .toArray());
    }

    @Test
    void poorOverlapIsFlagged() {
        assertThat(warnings(summarise(PaperGenerator.NO_OVERLAP.generate(1000, 3, 1))))
                .anyMatch(warning -> warning.startsWith("poor overlap")
                        && warning.contains("overlap: restrict")
                        && warning.contains("estimand.among: exposed"));
    }

    @Test
    void theRealCohortIsFlaggedForDeathsAmongDropoutsAndForSkewedBilirubin() {
        Analysis analysis = AnalysisFile.parse(
                "columns: {id: id, wave: wave, alive: alive, baseline: [age, sex, trt], confounders: [bili], exposure: ascites, outcome: albumin}",
                List.of());
        Cohort pbc = CohortBuilder.build(
                        Tables.read(Shared.file("cohorts/pbc.csv"), "pbc", analysis.rules()), analysis.rules())
                .cohort();
        assertThat(warnings(summarise(pbc)))
                .anyMatch(warning -> warning.contains("12 earlier dropouts died")
                        && warning.contains("model.survival_after_dropout: observed"));
        assertThat(warnings(
                        summarise(pbc, "sampling={chains: 4, burn_in: 300, draws: 8, thin: 1, pseudo_people: 100}")))
                .anyMatch(warning -> warning.contains("confounder bili") && warning.contains("model.errors: mixture"));
        assertThat(warnings(summarise(pbc, "model.survival_after_dropout=observed")))
                .noneMatch(warning -> warning.startsWith("natural course"));
    }

    @Test
    void confoundingTipsTheIntervalWhereItsUpperEndReachesZero() {
        ObjectNode summary = summarise(WIDOWHOOD, "sensitivity_analysis=true");
        JsonNode curve = summary.at("/sensitivity_analysis/curves/0");
        assertThat(curve.get("tipping_points")).hasSize(1);
        assertThat(curve.at("/tipping_points/0/value").asDouble())
                .isCloseTo(-summary.at("/tau/upper").asDouble(), within(1e-3));
        assertThat(curve.get("sentence").asText()).contains("first includes it at", "units of memory");
        assertThat(summary.at("/sensitivity_analysis/curves/2/sentence").asText())
                .contains("no effect");
    }

    @Test
    void theDrawsFileHasEveryDrawInFullAndNoFormula() {
        Cohort cohort = new Cohort(
                List.of(new Column("=sex", WIDOWHOOD.baseline().get(1).values(), List.of("a,b", "@c"))),
                WIDOWHOOD.waves(),
                WIDOWHOOD.weights());
        GComputation plan = new GComputation(
                cohort,
                Specs.withSubgroups(Specs.brief(Sensitivity.PAPER), new Specification.Subgrouping("=sex", List.of())));
        List<DrawResult> draws = plan.draws();
        List<DrawResult> reversed = new ArrayList<>(draws);
        Collections.reverse(reversed);
        List<String> lines = new String(DrawsCsv.of(plan.outline(), new Draws(reversed)), UTF_8)
                .lines()
                .toList();
        assertThat(lines).hasSize(21);
        assertThat(lines.get(0))
                .startsWith("chain,draw,tau,")
                .contains(",dropout_shift_3,")
                .endsWith(",tau_sex_a_b,tau_sex_c");
        assertThat(lines.get(1)).startsWith("1,1,");
        assertThat(Double.parseDouble(lines.get(20).split(",", -1)[2]))
                .isEqualTo(draws.get(19).tau());
    }

    private static List<String> warnings(JsonNode summary) {
        List<String> warnings = new ArrayList<>();
        summary.get("warnings").forEach(warning -> warnings.add(warning.asText()));
        return warnings;
    }

    private static ObjectNode summarise(Cohort cohort, String... overrides) {
        Analysis analysis = AnalysisFile.parse(
                COLUMNS + "\nsampling: {chains: 1, burn_in: 300, draws: 200, thin: 1, pseudo_people: 1000}",
                List.of(overrides));
        GComputation plan = new GComputation(Canonical.sorted(cohort), analysis.specification());
        Description description =
                new Description(Json.object().put("people", cohort.people()), plan.outline(), plan.warnings(), "");
        return SummaryJson.tree(new Summariser(analysis, 1, Description.fromBytes(description.toBytes()), Instant.EPOCH)
                .with(State.COMPLETE, new Draws(plan.draws(true, new HashMap<>())), 0));
    }
}
