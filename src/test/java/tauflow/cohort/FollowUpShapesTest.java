package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.cohort.Cases.build;
import static tauflow.cohort.Cases.people;

import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.error.DataException;

/** Files whose flags, times or first wave would give a confident answer to another question. */
class FollowUpShapesTest {
    private static final String REGIMES = "\nregimes: {always: 1, never: 0}";

    @ParameterizedTest
    @CsvSource({
        "'outcome: f', event, interval, in the first interval",
        "'outcome: f', event, wave, before the study",
        "'dead: f', auto, interval, in the first interval",
        "'dead: f', auto, wave, before the study"
    })
    void aFinalStatusCopiedToEveryRowIsRefused(String role, String type, String rows, String consequence) {
        String table =
                people("id,wave,z,f", 40, id -> "#,0,0,F / #,1,1,F / #,2,0,F".replace("F", id <= 12 ? "1" : "0"));

        assertThatThrownBy(() -> build(
                        table,
                        "columns: {id: id, wave: wave, exposure: z, " + role + "}" + REGIMES,
                        "model.outcome_type=" + type,
                        "file.rows=" + rows))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll("Column f never changes", "12 people", consequence);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "8, 0"})
    void aFlagThatIsCarriedOnAfterRealEventsIsWarnedOfOnlyIfHardlyAnyComeLater(int later, int warnings) {
        Intake intake = build(
                people(
                        "id,wave,z,f",
                        40,
                        id -> "#,0,0," + (id <= 12 ? 1 : 0) + " / #,1,1," + (id <= 12 + later ? 1 : 0)),
                "columns: {id: id, wave: wave, exposure: z, outcome: f}" + REGIMES,
                "model.outcome_type=event",
                "file.rows=interval");

        assertThat(containing(intake, "Column f hardly ever changes")).hasSize(warnings);
        assertThat(intake.flow().waves().get(2).events()).isEqualTo(12 + later);
    }

    @Test
    void deathsAreFollowedToTimesThatHaveNoRowsJustAsInAFileOfVisits() {
        IntFunction<String> rows =
                id -> id % 4 == 0 ? "#,1,0,0,25,1 / #,2,10,1,25,1" : "#,1,0,0,30,0 / #,2,10," + id % 2 + ",30,0";
        String table = people("id,exam,day,z,end,died", 40, rows);
        String columns = "columns: {id: id, exposure: z, death_time: end, died: died, ";
        Intake numbered = build(table, columns + "wave: exam}\nwaves: {at: [0, 10, 20, 30]}" + REGIMES);
        Intake visits = build(table, columns + "time: day}\nwaves: {at: [0, 10, 20, 30], window: 0}" + REGIMES);
        Intake further = build(table, columns + "wave: exam}\nwaves: {at: [0, 10, 20, 30, 40]}" + REGIMES);

        assertThat(Cases.lives(numbered)).isEqualTo(Cases.lives(visits));
        assertThat(numbered.cohort().times())
                .usingRecursiveComparison()
                .isEqualTo(visits.cohort().times());
        assertThat(numbered.flow().waves().get(3).dead()).isEqualTo(10);
        assertThat(further.cohort().lastWave()).isEqualTo(3);
        assertThat(containing(further, "Follow-up goes on to 30")).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "'death_time: end', '', 10, 0",
        "'death_time: end, died: f', 30, 10, 0",
        "'event_time: end, outcome: f', 30, 0, 10"
    })
    void aClosingRowWithNoVisitStillSaysHowFollowUpEnded(String roles, String censored, int dead, int events) {
        String table = people(
                "id,day,z,end,f",
                40,
                id -> id % 4 == 0
                        ? "#,0,0,, / #,10,1,, / #,,,15,1"
                        : "#,0,0,, / #,10," + id % 2 + ",, / #,20,0,, / #,,," + censored + ",0");
        Intake intake = build(
                table,
                "columns: {id: id, time: day, exposure: z, " + roles + "}\nwaves: {at: [0, 10, 20], window: 0}"
                        + REGIMES);

        assertThat(intake.flow().waves().get(2).dead()).isEqualTo(dead);
        assertThat(intake.flow().waves().get(2).events()).isEqualTo(events);
    }

    @Test
    void timesThatNoFollowUpIsKnownToReachAreWarnedOf() {
        String table = people("id,exam,z,y,death", 20, id -> "#,1,0,#, / #,2," + id % 2 + ",3,");
        for (String outcome : List.of("", ", outcome: y")) {
            Intake intake = build(
                    table,
                    "columns: {id: id, wave: exam, exposure: z, death_time: death" + outcome
                            + "}\nwaves: {at: [0, 10, 20]}" + REGIMES);

            assertThat(intake.cohort().lastWave()).isEqualTo(1);
            assertThat(containing(intake, "waves.at gives 3 times, but the data hold 2 waves"))
                    .hasSize(1);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'death_time: t, died: f', '[0, 1, 2, 3]', 1",
        "'event_time: t, outcome: f', '[0, 12, 24, 36]', 1",
        "'death_time: t, died: f', '[0, 12000, 24000]', 1",
        "'death_time: t, died: f', '[0, 365, 730]', 0",
        "'event_time: t, outcome: f', '[0, 600, 1200]', 0"
    })
    void timesInAnotherUnitThanTheWavesAreWarnedOf(String roles, String at, int warnings) {
        Intake intake = build(
                people(
                        "id,z,t,f",
                        100,
                        id -> "#," + id % 2 + "," + (id == 3 ? 1 : 10 * id) + "," + (id % 3 == 0 ? 1 : 0)),
                "columns: {id: id, exposure: z, " + roles + "}\nwaves: {at: " + at + "}");

        assertThat(containing(intake, "The units may differ")).hasSize(warnings);
    }

    @Test
    void aFirstExposureThatRegimesLeaveAloneIsWarnedOfWhereNoOutcomeMakesItABaseline() {
        String table = people("id,A1,A2,Y1,Y2", 20, id -> "#," + id % 2 + "," + id / 2 % 2 + ",#," + id % 7);
        String columns = "columns: {id: id, exposure: \"A{wave}\", outcome: Y2}" + REGIMES;

        assertThat(containing(build(table, columns), "A at wave 0, which the file calls 1,"))
                .singleElement()
                .asString()
                .contains("estimand.from: 0");
        for (String settled : List.of(
                "estimand.from=0", "estimand.from=1", "estimand.exposure_acts=next_wave", "columns.outcome=Y{wave}")) {
            assertThat(containing(build(table, columns, settled), "first exposure"))
                    .as(settled)
                    .isEmpty();
        }
    }

    @Test
    void aFirstWaveThatEndsInEventsAndDeathsIsSuggestedToBeAnInterval() {
        String table = people(
                "id,A1,D1,Y1,A2,D2,Y2",
                40,
                id -> id <= 4
                        ? "#,1,0,1,,,1"
                        : id <= 8 ? "#,0,1,,,1," : id == 9 ? "#,0,,,,," : "#,0,0,0,1,0," + id % 2);
        String analysis = "columns: {id: id, exposure: \"A{wave}\", dead: \"D{wave}\", outcome: \"Y{wave}\"}\n"
                + "model: {outcome_type: event}" + REGIMES;
        Intake asWaves = build(table, analysis);
        Intake asIntervals = build(table, analysis, "file.rows=interval");

        assertThat(containing(asWaves, "set file.rows: interval"))
                .singleElement()
                .asString()
                .startsWith("8 people");
        assertThat(containing(asWaves, "impute")).isEmpty();
        assertThat(asIntervals.cohort().people()).isEqualTo(40);
        assertThat(containing(asIntervals, "file.rows")).isEmpty();
    }

    @Test
    void peopleWhoHadTheEventBeforeTheStudyAndWereStillFollowedSuggestNoIntervals() {
        Intake intake = build(
                people(
                        "id,wave,z,y",
                        40,
                        id -> "#,0,0," + (id <= 8 ? 1 : 0) + " / #,1," + id % 2 + "," + (id <= 16 ? 1 : 0)),
                "columns: {id: id, wave: wave, exposure: z, outcome: y}\nmodel: {outcome_type: event}" + REGIMES);

        assertThat(intake.cohort().people()).isEqualTo(32);
        assertThat(containing(intake, "file.rows")).isEmpty();
    }

    private static List<String> containing(Intake intake, String words) {
        return intake.warnings().stream()
                .filter(warning -> warning.contains(words))
                .toList();
    }
}
