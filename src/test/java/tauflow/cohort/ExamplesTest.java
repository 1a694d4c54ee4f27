package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static tauflow.cohort.Cases.numbers;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import tauflow.Shared;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.input.Tables;

/** The manual's example files, on the cohorts that they were written for. */
class ExamplesTest {
    private static Intake intake(String example, String data, String... overrides) {
        CohortRules rules = AnalysisFile.read(Path.of("docs/examples", example + ".yaml"), List.of(overrides))
                .rules();
        return CohortBuilder.build(Tables.read(Shared.file("cohorts/" + data), data, rules), rules);
    }

    @Test
    void widowhoodIsTheSameCohortAsCsvSpssAndWideStata() {
        Intake csv = intake("widowhood", "widowhood.csv");
        assertThat(csv.flow().waves().get(3)).isEqualTo(new Flow.WaveCount(3, "3", 666, 459, 207, 393, 0, 42));
        assertThat(numbers(intake("widowhood", "widowhood.sav"))).isEqualTo(numbers(csv));
        assertThat(numbers(intake("widowhood-wide", "widowhood-wide.dta"))).isEqualTo(numbers(csv));
    }

    @Test
    void clinicVisitsBecomeTheYearlyWavesPreparedInR() {
        // The prepared file has ages rounded, and nothing else differs.
        Intake visits = intake("pbcseq", "pbcseq.csv", "columns.baseline=[sex, trt]");
        Intake prepared = intake(
                "widowhood",
                "pbc.csv",
                "columns.baseline=[sex, trt]",
                "columns.confounders=bili",
                "columns.exposure=ascites",
                "columns.outcome=albumin");
        assertThat(visits.flow().people()).isEqualTo(288);
        assertThat(numbers(visits)).isEqualTo(numbers(prepared));
    }
}
