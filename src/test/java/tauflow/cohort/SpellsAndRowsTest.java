package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import tauflow.cohort.merge.TableMerge;

/** The shapes in which survival analyses keep their data. */
class SpellsAndRowsTest {
    private static final String SPELLS = """
            columns: {id: id, time: start, death_time: stop, died: dead, exposure: z}
            waves: {at: [0, 10, 20, 30], window: 0, carry_forward: true}
            estimand: {exposure_acts: next_wave}
            regimes: {always: 1, never: 0}
            """;
    private static final String ROWS =
            "id,start,stop,dead,z / 1,0,14,0,0 / 1,14,40,0,1 / 2,0,25,1,0 / 3,0,15,0,0 / 4,0,10,0,0 / 4,10,20,1,1";

    @Test
    void aWaveTakesTheSpellThatItFallsInAndNoneAfterTheEnd() {
        assertThat(Cases.courses(Cases.build(ROWS, SPELLS))).containsExactlyInAnyOrder("ssEE", "sssd", "ss??", "sEdd");
    }

    @Test
    void nothingIsCarriedThatWouldInventAMeasurementOrLookAhead() {
        assertThatThrownBy(() -> Cases.build(ROWS, SPELLS, "waves.window=4"))
                .hasMessageContaining("needs waves.window: 0");
        assertThatThrownBy(() -> Cases.build("id,start,stop,dead,z,y / 1,0,14,0,0,3", SPELLS, "columns.outcome=y"))
                .hasMessageContaining("would repeat an outcome");
    }

    @Test
    void ofEventsThatRecurTheFirstCounts() {
        Intake intake = Cases.build(
                "id,start,stop,ill,z / 1,0,4,1,0 / 1,4,15,1,0 / 1,15,30,0,0 / 2,0,30,0,0 / 3,0,12,1,1 / 3,12,30,0,1 / 4,0,30,0,1",
                "{columns: {id: id, time: start, event_time: stop, outcome: ill, exposure: z}, waves: {at: [0, 10, 20], window: 0}}");
        assertThat(intake.flow().waves()).extracting(Flow.WaveCount::events).containsExactly(0, 1, 2);
    }

    @Test
    void aTimeOfDeathWithAnEndOfFollowUpIsTheCohortOfATimeAndAFlag() {
        String waves = ", exposure: z}, waves: {at: [0, 10, 20]}}";
        String apart = "{columns: {id: id, entry: in, death_time: dod, followed_until: out" + waves;
        Intake intake = Cases.build(
                "id,in,dod,out,z / 1,5,,20,0 / 2,5,19,19,1 / 3,5,,25,1 / 4,5,8,40,0 / 5,5,,,0 / 6,5,24,,0", apart);
        Intake flagged = Cases.build(
                "id,end,dead,z / 1,15,0,0 / 2,14,1,1 / 3,20,0,1 / 4,3,1,0 / 5,0,0,0 / 6,19,1,0",
                "{columns: {id: id, death_time: end, died: dead" + waves);
        assertThat(intake.flow().waves()).isEqualTo(flagged.flow().waves());
        assertThat(intake.flow().waves()).extracting(Flow.WaveCount::unknown).containsExactly(0, 1, 2);
        assertThat(intake.warnings()).isEqualTo(flagged.warnings());
        assertThat(Cases.build("id,in,dod,out,z / 1,0,15,5,0 / 2,0,,30,1", apart)
                        .warnings())
                .anyMatch(warning -> warning.startsWith("1 person died after columns.followed_until"));
        assertThatThrownBy(() -> Cases.rules(apart, "columns.died=dead"))
                .hasMessageContaining("columns.followed_until");
    }

    @Test
    void deathsOfPeopleWhoHaveTheOnlyOutcomeMayHaveComeAfterIt() {
        assertThatThrownBy(() -> Cases.build(
                        "id,z,y,gone / 1,0,1.5,1 / 2,1,2.5,0",
                        "columns: {id: id, dead: gone, exposure: z, outcome: y}"))
                .hasMessageContaining("came after the outcome was measured, remove \"gone\" from columns");
    }

    @Test
    void rowsWithNoIdArePeopleWhomNoUpdateCanFind() {
        String analysis = "columns: {id: '{row}', exposure: z, outcome: y}";
        String rows = "z,y / 0,1.5 / 0,1.5 / 1,2 / 1,3";
        assertThat(Cases.build(rows, analysis).flow().people()).isEqualTo(4);
        CohortRules rules = Cases.rules(analysis);
        Table table = Cases.table(rows, rules);
        assertThatThrownBy(() -> TableMerge.merge(table, table, rules)).hasMessageContaining("no id column");
    }
}
