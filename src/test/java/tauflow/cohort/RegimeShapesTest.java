package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.cohort.Cases.build;
import static tauflow.cohort.Cases.lives;
import static tauflow.cohort.Cases.people;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.cohort.merge.TableMerge;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/** Exposures and outcomes beyond the effect of onset. {@link Cases#lives} explains the expected lines. */
class RegimeShapesTest {
    private static final String HEADER = "id,t,alive,w,z,y";
    private static final String LONG =
            "columns: {id: id, wave: t, alive: alive, confounders: w, exposure: z, outcome: y}\n";
    private static final String REGIMES = LONG + "regimes: {always: 1, never: 0}\n";
    private static final String TRIAL =
            people(HEADER, 4, id -> "#,0,1,5," + id % 2 + ",# / #,1,1,6," + (id > 2 ? id % 2 : "") + ",9");

    @Test
    void withRegimesAnExposureMayStartStopAndBePresentAtBaseline() {
        String rows =
                HEADER + " / 1,0,1,5,yes,7 / 1,1,1,5,no,8 / 1,2,1,5,yes,9 / 2,0,1,4,no,7 / 2,1,1,4,yes,8 / 2,2,1,4,,9";
        Intake intake = build(rows, REGIMES);
        assertThat(lives(intake)).containsExactlyInAnyOrder("s:5,1,7 s:5,0,8 s:5,1,9", "s:4,0,7 s:4,1,8 a:_,_,_");
        assertThat(intake.cohort().protocol())
                .isEqualTo(new Protocol(Protocol.Order.SAME_WAVE, false, false, List.of("yes"), List.of("no")));
        assertThat(lives(build(rows, REGIMES, "estimand.exposure_acts=next_wave")))
                .contains("s:4,0,7 s:4,1,8 s:4,_,9");
        assertThat(lives(build(rows, REGIMES, "policies.exposure_reverts=ever")))
                .contains("s:5,1,7 s:5,1,8 s:5,1,9");
        assertThat(lives(build(rows, REGIMES, "policies.exposed_at_baseline=exclude")))
                .hasSize(1);
    }

    @Test
    void anExposureMayBeACategoryOrAnAmount() {
        String rows = HEADER + " / 1,0,1,5,0,7 / 1,1,1,5,10,8 / 2,0,1,5,20,7 / 2,1,1,5,0,8";
        assertThat(exposure(build(rows, LONG, "regimes={high: 20, none: 0}")).labels())
                .containsExactly("0", "10", "20");
        for (String amount : List.of("regimes={a: {max: 10}, b: natural}", "regimes={a: 15, b: 0}")) {
            assertThat(exposure(build(rows, LONG, amount)).values()).containsExactlyInAnyOrder(0, 20);
        }
        assertThatThrownBy(() -> build(rows, LONG)).hasMessageContainingAll("codes.exposed", "regimes:", "shift");
    }

    @Test
    void anExposureFixedAtBaselineIsASingleAssignment() {
        Intake intake = build(TRIAL, LONG);
        assertThat(intake.cohort().protocol())
                .isEqualTo(new Protocol(Protocol.Order.NEXT_WAVE, true, false, List.of("1"), List.of("0")));
        assertThat(lives(intake))
                .containsExactlyInAnyOrder("s:5,1,1 s:6,1,9", "s:5,0,2 s:6,0,9", "s:5,1,3 s:6,1,9", "s:5,0,4 s:6,0,9");
        assertThatThrownBy(() -> build(TRIAL, LONG, "estimand.onset=1"))
                .hasMessageContainingAll("single assignment", "Remove estimand.onset");
    }

    @Test
    void anAddedWaveMayNotChangeASingleAssignment() {
        CohortRules rules = Cases.rules(LONG);
        Table stored = Cases.table(TRIAL, rules);
        Table added = TableMerge.merge(stored, Cases.table("id,t,alive,w,y / 1,2,1,7,10", rules), rules);
        assertThat(lives(CohortBuilder.build(added, rules))).contains("s:5,1,1 s:6,1,9 s:7,1,10");
        assertThatThrownBy(() -> TableMerge.merge(stored, Cases.table(HEADER + " / 2,2,1,7,1,10", rules), rules))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll("single assignment", "line 2, person 2");
    }

    @Test
    void anOutcomeOnlyAtTheEndMakesNobodyADropout() {
        Intake intake = build(HEADER + " / 1,0,1,5,0, / 1,1,,5,1, / 1,2,1,5,1,9 / 2,0,1,4,0, / 2,1,,4,0,", LONG);
        assertThat(lives(intake)).containsExactlyInAnyOrder("s:5,0,_ s:5,1,_ s:5,1,9", "s:4,0,_ s:4,0,_ ?:_,_,_");
        assertThat(intake.cohort().protocol()).isEqualTo(Protocol.PAPER);
        assertThat(intake.warnings()).anyMatch(warning -> warning.contains("y is blank for everyone at waves 0 and 1"));
    }

    @Test
    void aColumnBlankForEveryoneStillMakesDropoutsWhereTheEffectOfOnsetRanSo() {
        String rows = people(HEADER, 2, id -> "#,0,1,5,0,7 / #,1,1,5," + id % 2 + ",8 / #,2,1,,1,9");
        Intake onset = build(rows, LONG);
        assertThat(Cases.courses(onset)).containsExactly("ssa", "sEa");
        assertThat(onset.warnings())
                .anyMatch(warning ->
                        warning.startsWith("Column w is blank for everyone at wave 2") && warning.contains("regimes"));
        assertThat(lives(build(rows, REGIMES))).contains("s:5,0,7 s:5,1,8 s:_,1,9");
    }

    @Test
    void anExposureIsNotCarriedIntoAWaveThatDidNotMeasureIt() {
        String rows = people(HEADER, 2, id -> "#,0,1,5," + id % 2 + ",7 / #,1,1,5,,8 / #,2,1,5,1,9");
        assertThat(lives(build(rows, REGIMES, "policies.exposure_reverts=ever")))
                .containsExactly("s:5,0,7 s:5,_,8 s:5,1,9", "s:5,1,7 s:5,_,8 s:5,1,9");
    }

    @Test
    void aWideFileNamesItsColumnsWaveByWaveOrHasOneAtTheEnd() {
        String rows = "id,arm,bp71,wt71,wt82,died / 1,a,120,70,72,0 / 2,b,130,80,,0 / 3,c,140,90,,1";
        String yaml =
                "columns: {id: id, exposure: arm, dead: died, outcome: [wt71, wt82], confounders: [[bp71, null]]}";
        List<String> expected = List.of("s:120,a,70 s:_,a,72", "s:130,b,80 a:_,_,_", "s:140,c,90 d:_,_,_");
        assertThat(lives(build(rows, yaml))).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(build(rows, yaml).warnings()).isEmpty();
        Intake named = build(rows, yaml, "columns.outcome=weight", "columns.by_wave.weight=[wt71, wt82]");
        assertThat(lives(named)).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(named.cohort().wave(1).outcome().name()).isEqualTo("weight");
        assertThat(lives(build(rows, yaml, "columns.outcome=wt82", "columns.confounders=")))
                .contains("s:a,_ s:a,72");
    }

    @Test
    void withNoOutcomeEveryRecordedDeathCounts() {
        Intake intake = build(
                "id,arm,end,died / 1,0,25,0 / 2,1,15,1 / 3,1,12,0 / 4,0,10,1",
                "columns: {id: id, exposure: arm, death_time: end, died: died}\nwaves: {at: [0, 10, 20]}");
        assertThat(lives(intake))
                .containsExactlyInAnyOrder(
                        "s:0,_ s:0,_ s:0,_", "s:1,_ s:1,_ d:_,_", "s:1,_ s:1,_ ?:_,_", "s:0,_ d:_,_ d:_,_");
        assertThat(intake.cohort().wave(0).outcome().name()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2,0,0,4,0,                  | s:4,0,0 d:_,_,_ d:_,_,_
            2,0,0,4,0,0                 | s:4,0,0 d:_,_,_ d:_,_,_
            2,0,1,4,0,1                 | s:4,0,0 s:_,_,1 s:_,_,1
            2,0,0,4,0,1                 | s:4,0,0 s:_,_,1 s:_,_,1
            2,0,1,4,0,1 / 2,1,0,3,1,1   | s:4,0,0 s:_,_,1 s:_,_,1
            2,0,1,4,0,0                 | s:4,0,0 a:_,_,0 ?:_,_,_
            2,0,1,4,0,                  | s:4,0,0 a:_,_,_ ?:_,_,_
            2,0,1,4,0,0 / 2,1,1,,1,1    | s:4,0,0 a:_,_,0 a:_,_,_
            2,0,1,4,0,0 / 2,1,1,3,1,1   | s:4,0,0 s:3,1,0 s:_,_,1
            2,0,1,4,0,0 / 2,1,0,3,1,    | s:4,0,0 s:3,1,0 d:_,_,_
            """)
    void anIntervalsOutcomeAndVitalStatusBelongToTheNextWave(String rows, String life) {
        Intake intake = build(
                HEADER + " / 1,0,1,5,1,0 / 1,1,1,6,0,0 / " + rows,
                REGIMES,
                "file.rows=interval",
                "model.outcome_type=event");
        assertThat(lives(intake)).containsExactlyInAnyOrder("s:5,1,0 s:6,0,0 s:_,_,0", life);
        assertThat(intake.cohort().protocol().order()).isEqualTo(Protocol.Order.INTERVAL);
    }

    @Test
    void anIntervalThatNoWaveStartsStillGivesItsEvent() {
        Intake intake = build(
                HEADER + " / 1,0,1,5,1,0 / 1,1,1,5,0,0 / 1,2,1,6,0,0 / 2,0,1,4,0,0 / 2,1,1,4,0,1 / 3,0,0,3,0,",
                REGIMES,
                "file.rows=interval",
                "model.outcome_type=event",
                "waves.use=[0, 2]");
        assertThat(lives(intake))
                .containsExactlyInAnyOrder(
                        "s:5,1,0 s:6,0,0 s:_,_,0", "s:4,0,0 s:_,_,1 s:_,_,1", "s:3,0,0 d:_,_,_ d:_,_,_");
    }

    @Test
    void rowsOrItemsThatStopAfterAnEventMakeNobodyADropout() {
        String rows = HEADER + " / 1,0,1,5,1,0 / 1,1,1,6,0,0 / 1,2,1,7,0,0 / 3,0,1,5,1,1 / 2,0,1,4,0,0 / ";
        Intake stops = build(rows + "2,1,1,3,1,1", REGIMES, "model.outcome_type=event");
        assertThat(lives(stops)).containsExactlyInAnyOrder("s:5,1,0 s:6,0,0 s:7,0,0", "s:4,0,0 s:3,1,1 s:_,_,1");
        assertThat(stops.flow().waves().get(2)).isEqualTo(new Flow.WaveCount(2, "2", 1, 1, 0, 0, 0, 0, 1, 0));
        assertThat(stops.flow().exclusions()).extracting(Flow.Exclusion::code).containsExactly("event_at_baseline");
        assertThat(stops.warnings()).isEmpty();

        Intake blank = build(rows + "2,1,1,,,1 / 2,2,0,,,1", REGIMES, "model.outcome_type=event");
        assertThat(lives(blank)).contains("s:4,0,0 s:_,_,1 s:_,_,1");
        assertThat(blank.cohort().protocol().order()).isEqualTo(Protocol.Order.INTERVAL);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5,ill    | s:1,0 s:_,1 s:_,1
            10,ill   | s:1,0 s:_,1 s:_,1
            15,ill   | s:1,0 s:1,0 s:_,1
            25,ill   | s:1,0 s:1,0 s:1,0
            15,dead  | s:1,0 s:1,0 d:_,_
            15,well  | s:1,0 s:1,0 ?:_,_
            20,well  | s:1,0 s:1,0 s:1,0
            """)
    void oneEndOfFollowUpMayServeAnEventAndACompetingDeath(String end, String life) {
        Intake intake = build("id,arm,end,how / 1,0,30,well / 2,1," + end, """
                columns: {id: id, exposure: arm, event_time: end, outcome: how, death_time: end, died: how}
                codes: {event: ill, died: dead}
                waves: {at: [0, 10, 20]}
                """);
        assertThat(lives(intake)).containsExactlyInAnyOrder("s:0,0 s:0,0 s:0,0", life);
        assertThat(intake.cohort().protocol().order()).isEqualTo(Protocol.Order.INTERVAL);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "model.outcome_type=event",
                "file.rows=interval",
                "estimand.exposure_acts=next_wave",
                "columns.outcome=",
                "estimand.death_value=0"
            })
    void whatNeedsRegimesIsRefusedWithTheLinesToAdd(String override) {
        assertThatThrownBy(() -> build(HEADER + " / 1,0,1,5,0,0 / 1,1,1,5,1,1", LONG, override))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll(override.split("=", -1)[0], "regimes:\n    always: 1");
    }

    private static Column exposure(Intake intake) {
        return intake.cohort().wave(0).exposure();
    }
}
