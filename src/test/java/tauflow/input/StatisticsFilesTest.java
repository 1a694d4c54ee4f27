package tauflow.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.cohort.Cases.fixture;
import static tauflow.input.FormatsTest.shown;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.cohort.Cases;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Table;
import tauflow.input.table.Decoder;
import tauflow.input.table.Request;

/** What is special to the files of Stata, SPSS and SAS. */
class StatisticsFilesTest {
    private static final String STATUS =
            "columns: {id: id, wave: wave, status: status, exposure: z, outcome: y}\ncodes: {seen: [1], dead: ['%s']}";

    private static Table periods(String columns, String at) {
        return Cases.table(
                fixture("periods.dta"),
                Cases.rules("columns: {id: id, exposure: z, outcome: y, " + columns + "}\nwaves: {window: 1, at: " + at
                        + "}"));
    }

    @ParameterizedTest
    @CsvSource({"sav,-5", "sav,gone", "dta,.d", "dta,gone", "sas7bdat,.D", "xpt,.d"})
    void aListedCodeOutranksTheFilesDeclarationThatItIsMissing(String format, String code) {
        assertThat(Cases.courses(
                        Cases.build(fixture("declared-missing." + format), Cases.rules(STATUS.formatted(code)))))
                .containsExactlyInAnyOrder("ss", "sd", "s?");
    }

    @Test
    void soItDoesInTextButOnlyInItsOwnColumn() {
        String rows = "id,wave,status,z,y / 1,0,1,0,5 / 1,1,.d,.d,.d / 2,0,1,0,5 / 2,1,.r,, / 3,0,1,0,5 / 3,1,1,0,6";
        assertThat(Cases.courses(Cases.build(rows, STATUS.formatted(".d"))))
                .containsExactlyInAnyOrder("ss", "sd", "s?");
    }

    @ParameterizedTest
    @CsvSource({"week,2011-01-08", "month,2013-02-01", "quarter,1959-10-01", "half,2010-07-01", "year,2013-01-01"})
    void stataPeriodsAreDatesBesideOtherDates(String column, String firstDay) {
        assertThat(shown(periods("time: " + column, "[2010-01-01, 2012-01-01]"), column))
                .containsExactly(firstDay);
        assertThat(shown(periods("time: day, death_time: " + column, "[0, 365]"), column))
                .containsExactly(firstDay);
    }

    @Test
    void elsewhereTheyStayNumbersOfOneUnit() {
        Table table = periods("time: month, baseline: [year]", "[0, 12]");
        assertThat(shown(table, "month")).containsExactly("637");
        assertThat(shown(table, "year")).containsExactly("2013");
        assertThat(table.warnings().toString()).contains("taken to be in months");
        assertThatThrownBy(() -> periods("time: month, death_time: year", "[0, 12]"))
                .hasMessageContaining("another unit");
    }

    /** R's write.dta gives its dates no date format, so these are read by wave. */
    @ParameterizedTest
    @ValueSource(strings = {"cohort-108.dta", "cohort-110.dta"})
    void theOldFormatsThatRWritesAreRead(String name) {
        CohortRules rules = Cases.rules(FormatsTest.ANALYSIS);
        assertThat(Cases.numbers(Cases.build(fixture(name), rules)))
                .isEqualTo(Cases.numbers(Cases.build(fixture("cohort.csv"), rules)));
        assertThat(Cases.table(fixture(name), rules).field("sex").orElseThrow().labels())
                .containsValues("female", "male");
    }

    @Test
    void aLongStringHasTheLimitOfAnyCell() {
        assertThatThrownBy(() -> periods("time: day, baseline: [essay]", "[0, 12]"))
                .hasMessageContainingAll("observation 1, column essay", "2045 characters");
    }

    @Test
    void aTransportFileMayHaveLongNamesButOnlyOneDataSet() {
        String name = "a_name_of_over_eight_letters";
        CohortRules rules = Cases.rules(STATUS.formatted(".d"), "columns.baseline=" + name);
        byte[] file = fixture("declared-missing.xpt");
        assertThat(shown(Cases.table(file, rules), name)).hasSize(6).containsOnly("-0.1");
        String once = new String(file, ISO_8859_1);
        assertThatThrownBy(() -> Cases.table((once + once.substring(240)).getBytes(ISO_8859_1), rules))
                .hasMessageContaining("several SAS data sets");
    }

    @ParameterizedTest
    @CsvSource({"Омск,7,Омс", "Malmö,5,Malm", "東京,5,東"})
    void textCutInMidCharacterLosesOnlyThatCharacter(String text, int kept, String left) {
        byte[] field = " ".repeat(12).getBytes(UTF_8);
        System.arraycopy(text.getBytes(UTF_8), 0, field, 0, kept);
        Decoder decoder = new Decoder(new Request("f", null), UTF_8);
        assertThat(decoder.terminated(field, 0, field.length)).isEqualTo(left);
        assertThat(decoder.decode("Umeå")).isEqualTo("Umeå");
    }
}
