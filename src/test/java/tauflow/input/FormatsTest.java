package tauflow.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.cohort.Cases.fixture;
import static tauflow.cohort.Cases.numbers;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.Shared;
import tauflow.cohort.Cases;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Field;
import tauflow.cohort.Intake;
import tauflow.cohort.Table;

/** The fixtures hold one cohort, written by haven, foreign, pandas, openpyxl and pyarrow. */
public class FormatsTest {
    public static final String ANALYSIS =
            "columns: {id: id, wave: wave, alive: alive, baseline: [age, town, sex], confounders: [income], exposure: exposed, outcome: score}";

    private static final CohortRules VISITS =
            Cases.rules(ANALYSIS, "columns.wave=", "columns.time=visit", "waves={at: [0, 365, 730], window: 0}");

    static Stream<String> fixtures() {
        return Stream.of(
                "cohort.csv",
                "cohort.xlsx",
                "cohort.sas7bdat",
                "cohort.sav",
                "cohort.zsav",
                "cohort-plain.sav",
                "cohort-5.xpt",
                "cohort-8.xpt",
                "cohort-113.dta",
                "cohort-114.dta",
                "cohort-114-big-endian.dta",
                "cohort-115.dta",
                "cohort-117.dta",
                "cohort-118.dta",
                "cohort-118-big-endian.dta",
                "cohort-119.dta",
                "cohort-119-strl.dta",
                "cohort-plain.parquet",
                "cohort-snappy.parquet",
                "cohort-gzip.parquet",
                "cohort-zstd.parquet",
                "cohort-lz4.parquet");
    }

    static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(content);
        }
        return packed.toByteArray();
    }

    static List<String> shown(Table table, String column) {
        Field field = table.field(column).orElseThrow();
        return IntStream.range(0, table.rows())
                .mapToObj(row -> field.cell(row).shown())
                .toList();
    }

    private static Table haven(String name) {
        return Tables.preview(Shared.file("formats/haven/" + name), name);
    }

    @ParameterizedTest
    @MethodSource("fixtures")
    void everyFormatGivesTheNumbersOfTheCsv(String name) throws IOException {
        List<String> expected = numbers(Cases.build(fixture("cohort.csv"), Cases.rules(ANALYSIS)));
        Intake intake = Cases.build(fixture(name), VISITS);
        assertThat(numbers(intake)).isEqualTo(expected);
        assertThat(numbers(Cases.build(gzip(fixture(name)), VISITS))).isEqualTo(expected);
        assertThat(intake.cohort().baseline().get(1).labels()).containsExactly("Malmö", "Umeå", "Växjö");
        assertThat(intake.cohort().baseline().get(2).labels()).containsExactlyInAnyOrder("male", "female");
        assertThat(shown(Cases.table(fixture(name), VISITS), "visit")).startsWith("2019-11-08");
    }

    @Test
    void labelledValuesMatchByCodeOrLabel() {
        for (String filter : List.of("female", "2")) {
            assertThat(Cases.build(fixture("cohort.sav"), Cases.rules(ANALYSIS, "filters.sex=" + filter))
                            .cohort()
                            .people())
                    .isEqualTo(12);
        }
        assertThat(Cases.build(fixture("cohort.sav"), Cases.rules(ANALYSIS, "columns.continuous=sex"))
                        .cohort()
                        .baseline()
                        .get(2)
                        .values())
                .containsOnly(1, 2);
    }

    @Test
    void spssStringsMayBeVeryLongOrDeclaredMissing(@TempDir Path folder) throws IOException {
        Table table = Tables.preview(Files.write(folder.resolve("f"), fixture("strings.sav")), "f");
        assertThat(shown(table, "long")).containsExactly("x".repeat(300) + "a", "x".repeat(300) + "b", "short");
        assertThat(shown(table, "code")).containsExactly("a", "", "b");
    }

    @Test
    void parquetKeepsEveryDigitAndDayAndNamesWhatItCannotRead(@TempDir Path folder) throws IOException {
        Table table = Tables.preview(Files.write(folder.resolve("f"), fixture("odd.parquet")), "f");

        assertThat(shown(table, "long")).containsExactly("9007199254740993", "9007199254740992");
        assertThat(shown(table, "unsigned")).containsExactly("4294967295", "0");
        assertThat(shown(table, "decimal")).containsExactly("-1.25", "");
        assertThat(shown(table, "before_1970")).containsExactly("1969-12-31", "1970-01-01");
        assertThat(shown(table, "nothing")).containsOnly("");
        assertThat(table.field("list")).isEmpty();
        assertThatThrownBy(() -> Cases.table(fixture("odd.parquet"), Cases.rules(ANALYSIS, "columns.outcome=list")))
                .hasMessageContaining("column \"list\" holds lists");
        assertThatThrownBy(() -> Cases.table(fixture("brotli.parquet"), VISITS))
                .hasMessageContainingAll("BROTLI", "snappy");
    }

    @Test
    void aWorkbookWithTwoFittingSheetsNeedsAChoiceAndItsErrorsAreNotMissing() {
        byte[] book = fixture("two-sheets.xlsx");
        assertThatThrownBy(() -> Cases.build(book, Cases.rules(ANALYSIS)))
                .hasMessageContainingAll("\"Data\", \"Draft\"", "file.sheet");
        assertThat(Cases.build(book, Cases.rules(ANALYSIS, "file.sheet=data"))
                        .cohort()
                        .people())
                .isEqualTo(24);
        assertThatThrownBy(() -> Cases.table(book, Cases.rules(ANALYSIS, "file.sheet=Draft")))
                .hasMessageContainingAll("column score", "#DIV/0!");
    }

    @Test
    void aFileSettingThatCannotApplyDrawsAWarning() {
        assertThat(Cases.build(fixture("cohort.sav"), Cases.rules(ANALYSIS, "file.sheet=Data"))
                        .warnings())
                .contains("file.sheet has no effect on a file of this format.");
    }

    @ParameterizedTest
    @CsvSource({"iris.dta,sepallength", "iris.sav,Sepal.Length", "iris.sas7bdat,Sepal_Length"})
    void filesFromTheProgramsThemselvesAreRead(String name, String column) {
        assertThat(shown(haven(name), column))
                .hasSize(150)
                .startsWith("5.1", "4.9")
                .endsWith("5.9");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tagged-na-double.dta", "tagged-na-int.dta", "tagged-na.sas7bdat"})
    void taggedMissingValuesAreMissing(String name) {
        assertThat(shown(haven(name), "x")).containsExactly("1", "2", "3", "4", "5");
    }

    @Test
    void spssLabelsAndUserMissingValuesAreUnderstood() {
        assertThat(shown(haven("labelled-num-na.sav"), "VAR00002")).containsExactly("1");
        assertThat(haven("umlauts.sav").fields().get(0).labels()).containsValue("the ä umlaut");
    }
}
