package tauflow.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.cohort.Cases;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Table;

class SpreadsheetDatesTest {
    private static final CohortRules RULES =
            Cases.rules("{columns: {id: id, time: day, exposure: z, outcome: y}, waves: {at: [0, 30], window: 5}}");
    private static final List<LocalDate> DAYS = IntStream.range(0, 60)
            .mapToObj(i -> LocalDate.of(2020, 1, 1).plusDays(5L * i))
            .toList();

    private static String text(Object text) {
        return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
    }

    private static String styled(Object number) {
        return "<c s='1'><v>" + number + "</v></c>";
    }

    private static String date(LocalDate day) {
        return styled(day.toEpochDay() + 25_569);
    }

    /** A workbook with these cells as its column "day", in which style 1 has this format. */
    private static Table read(List<String> cells, int format, String formats) throws IOException {
        String rows = cells.stream()
                .map(cell -> "<row><c><v>1</v></c>" + cell + "</row>")
                .collect(Collectors.joining());
        return Cases.table(
                Packed.zip(Map.of(
                        "xl/workbook.xml",
                        "<workbook><sheets><sheet name='S' id='a'/></sheets></workbook>".getBytes(UTF_8),
                        "xl/_rels/workbook.xml.rels",
                        "<R><Relationship Id='a' Target='s.xml'/><Relationship Id='b' Type='/styles' Target='f.xml'/></R>"
                                .getBytes(UTF_8),
                        "xl/f.xml",
                        ("<styleSheet>" + formats + "<cellXfs><xf numFmtId='0'/><xf numFmtId='" + format
                                        + "'/></cellXfs></styleSheet>")
                                .getBytes(UTF_8),
                        "xl/s.xml",
                        ("<worksheet><row>" + text("id") + text("day") + "</row>" + rows + "</worksheet>")
                                .getBytes(UTF_8))),
                RULES);
    }

    /** The dates as a spreadsheet leaves them when it expects the other order. */
    private static List<String> opened(List<LocalDate> days, String pattern, Function<LocalDate, String> converted) {
        return days.stream()
                .map(day -> day.getDayOfMonth() > 12
                        ? text(DateTimeFormatter.ofPattern(pattern, Locale.ROOT).format(day))
                        : converted.apply(LocalDate.of(day.getYear(), day.getDayOfMonth(), day.getMonthValue())))
                .toList();
    }

    private static List<String> days(Table table) {
        return FormatsTest.shown(table, "day");
    }

    @ParameterizedTest
    @ValueSource(
            ints = {
                14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74,
                77, 81
            })
    void everyBuiltInFormatOfADateGivesOne(int format) throws IOException {
        assertThat(days(read(List.of(styled(43_845)), format, ""))).containsExactly("2020-01-15");
    }

    @ParameterizedTest
    @CsvSource({"2,43845", "20,43845", "32,43845", "37,43845", "46,43845", "75,43845", "34,0.5", "55,0.5"})
    void numbersAndTimesOfDayDoNot(int format, String value) throws IOException {
        assertThat(days(read(List.of(styled(value)), format, ""))).containsExactly(value);
    }

    @ParameterizedTest
    @CsvSource({"0.00,43845", "mmm,2020-01-15"})
    void aWorkbooksOwnFormatOutranksTheBuiltInOne(String code, String value) throws IOException {
        assertThat(days(read(List.of(styled(43_845)), 71, "<numFmt numFmtId='71' formatCode='" + code + "'/>")))
                .containsExactly(value);
    }

    @ParameterizedTest
    @CsvSource({"dd/MM/yyyy,true", "M/d/yyyy,true", "dd.MM.yyyy,false"})
    void swappedDaysAndMonthsAreRestoredEvenAfterAnExport(String pattern, boolean asCells) throws IOException {
        Table table = read(opened(DAYS, pattern, day -> asCells ? date(day) : text(day)), 14, "");
        assertThat(days(table)).isEqualTo(DAYS.stream().map(LocalDate::toString).toList());
        assertThat(table.warnings()).singleElement().asString().contains("In day,", "swapped back");
    }

    @Test
    void tooFewToTellOrAllOnTheFirstOfAMonthAreLeftWithAWarning() throws IOException {
        Table few = read(List.of(date(LocalDate.of(2020, 3, 2)), text("13/02/2020")), 14, "");
        assertThat(days(few)).containsExactly("2020-03-02", "2020-02-13");
        assertThat(few.warnings()).singleElement().asString().contains("read as they stand");
        List<LocalDate> rounded = DAYS.stream()
                .map(day -> day.getDayOfMonth() > 12 ? day : day.withDayOfMonth(1))
                .toList();
        List<String> cells = rounded.stream()
                .map(day -> day.getDayOfMonth() == 1
                        ? date(day)
                        : text(DateTimeFormatter.ofPattern("dd/MM/yyyy", Locale.ROOT)
                                .format(day)))
                .toList();
        assertThat(days(read(cells, 14, "")))
                .isEqualTo(rounded.stream().map(LocalDate::toString).toList());
    }

    @Test
    void aMixtureThatWasReadRightlyIsLeftAlone() throws IOException {
        Table table = read(
                Stream.concat(DAYS.stream().map(SpreadsheetDatesTest::date), Stream.of(text("13/02/2020")))
                        .toList(),
                14,
                "");
        assertThat(days(table)).startsWith("2020-01-01", "2020-01-06").endsWith("2020-02-13");
        assertThat(table.warnings()).isEmpty();
    }
}
