package tauflow.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.cohort.Cases.numbers;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.cohort.Cases;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Dates;
import tauflow.cohort.Field;
import tauflow.cohort.Intake;
import tauflow.cohort.Table;
import tauflow.error.DataException;

class TextFilesTest {
    private static final String CLEAN = new String(Cases.fixture("cohort.csv"), UTF_8);
    private static final CohortRules RULES = Cases.rules(FormatsTest.ANALYSIS);
    private static final List<String> EXPECTED = numbers(Cases.build(CLEAN.getBytes(UTF_8), RULES));

    private static String rowNames(String header, String separator) {
        List<String> lines = CLEAN.replace(",", separator).lines().toList();
        return IntStream.range(0, lines.size())
                .mapToObj(i -> (i == 0 ? header : "\"" + i + "\"" + separator) + lines.get(i))
                .collect(Collectors.joining("\n"));
    }

    private static double outcome(String first, String second, String separator, String... overrides) {
        String rows = (Cases.HEADER + " / 1,0,1,a,0,%s / 1,1,1,a,0,%s")
                .replace(",", separator)
                .formatted(first, second);
        return Cases.build(rows, Cases.LONG, overrides)
                .cohort()
                .wave(0)
                .outcome()
                .values()[0];
    }

    static Stream<Named<String>> spellings() {
        String header = CLEAN.substring(0, CLEAN.indexOf('\n') + 1);
        return Stream.of(
                Named.of("Excel's escaped returns", CLEAN.replaceFirst(",male,", ",male_x000D_,")),
                Named.of("tabs", CLEAN.replace(',', '\t')),
                Named.of("pipes", CLEAN.replace(',', '|')),
                Named.of(
                        "semicolons and decimal commas", CLEAN.replace(',', ';').replace('.', ',')),
                Named.of("quoted decimal commas", CLEAN.replaceAll("(-?\\d+)\\.(\\d+)", "\"$1,$2\"")),
                Named.of("thousands", CLEAN.replaceAll(",(\\d)(\\d{3}\\.\\d+)", ",\"$1,$2\"")),
                Named.of("CRLF", CLEAN.replace("\n", "\r\n")),
                Named.of("CR", CLEAN.replace('\n', '\r')),
                Named.of("title", "Study of \"memory\", 2020; id\n\nsep=,\n" + CLEAN),
                Named.of("empty rows", CLEAN.replace("\n1005,", "\n\n,,,,,,,,,\n  \n1005,")),
                Named.of("stray spaces", CLEAN.replace(",", " , ")),
                Named.of("spaces around quotes", CLEAN.replaceAll(",(male|female),", ", \"$1\" ,")),
                Named.of("upper-case header", header.toUpperCase(Locale.ROOT) + CLEAN.substring(header.length())),
                Named.of("header repeated", CLEAN.replace("\n1005,0", "\n" + header + "1005,0")),
                Named.of("trailing separators", CLEAN.replace("\n", ",\n")),
                Named.of("Stata's and R's missing marks", CLEAN.replace(",,,\n", ",.,NA,.a\n")),
                Named.of("write.csv", rowNames("\"\",", ",")),
                Named.of("write.table", rowNames("", " ")));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void everySpellingGivesTheCleanFilesNumbers(String text) {
        assertThat(numbers(Cases.build(text.getBytes(UTF_8), RULES))).isEqualTo(EXPECTED);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16BE,true",
        "UTF-16LE,false",
        "UTF-16BE,false",
        "UTF-32LE,true",
        "windows-1252,false"
    })
    void usualEncodingsAreRecognised(String encoding, boolean marked) {
        Intake intake = Cases.build(((marked ? "\uFEFF" : "") + CLEAN).getBytes(Charset.forName(encoding)), RULES);
        assertThat(intake.cohort().baseline().get(1).labels()).containsExactly("Malmö", "Umeå", "Växjö");
        assertThat(intake.warnings().toString().contains("file.encoding")).isEqualTo(encoding.startsWith("windows"));
    }

    @Test
    void anotherCodePageCanBeNamed() {
        byte[] file = CLEAN.replace("Umeå", "Омск").getBytes(Charset.forName("windows-1251"));
        assertThat(Cases.build(file, Cases.rules(FormatsTest.ANALYSIS, "file.encoding=cp1251"))
                        .cohort()
                        .baseline()
                        .get(1)
                        .labels())
                .contains("Омск");
    }

    @Test
    void aMarkThatCouldBeEitherIsSettledByOtherNumbersOrRefused() {
        assertThat(outcome("1,234", "2,5", ";")).isEqualTo(1.234);
        assertThat(outcome("1,234", "2.5", ";")).isEqualTo(1234);
        assertThat(outcome("1.234", "2,5", ";")).isEqualTo(1234);
        assertThat(outcome("1.234", "2", ",")).isEqualTo(1.234);
        assertThat(outcome("1.234", "2", ";", "file.decimal=comma")).isEqualTo(1234);
        assertThatThrownBy(() -> outcome("1.234", "2", ";"))
                .hasMessageContainingAll("line 2, person 1, wave 0, column y", "1.234 or 1234", "file.decimal");
        assertThatThrownBy(() -> outcome("1,234", "2", "\t")).hasMessageContaining("file.decimal");
        assertThatThrownBy(() -> outcome("1,5", "2.5", ";")).hasMessageContaining("does not fit the decimal");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\t", "|", " ", ","})
    void aThousandsPointIsNeverSilentlyADecimalPoint(String separator) {
        assertThatThrownBy(() -> outcome("1.043", "829", separator)).hasMessageContaining("file.decimal");
        assertThat(outcome("1.043", "829", separator, "file.decimal=comma")).isEqualTo(1043);
        assertThat(outcome("1.043", "999", separator)).isEqualTo(1.043);
        String rows = "id;wave;alive;x;z;y;unused / 1;0;1;a;0;1.043;%s / 1;1;1;a;0;1.250;1 / 1;2;1;a;0;2.117;1"
                .replace(";", separator);
        assertThatThrownBy(() -> Cases.build(rows.formatted("\"24,5\""), Cases.LONG))
                .hasMessageContaining("1.043 or 1043");
        assertThat(Cases.build(rows.formatted("24"), Cases.LONG).warnings().toString())
                .contains("file.decimal");
        assertThat(Cases.build(rows.formatted("24.5"), Cases.LONG).warnings().toString())
                .doesNotContain("file.decimal");
    }

    @Test
    void namesThatDifferOnlyInCaseAreDifferentColumns() {
        String rows = "id,wave,X,alive,z,y,x / 1,0,7,1,0,5,9";
        Table both = Cases.table(rows, Cases.rules(Cases.LONG, "columns.confounders=X"));
        assertThat(Stream.of("X", "alive", "z", "y", "x").flatMap(name -> FormatsTest.shown(both, name).stream()))
                .containsExactly("7", "1", "0", "5", "9");
        Table one = Cases.table(rows, Cases.rules(Cases.LONG));
        assertThat(Stream.of("alive", "y", "x").flatMap(name -> FormatsTest.shown(one, name).stream()))
                .containsExactly("1", "5", "9");
        Table update = Cases.table("id,wave,X / 1,1,8", Cases.rules(Cases.LONG, "columns.confounders=X"));
        assertThat(update.fields()).extracting(Field::name).containsExactly("id", "wave", "X");
    }

    @Test
    void strayQuotesLoseNoRowsAndRealNotesAddNone() {
        String rows = "id,wave,note,alive,x,z,y / 1,0,%s,1,a,0,5 / 1,1,,1,a,0,6 /  / 1,2,%s,1,a,0,7";
        Table ditto = Cases.table(rows.formatted('"', '"'), Cases.rules(Cases.LONG));
        assertThat(FormatsTest.shown(ditto, "y")).containsExactly("5", "6", "7");
        assertThat(FormatsTest.shown(ditto, "wave")).containsExactly("0", "1", "2");
        assertThat(ditto.lineOfRow()).containsExactly(2, 3, 5);
        assertThat(ditto.warnings().toString()).contains("The quote on line 2");
        Table notes = Cases.table(rows.formatted("\"tired,\ncold, and late\"", ""), Cases.rules(Cases.LONG));
        assertThat(FormatsTest.shown(notes, "y")).containsExactly("5", "6", "7");
        assertThat(notes.warnings()).isEmpty();
    }

    @Test
    void aPreviewFindsAHeaderWithBlankCells(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("f"), "A study\n,,id,sex,y\n0,1,1,female,2.5\n1,2,2,male,3\n");
        assertThat(Tables.preview(file, "f").fields()).extracting(Field::name).containsExactly("id", "sex", "y");
    }

    @Test
    void aDateThatCouldBeEitherIsRefusedUntilItsOrderIsGiven() {
        String yaml = "columns: {id: id, time: t, exposure: z, outcome: y}\nwaves: {at: [0, 30], window: 5}";
        String rows = "id,t,z,y / 1,01/02/2020,0,1 / 1,01/03/2020,0,1";
        assertThatThrownBy(() -> Cases.build(rows, yaml)).hasMessageContaining("file.dates");
        assertThat(Cases.courses(Cases.build(rows, yaml, "file.dates=dmy"))).containsExactly("ss");
        assertThat(Cases.courses(Cases.build(rows, yaml, "file.dates=mdy"))).containsExactly("sa");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2020-01-31",
                "2020/1/31",
                "31jan2020",
                "31-Jan-2020",
                "January 31, 2020",
                "2020-01-31T23:10:00Z",
                "31JAN2020:08:00:00"
            })
    void datesAreReadAsStatisticsProgramsWriteThem(String date) {
        assertThat(Dates.show(Dates.parse(date, Dates.Order.AUTO))).isEqualTo("2020-01-31");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            id,wave,alive,x,z,y / 1,0,1,a,0,5 / 1,1,1,a                                   | line 3: it has 4 cells, but the header has 6
            id,wave,alive,x,z,y / 1,0,1,a,0,5 / 1,1,1,a,0,5,5                             | line 3: it has 7 cells
            id,wave,alive,x,z,y,note / 1,0,1,a,0,5, / 1,1,1,a,0,5,"open / 2,0,1,a,0,5,    | line 3: a quote opens here and never closes
            id,wave,alive,x,z,y,Y,y / 1,0,1,a,0,5,5,5                                     | are both named "y"
            id,wave,alife,x,z,y / 1,0,1,a,0,5                                             | no column "alive". The nearest is "alife"
            id,wave,alive,x,z,y                                                           | a header but no rows
            id,wave,alive,x,z,y / 1,0,1,",0,5 / 1,1,1,",0,5                               | line 2: a column in use holds a stray quote
            id,wave,alive,x,z,y,a,b / 1,0,1,a,0,5,", / 1,1,1,a,0,5,,"                     | A quote on it runs on
            id,wave,alive,x,z,y / 1,0,1,a,#WERT!,5                                        | column z: "#WERT!" is a spreadsheet's error
            1,0,1,a,0,5 / 1,1,1,a,0,5                                                     | it has no header
            0010 1a05 / 0011 1a05 / 0020 1b07                                             | looks like a fixed-width file
            id  wave  alive  x  z  y / 1   0     1      a  0  5                           | aligned by spaces
            ASCII SPSS PORT FILE                                                          | an SPSS portable file
            <!DOCTYPE html><title>Sign in</title>                                         | a web page
            %PDF-1.7                                                                      | a PDF document
            """)
    void aFaultyFileIsRefusedWithItsCause(String rows, String message) {
        assertThatThrownBy(() -> Cases.build(rows, Cases.LONG))
                .isInstanceOf(DataException.class)
                .hasMessageContaining(message);
    }

    @Test
    void controlCharactersInACellCannotReachATerminal() {
        assertThatThrownBy(() -> outcome("\u001b[2J", "2", ","))
                .hasMessageContaining("\\u001b[2J")
                .hasMessageNotContaining("\u001b");
    }
}
