package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static tauflow.cohort.Cases.build;
import static tauflow.cohort.Cases.lives;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the policies that impute leave for the chain to fill in. {@link Cases#lives} explains the expected lines. */
class ImputePoliciesTest {
    private static final String COMPLETE =
            "id,t,alive,x,w,z,y / 1,0,1,a,5,0,0 / 1,1,1,a,5,1,0 / 1,2,1,a,5,1,0 / 1,3,1,a,5,1,0 / ";
    private static final String LONG =
            "columns: {id: id, wave: t, alive: alive, baseline: x, confounders: w, exposure: z, outcome: y}\n";
    private static final String IMPUTE =
            LONG + "policies: {skipped_item: impute, return_after_miss: impute, missing_baseline: impute}\n";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2,1,1,a,,0,2 / 2,2,1,a,3,0, / 2,3,0,a,,,    |                                    | s:_,0,2 s:3,0,_ d:_,_,_
            2,2,1,a,3,0,4 / 2,3,1,a,,,                  |                                    | s:_,0,_ s:3,0,4 a:_,_,_
            2,2,1,a,3,1,4                               |                                    | s:_,_,_ s:3,1,4 ?:_,_,_
            2,1,1,a,2,1,2 / 2,3,1,a,3,,4                |                                    | s:2,1,2 s:_,1,_ s:3,1,4
            2,1,1,a,,, / 2,2,0,a,,,                     |                                    | a:_,_,_ d:_,_,_ d:_,_,_
            2,1,1,a,,0,2 / 2,3,1,a,3,0,4                | policies.return_after_miss=dropout | s:_,0,2 a:_,_,_ a:_,_,_
            2,2,1,a,3,0,4 / 2,3,1,a,,0,4                | policies.skipped_item=dropout      | s:_,0,_ s:3,0,4 a:_,_,_
            2,2,1,a,,0,4 / 2,3,1,a,3,0,4                | policies.skipped_item=dropout      | a:_,_,_ a:_,_,_ a:_,_,_
            2,1,1,a,2,1,2 / 2,3,1,a,3,1,4               | regimes={on: 1, off: 0}            | s:2,1,2 s:_,_,_ s:3,1,4
            """)
    void aPersonIsSeenUpToTheLastWaveThatTheyAttended(String rows, @Nullable String override, String life) {
        Intake intake = build(
                COMPLETE + "2,0,1,a,1,0,1 / " + rows,
                IMPUTE,
                Stream.ofNullable(override).toArray(String[]::new));
        assertThat(lives(intake)).contains("s:1,0,1 " + life);
    }

    @Test
    void theAbsentAreFollowedOnlyWhereThereAreAny() {
        assertThat(build(COMPLETE + "2,0,1,a,1,0,1 / 2,1,0,a,,,", IMPUTE)
                        .cohort()
                        .protocol())
                .isEqualTo(Protocol.PAPER);
        assertThat(build(COMPLETE + "2,0,1,a,1,0,1 / 2,2,0,a,,,", IMPUTE)
                        .cohort()
                        .protocol()
                        .followsAbsent())
                .isTrue();
    }

    @Test
    void aBlankBaselineIsKeptUnlessItDecidesWhoIsInTheCohort() {
        Intake intake = build(COMPLETE + "2,0,1,,,0,1 / 3,0,1,b,1,,1", IMPUTE);
        assertThat(intake.cohort().baseline().get(0).values()).containsExactlyInAnyOrder(0, Double.NaN);
        assertThat(lives(intake)).contains("s:_,0,1 ?:_,_,_ ?:_,_,_ ?:_,_,_");
        assertThat(intake.flow().exclusions())
                .containsExactly(new Flow.Exclusion("missing_baseline", "no z at wave 0", 1));
        assertThat(intake.flow().imputed())
                .containsExactly(new Flow.Blanks("w", List.of(1, 0, 0, 0)), new Flow.Blanks("x", List.of(1, 0, 0, 0)));
    }

    @Test
    void anEventIsDatedWhereItIsFirstRecorded() {
        Intake intake = build(
                COMPLETE + "2,0,1,a,1,0,0 / 2,2,1,a,3,0,0 / 3,0,1,a,2,0,0 / 3,2,1,a,3,0,1",
                IMPUTE + "regimes: {on: 1, off: 0}",
                "model.outcome_type=event");
        assertThat(lives(intake)).contains("s:1,0,0 s:_,_,0 s:3,0,0 ?:_,_,_", "s:2,0,0 s:_,_,0 s:3,0,1 s:_,_,1");
        assertThat(intake.warnings())
                .anyMatch(warning -> warning.startsWith("1 person had the event recorded straight after"));
    }

    @Test
    void theFlowCountsWhatIsImputedAndWarnsWhenOnlyReturnersHaveAKnownFate() {
        String rows = COMPLETE + "2,0,1,a,1,0,1 / 2,2,1,a,3,0,4 / 2,3,1,a,3,0,4 / 3,0,1,a,1,0,1 / 3,1,1,a,,0,1";
        Intake intake = build(rows, IMPUTE);
        assertThat(intake.flow().personWaves()).isEqualTo(new Flow.PersonWaves(9, 9, List.of()));
        assertThat(intake.flow().waves()).extracting(Flow.WaveCount::away).containsExactly(0, 1, 0, 0);
        assertThat(intake.flow().imputed())
                .containsExactly(new Flow.Blanks("w", List.of(0, 2, 0, 0)), new Flow.Blanks("y", List.of(0, 1, 0, 0)));
        assertThat(intake.warnings())
                .anyMatch(warning -> warning.contains("survival is too high"))
                .anyMatch(warning -> warning.startsWith("Column w is imputed for most people at wave 1"));
        assertThat(build(rows + " / 3,3,0,a,,,", IMPUTE).warnings())
                .noneMatch(warning -> warning.contains("survival is too high"));
        assertThat(build(rows, LONG).warnings())
                .anyMatch(warning -> warning.contains("return_after_miss")
                        && warning.endsWith("impute would keep up to 2 more person-waves."));
    }
}
