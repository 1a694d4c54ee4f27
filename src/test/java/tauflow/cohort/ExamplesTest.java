package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static tauflow.cohort.Cases.numbers;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

    /** The counts at the last wave were taken from the files with a script. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            nhefs,            nhefs.csv,                       NEXT_WAVE, true,  1629, 1,  1566, 0,   0
            aids-cd4,         aids.csv,                        NEXT_WAVE, true,  467,  3,  185,  146, 0
            aids-death,       aids.csv,                        NEXT_WAVE, true,  467,  4,  318,  146, 0
            haartdat,         haartdat.csv,                    INTERVAL,  false, 1200, 38, 2,    31,  0
            basicdata,        pygformula/basicdata.csv,        INTERVAL,  false, 2500, 7,  760,  680, 1060
            basicdata_nocomp, pygformula/basicdata_nocomp.csv, INTERVAL,  false, 2500, 7,  1236, 0,   1264
            continuous_eof,   pygformula/continuous_eof.csv,   INTERVAL,  false, 2500, 7,  2500, 0,   0
            """)
    void publicCohortsAreReadAsTheyAre(
            String example,
            String data,
            Protocol.Order order,
            boolean single,
            int people,
            int waves,
            int seen,
            int dead,
            int events) {
        Intake intake = intake(example, data);
        Flow.WaveCount last = intake.flow().waves().get(intake.cohort().lastWave());
        assertThat(intake.cohort().protocol().order()).isEqualTo(order);
        assertThat(intake.cohort().protocol().singleAssignment()).isEqualTo(single);
        assertThat(List.of(intake.flow().people(), last.wave(), last.seen(), last.dead(), last.events()))
                .containsExactly(people, waves, seen, dead, events);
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
