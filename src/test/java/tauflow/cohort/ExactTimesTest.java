package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tauflow.cohort.Cases.build;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExactTimesTest {
    private static final String TWO_TIMES = """
            columns: {id: id, baseline: [x], exposure: z, event_time: stroke, death_time: death, followed_until: end}
            waves: {at: [0, 10, 30]}""";

    @Test
    void timesAreOnTheScaleOfWavesAndOutliveTheStatusAtAWave() {
        Intake intake = build(
                "id,x,z,stroke,death,end / 1,1,0,,,15 / 2,2,1,12,20,20 / 3,3,0,,5,5 / 4,4,1,,,99 / 5,5,0,40,50,50"
                        + " / 6,6,1,10,30,30",
                TWO_TIMES);

        assertThat(Cases.courses(intake)).containsExactly("ss?", "EEs", "sdd", "EEE", "sss", "Ess");
        assertThat(shown(intake.cohort().times().death()))
                .containsExactly("1.25", "1.50!", "0.50!", "2.00", "2.00", "2.00!");
        assertThat(shown(intake.cohort().times().event()))
                .containsExactly("1.25", "1.10!", "0.50", "2.00", "2.00", "1.00!");
        assertThat(intake.warnings())
                .anyMatch(warning -> warning.startsWith("1 person had their follow-up end alive"))
                .noneMatch(warning -> warning.contains("unknown_vital_status"));
    }

    @Test
    void aPolicyForUnknownStatusAppliesToTheTimesToo() {
        String rows = "id,x,z,stroke,death,end / 1,1,0,,,15 / 2,2,1,,,99";

        assertThat(shown(build(rows, TWO_TIMES, "policies.unknown_vital_status=alive")
                        .cohort()
                        .times()
                        .death()))
                .containsExactly("2.00", "2.00");
        assertThat(shown(build(rows, TWO_TIMES, "policies.unknown_vital_status=dead")
                        .cohort()
                        .times()
                        .death()))
                .containsExactlyInAnyOrder("1.25!", "2.00");
    }

    @Test
    void aDeathThatAVisitOutranksFallsInTheNextWave() {
        Cohort cohort = build(
                        "id,wave,x,z,y,death / 1,0,1,0,5,9 / 1,1,1,0,6,9 / 2,0,2,0,4, / 2,1,2,1,5, / 2,2,2,1,7,",
                        "columns: {id: id, wave: wave, baseline: [x], exposure: z, outcome: y, death_time: death}\n"
                                + "waves: {at: [0, 10, 20]}")
                .cohort();
        int died = cohort.where(person -> cohort.times().death().happened()[person])[0];

        assertThat(cohort.times().death().time()[died]).isGreaterThan(1).isCloseTo(1, within(1e-3));
        assertThat(cohort.times().event().given()).isFalse();
    }

    @Test
    void peopleWhoDifferOnlyInTheirTimesAreOrderedByThemAndSelectionKeepsThem() {
        Cohort one = build("id,x,z,stroke,death,end / 1,1,0,,3,3 / 2,1,0,,7,7 / 3,1,1,,,99", TWO_TIMES)
                .cohort();
        Cohort other = build("id,x,z,stroke,death,end / 3,1,1,,,99 / 1,1,0,,7,7 / 2,1,0,,3,3", TWO_TIMES)
                .cohort();

        assertThat(one.times()).usingRecursiveComparison().isEqualTo(other.times());
        assertThat(shown(one.select(new int[] {1, 1, 0}).times().death())).containsExactly("0.70!", "0.70!", "0.30!");
    }

    @Test
    void aCohortWithNoTimesHasNone() {
        assertThat(build(Cases.HEADER + " / 1,0,1,1,0,5 / 1,1,1,1,1,6", Cases.LONG)
                        .cohort()
                        .times()
                        .given())
                .isFalse();
    }

    /** Each end of follow-up, with a mark where it is the death or event. */
    static List<String> shown(ExactTimes.Ends ends) {
        return IntStream.range(0, ends.time().length)
                .mapToObj(p -> String.format(Locale.ROOT, "%.2f%s", ends.time()[p], ends.happened()[p] ? "!" : ""))
                .toList();
    }
}
