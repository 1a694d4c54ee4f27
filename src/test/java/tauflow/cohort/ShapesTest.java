package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.cohort.Cases.build;
import static tauflow.cohort.Cases.courses;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.error.DataException;

class ShapesTest {
    private static final String WIDE = """
            columns: {id: id, status: r{wave}st, confounders: [], exposure: r{wave}z, outcome: r{wave}y}
            codes: {seen: [1], alive_unseen: [4], dead: [5, 6], unknown: [7, 9], not_enrolled: [0], exposed: [7]}
            """;
    private static final String VISITS = """
            columns: {id: id, time: t, death_time: end, died: died, exposure: z, outcome: y}
            waves: {at: [0, 100, 200], window: 20}
            """;

    @ParameterizedTest
    @CsvSource({
        "0,1,2",
        "1,2,3",
        "1998,2000,2002",
        "w8,w9,w10",
        "Wave 1,Wave 2,Wave 3",
        "2019-03-01,2020-04-01,2021-02-01"
    })
    void wavesAreOrderedHoweverTheyAreNumbered(String a, String b, String c) {
        String rows = Cases.HEADER + " / 1,%3$s,1,a,1,7 / 1,%1$s,1,a,0,5 / 1,%2$s,1,a,0,6".formatted(a, b, c);
        Intake intake = build(rows, Cases.LONG);
        assertThat(intake.cohort().waves())
                .extracting(wave -> wave.outcome().values()[0])
                .containsExactly(5.0, 6.0, 7.0);
        assertThat(intake.warnings()).isEmpty();
    }

    @Test
    void namedWavesMustBeListed() {
        String rows = Cases.HEADER + " / 1,post,1,a,1,7 / 1,pre,1,a,0,5";
        assertThatThrownBy(() -> build(rows, Cases.LONG)).hasMessageContaining("waves.use");
        assertThat(courses(build(rows, Cases.LONG, "waves.use=[pre, post]"))).containsExactly("sE");
    }

    @Test
    void aDeathAtAWaveThatIsLeftOutStillCounts() {
        String rows = Cases.HEADER + " / 1,1,1,a,0,5 / 1,2,0,a,, / 2,1,1,a,0,5 / 2,3,1,a,0,5";
        assertThat(courses(build(rows, Cases.LONG, "waves.use=[1, 3]"))).containsExactly("ss", "sd");
    }

    @Test
    void aStrayWaveNumberDrawsAWarning() {
        assertThat(build(Cases.HEADER + " / 1,0,1,a,0,5 / 1,1,1,a,0,5 / 1,22,1,a,0,5", Cases.LONG)
                        .warnings())
                .anyMatch(warning -> warning.contains("not evenly spaced"));
    }

    @Test
    void statusCodesAndTemplatesReadAWideFile() {
        Intake intake = build("""
                id,R10ST,r10z,r10y,r1st,r1z,r1y,r2st,r2z,r2y,r1yy
                1,1,7,30,1,1,10,1,1,20,99
                2,6,,,1,1,10,5,,,99
                3,9,,,1,1,10,4,1,20,99
                4,4,,,1,1,10,7,,,99
                5,1,1,30,0,,,1,1,20,99
                """, WIDE);
        assertThat(courses(intake)).containsExactly("ssE", "saa", "sa?", "sdd");
        assertThat(intake.cohort().waves())
                .extracting(wave -> wave.outcome().values()[0])
                .containsExactly(10.0, 20.0, 30.0);
        assertThat(intake.flow().exclusions()).extracting(Flow.Exclusion::code).containsExactly("not_enrolled");
        assertThat(intake.warnings()).anyMatch(warning -> warning.contains("The code decides"));
    }

    @Test
    void aWideFileNeedsEveryColumnOfTheWavesInUse() {
        String rows = "id,r1st,r1z,r1y,r2st,r2z,r2y,r3st / 1,1,1,5,1,7,6,1";
        assertThatThrownBy(() -> build(rows, WIDE))
                .hasMessageContainingAll("wave 3 has no column \"r3y\"", "waves.use");
        assertThat(courses(build(rows, WIDE, "waves.use=[1, 2]"))).containsExactly("sE");
        assertThatThrownBy(() -> build(rows + " / 2,1,1,5,3,,,1", WIDE, "waves.use=[1, 2]"))
                .hasMessageContaining("line 3, person 2, wave 2, column r2st: \"3\" is not listed");
    }

    @Test
    void aWaveTakesTheNearestVisitInItsWindowAndTheEarlierOfTwo() {
        Intake intake = build(
                "id,t,end,died,z,y / 1,0,300,0,0,1 / 1,85,300,0,0,2 / 1,104,300,0,0,3 / 1,220,300,0,0,5 / 1,180,300,0,0,4",
                VISITS);
        assertThat(intake.cohort().waves())
                .extracting(wave -> wave.outcome().values()[0])
                .containsExactly(1.0, 3.0, 4.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,0,95,1,0,1 / 1,90,95,1,0,2                      | ssd
            1,0,100,1,0,1                                     | sdd
            1,0,101,1,0,1                                     | sad
            1,0,150,0,0,1                                     | sa?
            1,0,300,0,0,1 / 1,121,300,0,0,1                   | saa
            1,0,10,0,0,1 / 1,100,150,1,0,1                    | ssd
            1,0,300,0,0,1 / 1,,300,0,, / 1,100,300,0,0,1      | ssa
            1,0,300,0,0,1 / 1,50,300,0,1, / 1,100,300,0,0,1   | sEa
            """)
    void timesOfDeathGiveVitalStatus(String rows, String course) {
        assertThat(courses(build("id,t,end,died,z,y / " + rows, VISITS, "policies.exposure_reverts=ever")))
                .containsExactly(course);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,0,95,1,0,1 / 1,96,95,1,0,2      | seen after their time of death
            1,0,,1,0,1                        | the time of death or of entry is missing
            1,0,150,1,0,1 / 1,100,160,1,0,1   | two times of death
            1,0,150,2,0,1                     | codes.died
            1,0,2020-01-01,1,0,1              | all numbers or all dates
            1,43777,50000,0,0,1               | waves.from: first_visit
            """)
    void impossibleTimesAreRefused(String rows, String message) {
        assertThatThrownBy(() -> build("id,t,end,died,z,y / " + rows, VISITS))
                .isInstanceOf(DataException.class)
                .hasMessageContaining(message);
    }

    @Test
    void deathTimesOnAnotherScaleDrawAWarning() {
        assertThat(build("id,t,end,died,z,y / 1,0,43861,1,0,1", VISITS).warnings())
                .anyMatch(warning -> warning.contains("same scale"));
    }

    @Test
    void datesCountFromEachPersonsFirstVisit() {
        String rows = "id,t,end,died,z,y / 1,13/01/2020,01/06/2020,1,0,1 / 1,22/04/2020,01/06/2020,1,1,2";
        assertThat(courses(build(rows, VISITS))).containsExactly("sEd");
        assertThat(courses(build(rows, VISITS, "waves.at=[2020-01-01, 2020-03-01, 2020-05-01]")))
                .containsExactly("saa");
    }

    @Test
    void aWindowsEdgeIsNotLostToRounding() {
        String rows = "id,t,end,died,z,y / 1,50.3,60,0,0,1 / 1,51.6,60,0,0,2";
        assertThat(courses(build(rows, VISITS, "waves={at: [0, 1], window: 0.3, from: first_visit}")))
                .containsExactly("ss");
    }

    @Test
    void numberedWavesTakeADateOfDeathThroughTheirNominalDates() {
        String yaml =
                "columns: {id: id, wave: w, death_time: dod, exposure: z, outcome: y}\nwaves: {at: [2000-07-01, 2002-07-01]}";
        String header = "id,w,dod,z,y / ";
        Intake intake = build(header + "1,1,2002-06-01,0,1 / 1,2,2002-06-01,0,1 / 2,1,2002-06-01,0,1 / 3,1,,0,1", yaml);
        assertThat(courses(intake)).containsExactly("ss", "sa", "sd");
        assertThat(intake.warnings()).anyMatch(warning -> warning.contains("only if every death is recorded"));
        assertThatThrownBy(() -> build(header + "1,1,2000-09-01,0,1 / 1,2,2000-09-01,0,1", yaml))
                .hasMessageContaining("seen after their time of death");
    }

    @Test
    void aDeadFlagIsTheReverseOfAnAliveFlagAndNoFlagMeansNoDeaths() {
        String rows = "id,w,d,z,y / 1,0,no,0,1 / 1,1,yes,,";
        String yaml = "columns: {id: id, wave: w, exposure: z, outcome: y}";
        assertThat(courses(build(rows, yaml, "columns.dead=d"))).containsExactly("sd");
        assertThat(courses(build(rows, yaml))).containsExactly("sa");
        assertThat(build(rows, yaml).warnings()).anyMatch(warning -> warning.contains("nobody dies"));
    }

    @Test
    void visitTimesGivenAsWavesAreRefusedByTheLimit() {
        String rows = IntStream.range(0, 101)
                .mapToObj(day -> " / 1," + day + ",1,a,0,1")
                .collect(Collectors.joining());
        assertThatThrownBy(() -> build(Cases.HEADER + rows, Cases.LONG))
                .hasMessageContainingAll("limit of 100 waves", "columns.time");
    }
}
