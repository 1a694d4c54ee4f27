package tauflow.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.Slow;
import tauflow.cli.generate.GeneratedFiles;
import tauflow.results.SummaryJson;
import tauflow.results.SummarySchemaTest;
import tauflow.synthetic.SyntheticCohort;

/** Real analyses of small cohorts: each kind of question has its own sections, and says only what is true of it. */
@Slow
class RegimeReportTest {
    @TempDir
    private Path folder;

    @Test
    void aTrialHasBoundsBothFormsOfStrataAndAContourPlot() throws IOException {
        ObjectNode summary = run(
                SyntheticCohort.TRIAL,
                "sensitivity_analysis=true",
                "subgroups=[male]",
                "estimand.death_value=0",
                "sensitivity={mortality_confounding: 0.1, monotonicity: 0.5}");
        assertThat(summary.at("/bounds")).isEqualTo(summary.at("/contrasts/0/waves/1/bounds"));
        assertThat(summary.at("/bounds/low/mean").asDouble())
                .isLessThan(summary.at("/bounds/high/mean").asDouble());
        assertThat(summary.at("/contrasts/0/waves/1/always_survivors/mean")).isEqualTo(summary.at("/tau/mean"));
        assertThat(summary.at("/other_strata/strata").asText()).isEqualTo("overall");
        assertThat(summary.at("/sensitivity_analysis/grid/rows"))
                .hasSize(5)
                .allSatisfy(row -> assertThat(row.get("points")).hasSize(5));
        assertThat(summary.at("/sensitivity_analysis/curves/0/points")).hasSize(9);
        assertThat(summary.at("/sensitivity_analysis/benchmarks").findValuesAsText("column"))
                .contains("frailty", "the earlier outcome");
        assertThat(Report.of(SummaryJson.read(summary)).plots())
                .containsKeys(
                        "regimes-alive.svg",
                        "regimes-composite.svg",
                        "contrasts-always-survivors.svg",
                        "subgroups.svg",
                        "sensitivity-contours.svg",
                        "sensitivity-monotonicity.svg");
        Reading report = Reading.of(summary);
        assertThat(report.methods())
                .contains(
                        "survivor average causal effect",
                        "the dead counted as 0",
                        "ρ = 0.5",
                        "κ = 0.1 on the probit scale")
                .doesNotContain("would also live");
        assertThat(report.definition("Confounding of mortality")).contains("died sooner");

        for (boolean differs : List.of(true, false)) {
            summary.withObject("/other_strata").put("differs", differs);
            assertThat(Reading.of(summary).text().contains("this analysis uses given_history"))
                    .isEqualTo(differs);
        }
    }

    @Test
    void anEventSaysWhatBecameOfDeathAndNothingOfAlwaysSurvivors() throws IOException {
        Reading kept = Reading.of(run(SyntheticCohort.EVENTS));
        assertThat(kept.texts("h2")).startsWith("Effect", "Regimes");
        assertThat(kept.text())
                .contains(
                        "With death as a competing event",
                        "Risk of dying first",
                        "Had the event",
                        "Support for each regime")
                .doesNotContain("alive either way", "Monotonicity", "Residuals", "permanent change");
        assertThat(Reading.of(run(SyntheticCohort.EVENTS, "estimand.competing=removed"))
                        .text())
                .contains("If nobody could die first", "direct effect")
                .doesNotContain("competing event", "Risk of dying first");
    }

    @Test
    void anAmountHasNoExposedValueAndNoParameterThatNeedsOne() throws IOException {
        Reading report = Reading.of(run(SyntheticCohort.DOSE));
        assertThat(report.methods())
                .contains("was an amount", "assumed no unmeasured confounding")
                .doesNotContain("excess exposure");
        assertThat(report.text()).doesNotContain("Newly exposed", "How the exposure was read");
    }

    @Test
    void imputedValuesStandBesideObservedOnes() throws IOException {
        ObjectNode summary = run(SyntheticCohort.GAPS, "policies={skipped_item: impute, return_after_miss: impute}");
        ObjectNode first = summary.withObject("/checks/imputed/0")
                .put("observed", 7.25)
                .put("observed_people", 301)
                .put("imputed_people", 44)
                .put("rhat", 1.5);
        first.withObject("/imputed")
                .put("mean", 8.5)
                .put("sd", 0.5)
                .put("lower", 7.5)
                .put("upper", 9.5);
        Reading report = Reading.of(summary);
        assertThat(report.rows()).anyMatch(row -> row.endsWith("| 301 | 7.25 | 44 | 8.50 (7.50 to 9.50) | 1.50"));
        assertThat(report.texts("caption")).contains("Values imputed, those of missed waves included");
        assertThat(report.definition("Missing values")).contains("missing at random");
        assertThat(report.definition("Survival after dropout")).contains("count in the survival models");
        assertThat(report.methods()).contains("imputed within the sampler", "Absent people counted");
        assertThat(summary.get("answer").asText()).contains("Blanks are imputed");
        assertThat(summary.at("/checks/residuals"))
                .isNotEmpty()
                .allSatisfy(wave -> assertThat(wave.get("observed")).hasSameSizeAs(wave.get("probabilities")));
    }

    private ObjectNode run(SyntheticCohort kind, String... overrides) throws IOException {
        Path yaml = GeneratedFiles.write(kind, kind.generate(500, kind.waves(), 1), folder);
        ObjectNode summary = Summaries.run(
                new Summaries.Inputs(Files.readString(yaml), Files.readString(folder.resolve(kind.label() + ".csv"))),
                Stream.concat(Stream.of(Summaries.QUICK), Stream.of(overrides)).toList());
        assertThat(SummarySchemaTest.faults(summary)).isEmpty();
        assertThat(Reading.of(summary).texts("h2")).contains("Baseline", "Emulated trial");
        return summary;
    }
}
