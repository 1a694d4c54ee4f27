package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.cohort.Cases.HEADER;
import static tauflow.cohort.Cases.LONG;
import static tauflow.cohort.Cases.affected;
import static tauflow.cohort.Cases.build;
import static tauflow.cohort.Cases.courses;
import static tauflow.cohort.Cases.people;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.cohort.merge.TableMerge;
import tauflow.error.DataException;

/** Ordinary files that would give a wrong answer, or lose data, without a word. */
class MisleadingDataTest {
    private static final String PLAIN = people(HEADER, 12, id -> "#,0,1,a,0,# / #,1,1,a," + id % 2 + ",20");
    private static final String WIDE = "columns: {id: id, baseline: [x], exposure: z{wave}, outcome: wt{wave}}";

    @Test
    void aThirdArmIsListedAndARareValueIsNotQuoted() {
        Intake intake = build(
                people(
                        HEADER,
                        21,
                        id -> "#,0,1,a,none,1 / #,1,1,a,"
                                + (id == 21 ? "as for Mrs Ek" : id > 14 ? "fibrate" : id > 8 ? "Statin" : "none")
                                + ",2"),
                LONG,
                "codes.exposed=statin");
        assertThat(intake.flow().exposure())
                .isEqualTo(new Flow.ExposureValues(
                        "Statin",
                        "none, fibrate or 1 other value",
                        List.of(new Flow.ValueCount("Statin", 6)),
                        List.of(
                                new Flow.ValueCount("none", 29),
                                new Flow.ValueCount("fibrate", 6),
                                new Flow.ValueCount("1 other value", 1))));
        assertThat(intake.warnings())
                .singleElement()
                .asString()
                .contains("fibrate (6", "codes.unexposed")
                .doesNotContain("Ek");
    }

    @Test
    void theExposedValueIsNamedWhenItIsZero() {
        Flow.ExposureValues values = build(
                        people(HEADER, 12, id -> "#,0,1,a,1,1 / #,1,1,a," + id % 2 + ",2"), LONG, "codes.exposed=0")
                .flow()
                .exposure();
        assertThat(List.of(values.exposedAs(), values.unexposedAs())).containsExactly("0", "1");
    }

    @Test
    void aRowOfTotalsIsRefusedByItsLineInAFileAndInAnUpdate() {
        assertThatThrownBy(() -> build(PLAIN + " / Total,12,24,,6,318", LONG))
                .hasMessageContainingAll("line 26", "wave 12", "row of totals");
        assertThatThrownBy(() -> build(
                        people("id,x,z0,z1,wt0,wt1", 4, id -> "#,1,0,1,5,6") + " / Grand Total,4,0,4,20,24",
                        WIDE,
                        "codes.exposed=1"))
                .hasMessageContainingAll("line 6", "row of totals");
        CohortRules rules = Cases.rules(LONG);
        Table merged = TableMerge.merge(
                Cases.table(PLAIN, rules),
                Cases.table(HEADER + " / 1,2,1,a,1,3 / 2,2,1,a,0,4 / Sum,4,2,,1,7", rules),
                rules);
        assertThatThrownBy(() -> CohortBuilder.build(merged, rules)).hasMessageContainingAll("line 4", "wave 4");
    }

    @Test
    void anOutcomeThatNeverChangesIsRefused() {
        assertThatThrownBy(() -> build(
                        people(HEADER, 12, id -> "#,0,1,a,0," + id % 3 + " / #,1,1,a," + id % 2 + "," + id % 3), LONG))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll("y never changes", "zero by construction");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void deathAsTheOutcomeIsRefusedWithLinesThatAskItProperly(int dead) {
        String rows = people(
                        "id,wave,z,y",
                        30,
                        id -> "#,0,0,A / #,1," + id % 2
                                + (id <= 10 ? ",D" : ",A / #,2," + id % 2 + (id <= 14 ? ",D" : ",A")))
                .replace("D", String.valueOf(dead))
                .replace("A", String.valueOf(1 - dead));
        String yaml = "columns: {id: id, wave: wave, exposure: z, outcome: y}\n";
        assertThatThrownBy(() -> build(rows, yaml))
                .hasMessageContaining("y ends follow-up")
                .satisfies(refusal -> {
                    Intake asked = build(rows, yaml + offeredLines(refusal));
                    assertThat(asked.cohort().protocol().event()).isTrue();
                    assertThat(asked.flow().waves())
                            .extracting(Flow.WaveCount::events)
                            .containsExactly(0, 10, 14);
                    assertThat(asked.flow().waves())
                            .extracting(Flow.WaveCount::droppedOut)
                            .containsOnly(0);
                });
    }

    @Test
    void aRevertingExposureIsRefusedWithLinesThatKeepIt() {
        String rows = PLAIN + " / 1,2,1,a,0,3";
        assertThatThrownBy(() -> build(rows, LONG))
                .satisfies(refusal -> assertThat(courses(build(rows, LONG + "\n" + offeredLines(refusal))))
                        .contains("sEs"));
    }

    @Test
    void anExposureNotYetAskedAtBaselineHasASetting() {
        String rows = "id,wave,alive,x,z,y / 1,0,1,a,,1 / 1,1,1,a,1,2 / 2,0,1,a,,1 / 2,1,1,a,0,3";
        String setting = "policies.exposure_blank_at_baseline";
        assertThatThrownBy(() -> build(rows, LONG)).hasMessageContaining(setting + ": unexposed");
        assertThat(courses(build(rows, LONG, setting + "=unexposed"))).containsExactly("ss", "sE");
        String wide = "id,x,z1,wt0,wt1 / 1,a,1,1,2 / 2,a,0,1,3";
        assertThatThrownBy(() -> build(wide, WIDE)).hasMessageContaining(setting);
        assertThat(courses(build(wide, WIDE, setting + "=unexposed"))).containsExactly("ss", "sE");
    }

    @Test
    void blanksAndUnusedWavesAreCountedByColumnAndEachPersonOnce() {
        Intake intake = build(
                "id,wave,w,z,y / 1,0,1,0,1 / 1,1,1,1,2 / 1,2,1,1,3 / 2,0,1,0,1 / 2,1,,0,2 / 2,2,1,0,3"
                        + " / 3,0,1,0,1 / 3,2,1,0, / 4,0,,0,1 / 4,1,1,0,2 / 4,2,,0,3",
                "columns: {id: id, wave: wave, confounders: w, exposure: z, outcome: y}");
        assertThat(Stream.of("skipped_item", "return_after_miss", "missing_baseline")
                        .map(policy -> affected(intake, policy)))
                .containsExactly(1, 1, 1);
        assertThat(intake.flow().blanks())
                .containsExactly(new Flow.Blanks("w", List.of(1, 1, 1)), new Flow.Blanks("y", List.of(0, 0, 1)));
        assertThat(intake.flow().personWaves())
                .isEqualTo(new Flow.PersonWaves(
                        11,
                        5,
                        List.of(
                                new Flow.Unused("missing_baseline", "w blank at wave 0", 3),
                                new Flow.Unused("skipped_item", "w blank at this wave or an earlier one", 2),
                                new Flow.Unused("return_after_miss", "after a missed wave", 1))));
        assertThat(intake.warnings())
                .anyMatch(warning -> warning.startsWith("6 person-waves of the 11 attended (55%)"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            codes.exposed=[1, 7]                   | codes.exposed
            codes={exposed: 1, unexposed: [0, 7]}  | codes.unexposed
            missing.y=[77]                         | missing.y
            filters.x=[a, 7]                       | filters.x
            """)
    void aListedCodeThatMatchesNothingWarns(String override, String setting) {
        assertThat(build(PLAIN, LONG, override).warnings())
                .singleElement()
                .asString()
                .startsWith(setting + " lists \"7")
                .endsWith("never holds.");
    }

    @Test
    void soDoesAStatusCode() {
        assertThat(build(PLAIN, LONG.replace("alive: alive", "status: alive"), "codes={seen: 1, dead: 5}")
                        .warnings())
                .containsExactly("codes.dead lists \"5\", which column alive never holds.");
    }

    @Test
    void thousandsOfUnmatchedCodesGiveOneShortWarning() {
        String codes = IntStream.range(0, 15_000).mapToObj(code -> "c" + code).collect(Collectors.joining(", "));
        Intake intake = build(PLAIN + " / 99,0,1,b,0,1", LONG, "filters.x=[a, " + codes + "]");
        assertThat(intake.warnings())
                .singleElement()
                .asString()
                .contains("14,995 more")
                .hasSizeLessThan(200);
        assertThat(intake.flow().exclusions().get(0).reason()).hasSizeLessThan(200);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            filters.x=b        | Widen that filter
            codes.exposed=0    | regimes:
            missing.x=a        | Fill that column in
            """)
    void anEmptyCohortIsRefusedWithARemedy(String override, String remedy) {
        assertThatThrownBy(() -> build(PLAIN, LONG, override)).hasMessageContainingAll("Nobody is left", remedy);
    }

    @Test
    void templatesHaveReadableNamesThatStayDistinct() {
        assertThat(Stream.of("wt{wave}", "r{wave}memory", "bmi_w{wave}", "s{wave}ill", "age")
                        .map(Template::readable))
                .containsExactly("wt", "memory", "bmi", "s_ill", "age");
        Roles roles = Cases.rules(
                        "columns: {id: id, confounders: [w{wave}ill], exposure: r{wave}ill, outcome: wt{wave}}")
                .columns();
        assertThat(roles.items().stream().map(roles::label)).containsExactly("w*ill", "r*ill", "wt");
    }

    private static String offeredLines(Throwable refusal) {
        return String.valueOf(refusal.getMessage())
                .lines()
                .filter(line -> line.startsWith("  "))
                .map(line -> line.substring(2))
                .collect(Collectors.joining("\n"));
    }
}
