package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tauflow.Shared;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Cases;
import tauflow.cohort.Intake;
import tauflow.compare.weighting.Weighting;
import tauflow.error.UsageException;
import tauflow.report.Report;
import tauflow.report.Summaries;
import tauflow.report.Summaries.Inputs;

/** Answers and guards where people are not yet due, or left with an unknown vital status. */
class FollowUpTest {
    private static final String TRIAL = "columns: {id: id, wave: wave, alive: alive, exposure: z, outcome: y}";
    private static final String SHIFT = "sensitivity.dropout_shift=-5";
    private static final String OBSERVED = "model.survival_after_dropout=observed";
    private static final String ALIVE = "policies.unknown_vital_status=alive";

    /**
     * Nobody drops out. Late joiners are mostly frail, and are cut half-way to wave 2 with their deaths recorded. A frail
     * person lives through a wave with chance 0.7 and scores 10 less; any other with 0.9.
     */
    @Test
    void anInterimCutGivesTheCourseOfEveryoneEnrolledAndTheModelCheckAgrees() {
        Random random = new Random(11);
        StringBuilder csv = new StringBuilder("id,wave,frail,z,y,death,cut\n");
        for (int id = 0; id < 4000; id++) {
            int frail = id % 2;
            int z = id / 2 % 2;
            double cut = random.nextDouble() < (frail == 1 ? 0.7 : 0.2) ? 1.5 : 3;
            double death = Math.log(random.nextDouble()) / Math.log(frail == 1 ? 0.7 : 0.9);
            for (int wave = 0; wave <= 2 && wave < Math.min(death, cut); wave++) {
                double y = 50 - 10 * frail + z * wave + random.nextGaussian();
                csv.append(id + "," + wave + "," + frail + "," + z + "," + y + "," + (death < cut ? death : "") + ","
                        + cut + "\n");
            }
        }
        JsonNode summary = run(new Inputs("""
                        columns: {id: id, wave: wave, baseline: [frail], exposure: z, outcome: y, death_time: death}
                        waves: {at: [0, 1, 2], as_of: cut}""", csv.toString()), SHIFT);

        // Three standard errors, with 1,100 people an arm due at wave 2. Those alone would give 0.72 alive and 49.9.
        assertThat(summary.at("/regimes/0/waves/1/alive/mean").asDouble()).isCloseTo(0.65, within(0.045));
        assertThat(summary.at("/regimes/0/waves/1/mean/mean").asDouble()).isCloseTo(52 - 10 * 0.49 / 1.3, within(0.5));
        assertThat(summary.at("/tau/mean").asDouble()).isCloseTo(2, within(0.15));
        assertThat(summary.get("warnings").toString())
                .contains("dropout_shift has no effect")
                .doesNotContain("natural course", "vital status");
        assertThat(Report.html(summary)).contains("Late joiners", "Not due", "had yet to fall due");
    }

    @Test
    void weightingPoolsWavesAsIfEveryoneWereDue() {
        // Nobody dies, so the waves weigh the same. The effect is 1 at wave 1, and 3 at wave 2, where half are due.
        Intake intake = Cases.build(
                Cases.people("id,wave,z,y,cut", 240, id -> {
                    int onset = 1 + id % 3;
                    String cut = id <= 120 ? ",2" : ",1";
                    return "#,0,0," + id / 3 % 2 + cut + " / #,1," + (onset == 1 ? "1,1" : "0,0") + cut
                            + (id <= 120 ? " / #,2," + (onset <= 2 ? "1,3" : "0,0") + cut : "");
                }),
                "columns: {id: id, wave: wave, exposure: z, outcome: y}\nwaves: {at: [0, 1, 2], as_of: cut}");
        Weighting weighting = new Weighting(intake.cohort(), false);

        assertThat(weighting.bootstrap(20, 1, 1, () -> {}).iptw().estimate()).isCloseTo(2, within(1e-6));
        assertThat(weighting.warnings()).noneMatch(warning -> warning.contains("unknown vital status"));
    }

    @Test
    void aWaveThatIsLeftOutKeepsSettingsByWaveValid() {
        Inputs inputs = new Inputs(
                "columns: {id: id, wave: wave, exposure: z, outcome: y}\nwaves: {at: [0, 1, 2], as_of: cut}\n"
                        + "sensitivity: {unmeasured_confounding: [1, 2]}",
                Cases.people(
                                "id,wave,z,y,cut",
                                120,
                                id -> "#,0,0," + id % 7 + ",1 / #,1," + id % 2 + "," + id % 5 + ",1"
                                        + (id <= 10 ? " / #,2,1,3,2" : ""))
                        .replace(" / ", "\n"));

        assertThat(run(inputs).at("/waves")).hasSize(1);
        assertThat(run(inputs, "regimes={late: [1, 0], never: 0}").at("/contrasts/0/waves"))
                .hasSize(1);
    }

    @Test
    void aFewBlankItemsDoNotDisarmTheGuardOnRowsThatJustStop() {
        for (int skipped : List.of(0, 1, 5)) {
            String rows = leavers(skipped);

            assertThat(Cases.build(rows, TRIAL).warnings())
                    .anyMatch(warning ->
                            warning.matches("(N|Almost n)obody is known to have dropped out alive.*too low.*"));
            assertThatThrownBy(() -> warnings(rows, SHIFT))
                    .isInstanceOf(UsageException.class)
                    .hasMessageContainingAll(
                            "nobody is known to have dropped out alive", "unknown_vital_status: alive");
            assertThat(warnings(rows, SHIFT, ALIVE)).noneMatch(warning -> warning.contains("dropout_shift"));
        }
        assertThat(warnings(leavers(20), SHIFT))
                .anyMatch(warning -> warning.contains("stands for the 20 people") && warning.contains("the 30 people"));
    }

    @Test
    void dropoutsWhoseDeathsAloneAreRecordedGetNoModelOfTheirOwn() {
        // Of 40 who leave at wave 1, 8 die by wave 2. Two of the living happen to have a row.
        String rows = Cases.people(
                "id,wave,alive,z,y",
                100,
                id -> ("#,0,1,Z,# / "
                                + (id <= 40
                                        ? "#,1,1,Z," + (id <= 8 ? " / #,2,0,Z," : id <= 10 ? " / #,2,1,Z," : "")
                                        : "#,1,1,Z," + id % 7 + " / #,2," + (id <= 52 ? "0,Z," : "1,Z," + id % 5)))
                        .replace("Z", String.valueOf(id % 2)));

        assertThatThrownBy(() -> warnings(rows, OBSERVED))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("living dropouts have an unknown vital status", "unknown_vital_status: alive");
        assertThat(warnings(rows)).anyMatch(warning -> warning.contains("those deaths are not used"));
        assertThat(warnings(rows, "policies.return_after_miss=impute"))
                .anyMatch(warning -> warning.contains("survival is too low"));
        assertThat(warnings(rows, OBSERVED, ALIVE)).noneMatch(warning -> warning.contains("after dropout"));
    }

    // The tolerances below are about three posterior sds on each file.

    @Test
    void theSharedInterimTrialHasItsTrueEffectAndSurvival() throws IOException {
        JsonNode summary = run(fault("interim-cut"), "waves.as_of=cut_month");

        assertThat(summary.at("/tau/mean").asDouble()).isCloseTo(0.29, within(0.8));
        assertThat(summary.at("/regimes/0/waves/1/alive/mean").asDouble()).isCloseTo(0.751, within(0.035));
        assertThat(summary.at("/regimes/1/waves/1/alive/mean").asDouble()).isCloseTo(0.562, within(0.035));
    }

    @Test
    void theSharedTrialWithDeadDropoutsHasItsTrueSurvival() throws IOException {
        Inputs inputs = fault("observed-dropout-survival");

        assertThatThrownBy(() -> run(inputs, OBSERVED)).isInstanceOf(UsageException.class);
        for (JsonNode summary : List.of(run(inputs), run(inputs, OBSERVED, ALIVE))) {
            assertThat(summary.at("/regimes/0/waves/2/alive/mean").asDouble()).isCloseTo(0.729, within(0.035));
            assertThat(summary.at("/regimes/1/waves/2/alive/mean").asDouble()).isCloseTo(0.729, within(0.035));
            assertThat(summary.get("warnings").toString()).doesNotContain("survival_after_dropout: observed");
        }
    }

    @Test
    void theSharedTrialWithOneBlankHasItsTrueEffectOnceDropoutsCountAsAlive() throws IOException {
        Inputs inputs = fault("one-dropout-disarms-guard");
        JsonNode summary = run(inputs, ALIVE);

        assertThatThrownBy(() -> run(inputs)).isInstanceOf(UsageException.class);
        assertThat(summary.at("/tau/mean").asDouble()).isCloseTo(-0.30, within(0.6));
        assertThat(summary.at("/contrasts/0/waves/1/alive/mean").asDouble()).isCloseTo(0, within(0.045));
    }

    @Test
    void theSharedWideFileHasItsTrueEffectFromTheFirstExposure() throws IOException {
        assertThat(run(fault("wide-first-exposure-skipped"), "estimand.from=0")
                        .at("/tau/mean")
                        .asDouble())
                .isCloseTo(4, within(0.25));
    }

    /** Of 100 people, 30 have no row after baseline, 10 die, and some come but leave the outcome blank. */
    private static String leavers(int skipped) {
        return Cases.people(
                "id,wave,alive,z,y",
                100,
                id -> "#,0,1," + id % 2 + ",#"
                        + (id <= 30
                                ? ""
                                : " / #,1," + (id <= 40 ? 0 : 1) + "," + id % 2 + ","
                                        + (id <= 40 + skipped ? "" : id % 7)));
    }

    private static List<String> warnings(String rows, String... overrides) {
        Analysis analysis = AnalysisFile.parse(TRIAL, List.of(overrides));
        Intake intake = Cases.build(rows, TRIAL, overrides);
        return new GComputation(intake.cohort(), analysis.specificationFor(intake.cohort())).warnings();
    }

    private static Inputs fault(String name) throws IOException {
        return new Inputs(
                Files.readString(Shared.file("faults/" + name + "/analysis.yaml")),
                Files.readString(Shared.file("faults/" + name + "/data.csv")));
    }

    /** The laws are near enough to linear, and that family is quick. */
    private static JsonNode run(Inputs inputs, String... overrides) {
        return Summaries.run(
                inputs,
                Stream.concat(
                                Stream.of(
                                        "model.preset=paper",
                                        "model.family=linear",
                                        "sampling={chains: 2, burn_in: 30, draws: 80, thin: 1, pseudo_people: 4096}"),
                                Stream.of(overrides))
                        .toList());
    }
}
