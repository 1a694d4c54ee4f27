package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverlappingSpellsTest {
    private static final String SPELLS = """
            columns: {id: id, time: start, death_time: stop, died: dead, exposure: z}
            waves: {at: [0, 10, 20, 30], window: 0, carry_forward: true}
            estimand: {exposure_acts: next_wave}
            regimes: {always: 1, never: 0}
            """;

    private static Intake build(String rows) {
        return Cases.build("id,start,stop,dead,z / 9,0,25,1,0 / " + rows, SPELLS);
    }

    @Test
    void aWaveTakesTheLastToStartOfTheRowsThatItFallsIn() {
        Intake intake = build("1,0,15,0,0 / 1,5,40,0,1 / 2,0,40,0,0 / 2,8,12,0,1 / 2,14,16,0,1");
        assertThat(Cases.courses(intake)).containsExactlyInAnyOrder("sssd", "sEEE", "sEss");
        assertThat(intake.warnings())
                .anyMatch(
                        warning -> warning.startsWith(
                                "Spells overlap for 2 people: 3 rows start before an earlier row ends, and 2 person-waves fall"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,0,15,0,0 / 1,15,40,0,1", "1,0,,0,0 / 1,15,40,0,1", "1,0,40,0,0 / 1,15,40,0,1"})
    void rowsThatMeetOrRepeatTheEndOfFollowUpDoNotOverlap(String rows) {
        assertThat(Cases.courses(build(rows))).contains("ssEE");
        assertThat(build(rows).warnings()).noneMatch(warning -> warning.contains("overlap"));
    }

    @Test
    void aRowThatEndsBeforeItStartsDrawsAWarning() {
        assertThat(build("1,0,15,0,0 / 1,15,10,0,1").warnings())
                .anyMatch(warning -> warning.startsWith("In 1 row, the end in column stop is before"));
    }
}
