package tauflow.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.cohort.Cases.fixture;
import static tauflow.input.FormatsTest.shown;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.cohort.Cases;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Table;

class WorkbooksAndArchivesTest {
    private static final String YAML = "columns: {id: id, wave: wave, exposure: z, outcome: y}";
    private static final CohortRules COHORT = Cases.rules(FormatsTest.ANALYSIS);

    private static Table read(String cell, String afterRows, String... overrides) throws IOException {
        return Cases.table(Packed.workbook(cell, afterRows), Cases.rules(YAML, overrides));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <c t='str'><f>A9</f><v></v></c>                                                  | ``
            <c t='e'><f>NA()</f><v>#N/A</v></c>                                              | ``
            <c><f>1+1</f><v>2</v></c>                                                        | 2
            <c t='b'><v>1</v></c>                                                            | true
            <c t='d'><v>2020-01-15T00:00:00</v></c>                                          | 2020-01-15
            <c t='inlineStr'><is><t>widowed_x000D_</t></is></c>                              | widowed
            <c t='str'><v>a_x0020_b_x005F_x0041_</v></c>                                     | a b_x0041_
            <c t='inlineStr'><is><r><t>wi</t></r><r><t>dow</t></r><rPh><t>x</t></rPh></is></c> | widow
            """)
    void aCellIsWhatExcelShows(String cell, String value) throws IOException {
        Table table = read(cell, "");
        assertThat(shown(table, "z")).containsExactly(value);
        assertThat(shown(table, "y")).containsExactly("5");
        assertThat(table.warnings()).isEmpty();
    }

    @Test
    void anErrorIsRefusedUnlessListedAsMissing() throws IOException {
        String error = "<c t='e'><f>A9</f><v>#REF!</v></c>";
        assertThatThrownBy(() -> read(error, ""))
                .hasMessageContainingAll("sheet S, row 2", "column z", "#REF!", "missing.z");
        assertThat(read(error, "", "missing.z=['#REF!']").rows()).isOne();
        assertThatThrownBy(() -> read("<c><f>1+1</f><v/></c>", "")).hasMessageContaining("never calculated");
    }

    @Test
    void mergedCellsAndPlaceholderResultsDrawWarnings() throws IOException {
        String one = "<c><v>1</v></c>";
        assertThat(read(one, "<mergeCell ref='C2:C4'/>").warnings().toString()).contains("merged, first at C2:C4");
        assertThat(read(one, "<mergeCell ref='E2:F4'/>").warnings()).isEmpty();
        assertThat(read("<c><f>1+1</f><v>0</v></c>", "").warnings().toString()).contains("calculated again");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cohort.csv", "cohort.xlsx", "cohort.sav", "cohort-118.dta", "cohort-5.xpt"})
    void theOneTableInAZipIsRead(String name) throws IOException {
        byte[] note = "About the study".getBytes(UTF_8);
        byte[] zip = Packed.zip(Map.of("d/" + name, fixture(name), "__MACOSX/d/._" + name, note, "README.txt", note));
        assertThat(Cases.numbers(Cases.build(zip, COHORT)))
                .isEqualTo(Cases.numbers(Cases.build(fixture("cohort.csv"), COHORT)));
    }

    @Test
    void aZipWithTwoTablesOrAnotherZipIsRefused() throws IOException {
        byte[] zip = Packed.zip(Map.of("a.csv", fixture("cohort.csv"), "b.sav", fixture("cohort.sav")));
        assertThatThrownBy(() -> Cases.table(zip, COHORT)).hasMessageContainingAll("a.csv", "b.sav", "Unpack");
        assertThatThrownBy(() -> Cases.table(Packed.zip(Map.of("a.zip", zip)), COHORT))
                .hasMessageContaining("inside another");
    }

    @Test
    void endlessPaddingIsRefusedBeforeItsEnd() throws IOException {
        byte[] blankLines = FormatsTest.gzip(("id,wave,z,y\n1,0,0,5" + "\n".repeat(2_100_000)).getBytes(UTF_8));
        assertThatThrownBy(() -> Cases.table(blankLines, Cases.rules(YAML))).hasMessageContaining("2,000,000 rows");

        ByteArrayOutputStream longBlankLines = new ByteArrayOutputStream();
        longBlankLines.write(FormatsTest.gzip("id,wave,z,y\n".getBytes(UTF_8)));
        byte[] megabyte = FormatsTest.gzip((" ".repeat(1 << 20) + "\n").getBytes(UTF_8));
        for (int i = 0; i < 200; i++) {
            longBlankLines.write(megabyte);
        }
        assertThatThrownBy(() -> Cases.table(longBlankLines.toByteArray(), Cases.rules(YAML)))
                .hasMessageContaining("nearly all padding");
    }
}
