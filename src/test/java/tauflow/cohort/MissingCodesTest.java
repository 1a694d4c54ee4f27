package tauflow.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.input.frame.FrameReader;

/** Values that look missing and are not, and the reverse. */
class MissingCodesTest {
    private static final String WIDE = "columns: {id: id, baseline: [x], exposure: z, outcome: [y0, y1]}";

    /** Six people for each value of x. */
    private static Intake withBaseline(String values, String... overrides) {
        String[] x = values.split(" ", -1);
        return Cases.build(
                Cases.people("id,x,z,y0,y1", 6 * x.length, i -> "#," + x[i % x.length] + "," + i % 2 + ",#.5,#.25"),
                WIDE,
                overrides);
    }

    private static List<String> about(Intake intake) {
        return intake.warnings().stream()
                .filter(warning -> warning.contains("olumn x hold"))
                .toList();
    }

    private static Intake fromR(String kind, String values, String... overrides) {
        String[] x = values.split(" ", -1);
        String frame = IntStream.range(0, x.length)
                .mapToObj(i -> "[%d,%s,%d,1.5,%d]".formatted(i, x[i].equals("_") ? "null" : '"' + x[i] + '"', i % 2, i))
                .collect(Collectors.joining(
                        "\n",
                        x.length
                                + Stream.of("id", "x", "z", "y0", "y1")
                                        .map(name ->
                                                "[\"%s\",\"%s\",[]]".formatted(name, name.equals("x") ? kind : "value"))
                                        .collect(Collectors.joining(",", "\n[", "]\n")),
                        ""));
        CohortRules rules = Cases.rules(WIDE, overrides);
        return CohortBuilder.build(FrameReader.read(frame.getBytes(UTF_8), rules), rules);
    }

    @ParameterizedTest
    @CsvSource({"EU APAC NA,NA", "present other null,null", "Lampang Phrae Nan,Nan"})
    void aLevelThatLooksMissingDrawsAWarningUntilItIsListedEitherWay(String values, String word) {
        assertThat(withBaseline(values).flow().people()).isEqualTo(12);
        assertThat(about(withBaseline(values))).singleElement().asString().contains("the text " + word, "not_missing");
        Intake kept = withBaseline(values, "not_missing={\"x\": [\"" + word + "\"]}");
        assertThat(kept.flow().people()).isEqualTo(18);
        assertThat(kept.cohort().baseline().get(0).labels()).contains(word).hasSize(3);
        assertThat(about(kept)).isEmpty();
        assertThat(about(withBaseline(values, "missing.x=['" + word + "']"))).isEmpty();
    }

    @Test
    void naIsPlainlyMissingAmongNumbersOrFlagsOrWhereTheFileUsesItSo() {
        assertThat(about(withBaseline("1.5 2 NA"))).isEmpty();
        assertThat(about(withBaseline("yes no NA"))).isEmpty();
        String rows = "id,x,z,y0,y1 / 1,%s,0,1,2 / 2,NA,1,1,NA / 3,low,1,2,4 / 4,low,0,2,5";
        assertThat(about(Cases.build(rows.formatted("high"), WIDE))).isEmpty();
        assertThat(about(Cases.build(rows.formatted("EU"), WIDE))).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "factor,EU APAC NA _,3",
        "value,EU APAC NA _,3",
        "factor,a b null N/A,4",
        "value,a b null N/A,2",
        "value,1 2 3 NA,3",
        "factor,yes no NA yes,3"
    })
    void aDataFrameHasItsOwnMissingValue(String kind, String values, int people) {
        assertThat(fromR(kind, values).flow().people()).isEqualTo(people);
    }

    @Test
    void itsTextMayStillBeListedAsMissingButNotAsBoth() {
        assertThat(fromR("factor", "EU APAC NA EU", "missing.x=NA").flow().people())
                .isEqualTo(3);
        assertThatThrownBy(() -> Cases.rules(WIDE, "missing.x=NA", "not_missing.x=NA"))
                .hasMessageContaining("keep it in one");
        assertThatThrownBy(() -> Cases.rules(WIDE, "not_missing.w=NA")).hasMessageContaining("not a column in use");
    }

    @ParameterizedTest
    @CsvSource({
        "0 1 2 3 4 5 6 -12 -15,-12 -15",
        "0 5 10 15 -15,-15",
        "0 20 40 60 80 100 -10,-10",
        "20.5 24.1 31.7 -13.0,-13",
        "0 1 -200,-200",
        "0 1 2 3 4 5 -1 -3 -4 -10,-1 -10 -3 -4",
        "-1.5 -0.2 0.4 1.1 -15,-15"
    })
    void anyNegativeWholeNumberThatStandsApartDrawsAWarning(String values, String codes) {
        assertThat(about(withBaseline(values)).stream().map(warning -> warning.split(" ", -1)[3]))
                .containsExactly(codes.split(" ", -1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-10 -5 0 5 10",
                "-20 -10 0 10 20 30",
                "-14 -12 -11 -10 -9 -8 -7 -6 -5 -4 -3 -2 -1 0 1 2 3 4 5 6 10 12 20",
                "-12 -10.5 -4.2 0.3 6 14"
            })
    void negativeValuesOfTheScaleDrawNone(String values) {
        assertThat(about(withBaseline(values))).isEmpty();
    }

    @Test
    void aCodeIsQuotedOnlyIfFivePeopleHoldItHoweverManyCellsDo() {
        String rows = Cases.people(
                "id,wave,x,z,y",
                20,
                i -> IntStream.range(0, 4)
                        .mapToObj(wave -> "#,%d,%d,%d,%d"
                                .formatted(wave, i <= 2 ? -9 : i == 3 ? -8 : i, wave > i % 5 ? 1 : 0, i + wave))
                        .collect(Collectors.joining(" / ")));
        assertThat(about(Cases.build(rows, "columns: {id: id, wave: wave, confounders: [x], exposure: z, outcome: y}")))
                .singleElement()
                .asString()
                .contains("holds a value like -9, 999 or \"refused\" in 12 cells");
    }

    @Test
    void aCellThatServesSeveralWavesCountsOnce() {
        String rows = Cases.people(
                "id,start,stop,dead,x,z",
                20,
                i -> "#,0,%d,%d,%d,%d".formatted(20 + i, i % 2, i <= 6 ? 999 : i, i % 3 / 2));
        String spells = "{columns: {id: id, time: start, death_time: stop, died: dead, confounders: [x], exposure: z},"
                + " waves: {at: [0, 10, 20, 30], window: 0, carry_forward: true}}";
        assertThat(about(Cases.build(rows, spells))).singleElement().asString().contains("holds 999 in 6 cells");
    }
}
