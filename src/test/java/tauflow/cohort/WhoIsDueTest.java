package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.cohort.Cases.build;
import static tauflow.cohort.Cases.courses;
import static tauflow.cohort.Cases.people;

import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cli.output.FlowText;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.results.SummaryJson;

class WhoIsDueTest {
    private static final String WAVES = """
            columns: {id: id, wave: wave, exposure: z, outcome: y, death_time: death}
            waves: {at: [0, 12, 24], as_of: cut}
            regimes: {a: 1, b: 0}""";
    private static final String HEADER = "id,wave,z,y,death,cut";
    private static final String COMPLETE = " / 1,0,0,1,,30 / 1,1,1,2,,30 / 1,2,0,3,,30 / 2,0,0,2,,24 / 2,1,0,3,,24"
            + " / 2,2,1,5,,24 / 3,0,0,3,,40 / 3,1,0,4,,40";

    private static final String VISITS = """
            columns: {id: id, time: day, entry: joined, exposure: z, outcome: y, death_time: death}
            waves: {at: [0, 100], window: 10}
            regimes: {a: 1, b: 0}""";
    private static final String DATED = "id,joined,day,z,y,death"
            + " / 1,2024-01-01,2024-01-01,0,1, / 1,2024-01-01,2024-04-10,1,2,"
            + " / 2,2024-01-11,2024-01-11,0,2, / 2,2024-01-11,2024-04-20,0,4,"
            + " / 3,2024-01-12,2024-01-12,0,3, / 3,2024-01-12,2024-04-15,0,5,"
            + " / 4,2024-04-29,2024-04-29,0,4, / 5,2024-05-01,2024-05-01,0,5,";

    @Test
    void aVisitOrADeathIsNotUsedAtAWaveThatIsNotDue() {
        Intake intake = build(
                HEADER + COMPLETE + " / 4,0,0,4,,23 / 4,1,0,5,,23 / 4,2,0,6,,23 / 5,0,0,5,15,18 / 5,1,0,6,15,18"
                        + " / 6,0,0,6,6,18",
                WAVES);

        assertThat(courses(intake)).containsExactly("sEs", "ssE", "ssa", "ss?", "ss?", "sdd");
        assertThat(intake.cohort().lastDue()).containsExactly(2, 2, 2, 1, 1, 1);
        assertThat(intake.cohort().wave(2).outcome().values()[3]).isNaN();
        assertThat(ExactTimesTest.shown(intake.cohort().times().death()))
                .containsExactly("2.00", "2.00", "2.00", "1.92", "1.25!", "0.50!");
        assertThat(intake.flow().waves().get(2)).isEqualTo(new Flow.WaveCount(2, "2", 3, 2, 1, 1, 0, 1, 0, 0, 2));
        assertThat(Cases.affected(intake, "unknown_vital_status")).isZero();
        assertThat(SummaryJson.tree(intake.flow()).at("/waves/2/not_due").asInt())
                .isEqualTo(2);
        assertThat(FlowText.render(intake.flow())).contains("Data as of cut", "Not due");
    }

    @ParameterizedTest
    @ValueSource(strings = {"unknown", "alive", "dead", "refuse"})
    void noPolicyForUnknownStatusOrGapsTouchesThoseWhoAreNotDue(String policy) {
        Intake intake = build(
                "id,wave,z,y,alive,cut / 1,0,0,1,1,30 / 1,1,1,2,1,30 / 1,2,0,3,1,30 / 2,0,0,2,1,13 / 2,1,0,3,1,13"
                        + " / 2,2,,,0,13",
                WAVES.replace("death_time: death", "alive: alive"),
                "policies.unknown_vital_status=" + policy,
                "policies.return_after_miss=impute");

        assertThat(courses(intake)).containsExactly("sEs", "ss?");
        assertThat(intake.cohort().protocol().followsAbsent()).isFalse();
        assertThat(intake.warnings()).isEmpty();
    }

    @Test
    void theWholeWindowMustHaveClosedAndLaterJoinersAreLeftOut() {
        Intake intake = build(DATED, VISITS, "waves.as_of=2024-04-30");

        assertThat(courses(intake)).containsExactly("sE", "ss", "s?", "s?");
        assertThat(intake.flow().exclusions())
                .containsExactly(new Flow.Exclusion("not_due", "joined after waves.as_of", 1));
        assertThat(intake.warnings())
                .singleElement()
                .asString()
                .contains("1 person has a visit, death or event after waves.as_of");
    }

    @Test
    void aCutThatTrailsTodayIsSettledEachTimeAndKeptInTheFlow() {
        CohortRules rules = Cases.rules(VISITS, "waves.as_of={days_ago: 60}");
        Table table = Cases.table(DATED, rules);
        Intake early = CohortBuilder.build(table, rules, LocalDate.of(2024, 6, 29));
        Intake late = CohortBuilder.build(table, rules, LocalDate.of(2024, 6, 30));

        assertThat(early.flow().asOf()).isEqualTo("2024-04-30");
        assertThat(courses(early)).containsExactly("sE", "ss", "s?", "s?");
        assertThat(early.warnings()).isEmpty();
        assertThat(courses(late)).containsExactly("sE", "ss", "ss", "s?", "s?");
        assertThat(CohortBuilder.build(table, Cases.rules(VISITS, "waves.as_of=today"), LocalDate.of(2024, 5, 2))
                        .flow()
                        .asOf())
                .isEqualTo("2024-05-02");
    }

    @ParameterizedTest
    @ValueSource(strings = {"today", "{days_ago: 60}", "2024-04-30", "20240430", "18.5", "cut"})
    void everyFormIsStoredAsItWasMeant(String cut) {
        Analysis analysis = AnalysisFile.parse(VISITS, List.of("waves.as_of=" + cut));

        assertThat(AnalysisFile.parse(analysis.toJson(), List.of()).rules().waves())
                .isEqualTo(analysis.rules().waves());
    }

    @Test
    void aWaveWithTooFewDueIsLeftOutAndOpensWhenEnoughAre() {
        for (int due : List.of(49, 50)) {
            Intake intake = build(
                    people(
                            HEADER,
                            200,
                            id -> ("#,0,0,#,,C / #,1," + id % 2 + ",2,,C" + (id <= due ? " / #,2,0,3,,C" : ""))
                                    .replace("C", id <= due ? "25" : "20")),
                    WAVES);

            assertThat(intake.flow().waves().get(2).seen()).isEqualTo(due < 50 ? 0 : 50);
            assertThat(intake.warnings())
                    .isEqualTo(
                            due == 50
                                    ? List.of()
                                    : List.of(
                                            "Only 49 people are due at wave 2 by waves.as_of (cut), and it"
                                                    + " needs 50. That wave is left out until enough are, so the answer ends at wave 1."));
        }
    }

    @Test
    void anEventInAnIntervalThatIsNotDueDoesNotCount() {
        Intake intake = build(
                "id,wave,z,y,cut / 1,0,0,0,9 / 1,1,1,1,9 / 2,0,0,0,1.5 / 2,1,0,1,1.5 / 3,0,0,1,1.5 / 4,0,1,0,2 / 4,1,0,0,2",
                """
                columns: {id: id, wave: wave, exposure: z, outcome: y}
                file: {rows: interval}
                model: {outcome_type: event}
                waves: {at: [0, 1, 2], as_of: cut}
                regimes: {a: 1, b: 0}""");

        assertThat(Cases.lives(intake))
                .containsExactlyInAnyOrder(
                        "s:0,0 s:1,0 s:_,1", "s:0,0 s:0,0 ?:_,_", "s:0,0 s:_,1 s:_,1", "s:1,0 s:0,0 s:_,0");
    }

    @Test
    void aCutThatCannotBePlacedIsRefused() {
        assertThatThrownBy(() -> build(HEADER + COMPLETE + " / 4,0,0,4,,", WAVES))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("person 4: the time of the cut is missing");
        assertThatThrownBy(() -> build(HEADER + COMPLETE, WAVES, "waves.as_of=today"))
                .hasMessageContaining("waves.as_of gives a date, but the other times are numbers");
        assertThatThrownBy(() -> build(DATED, VISITS, "waves.as_of=200"))
                .hasMessageContaining("waves.as_of gives a number, but the other times are dates");
        assertThatThrownBy(() -> build(HEADER + COMPLETE, WAVES, "waves.as_of=2"))
                .hasMessageContaining("Nobody is due at wave 1");
        assertThatThrownBy(() -> Cases.rules(VISITS, "waves.as_of=2024-13-45")).isInstanceOf(UsageException.class);
        assertThatThrownBy(() -> Cases.rules(Cases.LONG, "waves.as_of=3")).hasMessageContaining("needs waves.at");
    }

    @Test
    void withNoCutALastWaveThatManyMoreMissedIsWarnedOf() {
        String uncut = WAVES.replace(", as_of: cut", "");
        for (int lastVisits : List.of(40, 75)) {
            Intake intake = build(
                    people(
                            HEADER,
                            100,
                            id -> "#,0,0,#,," + (id <= 90 ? " / #,1," + id % 2 + ",2,," : "")
                                    + (id <= lastVisits ? " / #,2,0,3,," : "")),
                    uncut);

            assertThat(intake.warnings().stream()
                            .filter(warning -> warning.contains("partly collected") && warning.contains("waves.as_of")))
                    .hasSize(lastVisits == 40 ? 1 : 0);
        }
    }

    @Test
    void withNoCutALastWaveAfterTheLatestDateIsWarnedOf() {
        Intake intake = build(
                people(
                        "id,joined,day,z,y,death",
                        50,
                        id -> id <= 44
                                ? "#,2024-01-01,2024-01-01,0,#, / #,2024-01-01,2024-04-10," + id % 2 + ",2,"
                                : "#,2024-04-01,2024-04-01,0,#,"),
                VISITS);

        assertThat(intake.warnings())
                .anyMatch(warning -> warning.contains("for 6 people it falls after the latest time"));
    }
}
