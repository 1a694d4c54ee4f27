package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.cohort.Cases.affected;
import static tauflow.cohort.Cases.courses;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.error.DataException;

class PoliciesTest {
    /** Person 1 is seen throughout. The rows given are those of others. */
    private static Intake with(String rows, String... overrides) {
        return Cases.build(
                Cases.HEADER + " / 1,0,1,a,0,5 / 1,1,1,a,0,6 / 1,2,1,a,0,7 / " + rows, Cases.LONG, overrides);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2,0,1,a,0,1 / 2,1,1,a,, / 2,2,1,a,1,3   | saa | return_after_miss    | seen again after a missed wave
            2,0,1,a,0,1 / 2,2,1,a,1,3               | saa | return_after_miss    | line 6, person 2, wave 2
            2,0,1,a,0,1 / 2,1,1,a,0, / 2,2,0,a,,    | sad | skipped_item         | line 6, person 2, wave 1, column y: missing
            2,0,1,a,0,1 / 2,1,1,a,1,2               | sE? | unknown_vital_status | vital status at wave 2 is unknown
            2,0,1,a,0,1 / 2,1,,a,, / 2,2,0,a,,      | s?d | unknown_vital_status | vital status at wave 1 is unknown
            2,0,1,,0,1 / 2,1,0,,,                   |     | missing_baseline     | column x: missing at baseline
            2,0,1,a,0, / 2,1,0,a,,                  |     | missing_baseline     | column y: missing at baseline
            2,0,1,a,1,1 / 2,1,0,a,,                 |     | exposed_at_baseline  | exposed at baseline
            """)
    void eachBreakHasASafeDefaultACountAWarningAndCanBeRefused(
            String rows, String course, String policy, String refusal) {
        Intake intake = with(rows);
        assertThat(courses(intake))
                .containsExactlyInAnyOrderElementsOf(course == null ? List.of("sss") : List.of("sss", course));
        assertThat(affected(intake, policy)).isEqualTo(1);
        assertThat(intake.warnings())
                .anyMatch(warning -> warning.startsWith("1 person") && warning.contains("policies." + policy));
        assertThat(intake.flow().read()).isEqualTo(2);
        assertThatThrownBy(() -> with(rows, "policies." + policy + "=refuse"))
                .isInstanceOf(DataException.class)
                .hasMessageContaining(refusal);
    }

    @Test
    void aRevertingExposureIsRefusedUnlessCarriedForward() {
        String rows = "2,0,1,a,0,1 / 2,1,1,a,1,2 / 2,2,1,a,0,3";
        assertThatThrownBy(() -> with(rows))
                .hasMessageContainingAll("line 7, person 2, wave 2, column z", "policies.exposure_reverts: ever");
        Intake ever = with(rows, "policies.exposure_reverts=ever");
        assertThat(courses(ever)).contains("sEE");
        assertThat(affected(ever, "exposure_reverts")).isEqualTo(1);
    }

    @Test
    void onlyEverFillsInABlankExposureAfterOnset() {
        String rows = "2,0,1,a,0,1 / 2,1,1,a,1,2 / 2,2,1,a,,3";
        assertThat(courses(with(rows))).contains("sEa");
        assertThat(courses(with(rows, "policies.exposure_reverts=ever"))).contains("sEE");
    }

    @Test
    void rowsThatStopAreAliveOrDeadOnlyWhenAsked() {
        assertThat(courses(with("2,0,1,a,0,1"))).contains("s??");
        assertThat(with("2,0,1,a,0,1").warnings())
                .anyMatch(warning -> warning.contains("too low") && warning.contains("unknown_vital_status: alive"));
        assertThat(courses(with("2,0,1,a,0,1", "policies.unknown_vital_status=alive")))
                .contains("saa");
        assertThat(courses(with("2,0,1,a,0,1", "policies.unknown_vital_status=dead")))
                .contains("sdd");
    }

    @Test
    void someoneAliveLaterWasAliveEarlierAndTheDeadStayDead() {
        assertThat(courses(with("2,0,1,a,0,1 / 2,2,1,a,, / 3,0,1,a,0,1 / 3,1,0,a,,")))
                .containsExactlyInAnyOrder("sss", "saa", "sdd");
    }

    @Test
    void aMissingBaselineCategoryCanBeALevelButAMissingNumberCannot() {
        Intake category = with("2,0,1,,0,1 / 3,0,1,b,0,1", "policies.missing_baseline=category");
        assertThat(category.cohort().baseline().get(0).labels()).containsExactly("a", "b", "(missing)");
        assertThat(category.cohort().baseline().get(0).values()).containsExactlyInAnyOrder(0, 1, 2);
        assertThat(affected(category, "missing_baseline")).isEqualTo(1);

        Intake number = Cases.build(
                Cases.HEADER + " / 1,0,1,50,0,1 / 1,1,1,50,0,1 / 2,0,1,60,0,1 / 3,0,1,70,0,1 / 4,0,1,,0,1",
                Cases.LONG,
                "policies.missing_baseline=category");
        assertThat(number.flow().exclusions())
                .containsExactly(new Flow.Exclusion("missing_baseline", "no x at wave 0", 1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2,0,1,a,0,1 / 2,1,0,a,, / 2,2,1,a,0,3 | line 7, person 2, wave 2, column y: seen, with "3", but dead at wave 1 (f, line 6)
            2,0,1,a,0,1 / 2,1,0,a,, / 2,2,1,a,,   | line 7, person 2, wave 2, column alive: alive, but dead at wave 1
            2,0,1,a,0,1 / 2,1,0,a,0,2             | line 6, person 2, wave 1, column y: seen
            2,0,0,a,0,1                           | line 5, person 2, wave 0, column y: seen
            1,1.0,1,a,0,6                         | line 5, person 1, wave 1.0: repeats f, line 3
            2,0,1,a,0,12 kg                       | line 5, person 2, wave 0, column y: "12 kg" is not a number
            2,0,1,a,0,Inf                         | "Inf" is not a number
            2,0,1,a,0,1 / 2,1,1,a,2,1             | line 6, person 2, wave 1, column z: "2" is not 0/1
            2,0,1,a,0,1 / 2,1,9,a,,               | line 6, person 2, wave 1, column alive: "9" is not 0/1
            2,0,1,7,0,1                           | column x: "a" is not a number
            2,0,1,a,0,1 / 3,0,1,7,0,1             | line 6, person 3, wave 0, column x: "7" is not text
            2,,1,a,0,1                            | line 5, person 2, column wave: the wave is missing
            ,0,1,a,0,1                            | line 5, column id: the id is missing
            """)
    void contradictionsAndBadCellsAreRefusedByPlace(String rows, String message) {
        assertThatThrownBy(() -> with(rows)).isInstanceOf(DataException.class).hasMessageContaining(message);
    }

    @Test
    void theFirstTwentyProblemsAreListedAtOnce() {
        String rows = IntStream.range(2, 32).mapToObj(id -> id + ",0,1,a,0,bad").collect(Collectors.joining(" / "));
        assertThatThrownBy(() -> with(rows))
                .hasMessageContainingAll("30 problems", "person 21,")
                .hasMessageNotContaining("person 22,");
    }

    @Test
    void exclusionsAddUpInTheOrderApplied() {
        Flow flow = with("2,1,1,a,0,1 / 3,0,1,b,1,1 / 4,0,1,,0,1 / 5,0,1,A,1,1", "filters.x=[a]")
                .flow();
        assertThat(flow.exclusions())
                .extracting(Flow.Exclusion::code)
                .containsExactly("not_seen_at_baseline", "filter_missing", "filter", "exposed_at_baseline");
        assertThat(flow.read()
                        - flow.exclusions().stream()
                                .mapToInt(Flow.Exclusion::people)
                                .sum())
                .isEqualTo(flow.people())
                .isEqualTo(1);
    }

    @Test
    void filterBoundsAreInclusiveAndAMistypedValueIsNoticed() {
        String rows = Cases.HEADER + " / 1,0,1,50,0,1 / 1,1,1,51,0,1 / 2,0,1,60,0,1 / 3,0,1,49.9,0,1 / 4,0,1,60.1,0,1";
        assertThat(Cases.build(rows, Cases.LONG, "filters.x={min: 50, max: 60}")
                        .cohort()
                        .baseline()
                        .get(0)
                        .values())
                .containsExactlyInAnyOrder(50, 60);
        assertThat(Cases.build(rows, Cases.LONG, "filters.x.not=[6]").warnings())
                .contains("filters.x lists \"6\", which column x never holds.");
        assertThatThrownBy(() -> Cases.build(rows, Cases.LONG, "filters.x.min=99"))
                .hasMessageContaining("Nobody is left");
    }

    @Test
    void nothingPublishedNamesAPersonOrTheirValues() {
        Intake intake = with("anna,0,1,secret,0,999 / anna,2,1,other,0,1 / bert,0,1,a,1,1");
        assertThat(intake.warnings()).hasSizeGreaterThan(3);
        assertThat(intake.warnings() + " " + intake.flow()).doesNotContain("anna", "bert", "secret", "holds 999");
    }
}
