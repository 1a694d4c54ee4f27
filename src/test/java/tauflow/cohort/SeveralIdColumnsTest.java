package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.cohort.merge.TableMerge;

class SeveralIdColumnsTest {
    private static final String YAML =
            "columns: {id: [site, number], wave: wave, baseline: [site], exposure: z, outcome: y}";
    private static final CohortRules RULES = Cases.rules(YAML);
    private static final String HEADER = "site,number,wave,z,y";
    private static final String ROWS =
            HEADER + " / a,1,0,0,1 / b,1,0,0,2 / a,2,0,0,3 / b,01,1,1,5 / a,1,1,0,4 / a,2,1,1,6";

    @Test
    void thePartsTogetherNameAPersonAndASiteMayAlsoBeACovariate() {
        Intake intake = Cases.build(ROWS, YAML);
        assertThat(Cases.lives(intake)).containsExactlyInAnyOrder("s:0,1 s:0,4", "s:0,2 s:1,5", "s:0,3 s:1,6");
        assertThat(intake.cohort().baseline().get(0).labels()).containsExactly("a", "b");
    }

    @ParameterizedTest
    @CsvSource({"1,11,11,1", "a/b,c,a,b/c"})
    void partsDoNotRunTogether(String site, String number, String otherSite, String otherNumber) {
        String rows = HEADER
                + " / %1$s,%2$s,0,0,1 / %1$s,%2$s,1,0,2 / %3$s,%4$s,0,0,3 / %3$s,%4$s,1,1,4"
                        .formatted(site, number, otherSite, otherNumber);
        assertThat(Cases.build(rows, YAML).flow().people()).isEqualTo(2);
    }

    @Test
    void aFaultNamesEveryPart() {
        assertThatThrownBy(() -> Cases.build(ROWS + " / b,1,1,1,5", YAML))
                .hasMessageContaining("person b/1, wave 1: repeats");
        assertThatThrownBy(() -> Cases.build(ROWS + " / b,2,0,0,#REF!", YAML))
                .hasMessageContaining("person b/2, wave 0, column y");
        assertThatThrownBy(() -> Cases.build(ROWS + " / b,,0,0,1", YAML))
                .hasMessageContaining("column number: the id is missing");
    }

    @Test
    void anUpdateIsMatchedByEveryPart() {
        String update = " / b,1,2,1,7 / a,1,2,1,8 / b,2,0,0,9";
        Table stored = Cases.table(ROWS, RULES);
        Table merged = TableMerge.merge(stored, Cases.table(HEADER + update + " / a,2,1,1,6", RULES), RULES);
        assertThat(Cases.numbers(CohortBuilder.build(merged, RULES)))
                .isEqualTo(Cases.numbers(Cases.build(ROWS + update, YAML)));
        assertThatThrownBy(() -> TableMerge.merge(stored, Cases.table("number,wave,z,y / 1,2,1,7", RULES), RULES))
                .hasMessageContaining("no column \"site\"");
        assertThatThrownBy(() -> TableMerge.merge(stored, Cases.table("site,number,wave / a,1,1", RULES), RULES))
                .hasMessageContaining("beyond those that identify a row");
    }

    @Test
    void oneColumnIsStoredAsBeforeAndSeveralReadBack() {
        assertThat(AnalysisFile.parse(Cases.LONG, List.of("columns.id=[id]")).toJson())
                .contains("\"id\": \"id\"");
        assertThat(Cases.rules(AnalysisFile.parse(YAML, List.of()).toJson())
                        .columns()
                        .ids())
                .containsExactly("site", "number");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            []                | must name a column
            [number, number]  | columns.id twice
            [number, '{row}'] | only by itself
            [number, wave]    | only one role
            site              | only one role
            """)
    void aListThatNamesNobodyIsRefused(String ids, String message) {
        assertThatThrownBy(() -> Cases.rules(YAML, "columns.id=" + ids)).hasMessageContaining(message);
    }
}
