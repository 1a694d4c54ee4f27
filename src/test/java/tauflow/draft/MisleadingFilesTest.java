package tauflow.draft;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.Shared;
import tauflow.analysis.AnalysisFile;

/** Files in the layouts of trials, registries and surveys, beside an analysis file that reads each wrongly. */
class MisleadingFilesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            adtte                      | TRT01P       | CNSR        | ends time covariates          | death_time: AVAL ; died: [0]                  | the way that follow-up ended
            adtte                      | TRT01P       | AVAL        | flag ends covariates          | death_time: AVAL ; died: CNSR                 | the way that follow-up ended
            bds-locf                   | TRT01P       | AVAL        | carried covariates            | DTYPE marks rows ; baseline: [AGE, SEX]       | DTYPE marks rows
            bds-two-parameters         | TRT01P       | AVAL        | stacked covariates            | PARAMCD stacks ; time: ADT                    |
            change-no-baseline-row     | THERAPY      | CHANGE      | baseline covariates           | rows: interval ; baseline: [BASVAL]           | is not 0 at the first wave
            elsa-age                   | widowed      | cflisd      | covariates                    | baseline: [indsex, indager]                   |
            event-time-as-baseline     | MEDS         | DEATH       | covariates                    | baseline: [SEX, AGE] ; death_time: TIMEDTH    | TIMESTRK is adjusted for
            hrs-spouse                 | r{wave}mstat | r{wave}tr20 | died alive exposed covariates | r8agey_e] ; one value: s{wave}shlt.           | s{wave}shlt is adjusted for
            id-missed                  | valve        | log.mass    | baseline died reference covariates | id: num ; death_time: fuyrs ; outcome: mass.  | num looks like an id
            inactive-seen              | widowed      | memory      | alive covariates              | seen: [Active] ; dead: [Deceased]             | whose rows are blank
            later-outcomes-as-baseline | treat        | Y.t8        | died reference                | outcome: "Y.t{wave}" ; surv.time, cens.ind.   | Y.t4 is adjusted for
            redcap                     | treatment    | phq9        | reference covariates          | death_time: death_date ; 183, 364] ; ___2, bmi] | death_date seems to record deaths
            visit-names-order          | arm          | y           | ''                            | "Week 2", "Month 1", "Month 3"]               | not in time order
            """)
    void theDraftIsRightOrAsksAndTheWrongFileDrawsAWarning(
            String name, String exposure, String outcome, String asked, String lines, String warning) {
        Path data = Shared.file("faults/init-" + name + "/data.csv");
        DataTables tables = new DataTables(List.of(new DataTables.Source(data, "data.csv")));
        Draft draft = Draft.of(tables, name, Map.of("exposure", List.of(exposure), "outcome", List.of(outcome)), false);
        assertThat(String.join(" ", draft.open().stream().map(Question::key).toList()))
                .isEqualTo(asked);
        assertThat(draft.text()).contains(lines.split(" ; ", -1));
        assertThat(Review.warnings(
                        tables,
                        AnalysisFile.parse(draft.text(), List.of(Checked.AS_IT_STANDS))
                                .rules()))
                .isEqualTo(draft.cautions());
        if (warning != null) {
            List<String> times = name.equals("bds-locf") ? List.of("waves.at=[0,56,112,168]") : List.of();
            assertThat(Review.warnings(
                            tables,
                            AnalysisFile.read(data.resolveSibling("analysis.yaml"), times)
                                    .rules()))
                    .anyMatch(text -> text.contains(warning));
        }
    }
}
