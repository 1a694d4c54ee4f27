package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tauflow.causal.Measure;
import tauflow.cohort.Cases;

/**
 * A trial with two long waves. Deaths come early, events late, and one arm loses many people. The models and the
 * classical estimates see the same people, so they differ by far less than either's standard error of 0.013.
 */
class ExactTimesTest {
    private static final String DEATH = """
            columns: {id: id, baseline: [age], exposure: arm, death_time: time, died: status}
            codes: {died: [2]}
            waves: {at: [0, 1, 2]}
            """;
    private static final String[] EVENT = {"columns.event_time=time", "columns.outcome=status", "codes.event=[1]"};
    private static final double CLOSE = 0.008;

    private final SplittableRandom random = new SplittableRandom(3);
    private final List<Person> people =
            IntStream.range(0, 4000).mapToObj(id -> person(id % 2)).toList();
    private final String rows = Cases.people("id,age,arm,time,status", people.size(), id -> {
        Person person = people.get(id - 1);
        return "#," + (50 + id % 29) + "," + person.arm() + "," + person.time() + "," + person.status();
    });

    /** @param status 0 if censored, 1 for the event and 2 for death */
    private record Person(int arm, double time, int status) {}

    @Test
    void theRiskWithDeathCompetingIsAalenAndJohansens() {
        Answer answer = Answer.of(rows, DEATH, EVENT);

        for (int arm = 0; arm < 2; arm++) {
            for (int wave = 1; wave <= 2; wave++) {
                assertThat(answer.at(wave, "" + arm, null, Measure.RISK).mean())
                        .isCloseTo(risk(arm, wave, 1, true), within(CLOSE));
            }
        }
    }

    @Test
    void theRiskWithDeathRemovedIsKaplanAndMeiers() {
        Answer answer = Answer.of(rows, DEATH + "estimand: {competing: removed}", EVENT);

        for (int arm = 0; arm < 2; arm++) {
            assertThat(answer.at(2, "" + arm, null, Measure.RISK).mean())
                    .isCloseTo(risk(arm, 2, 1, false), within(CLOSE));
        }
    }

    @Test
    void survivalIsKaplanAndMeiersButUnderThePaperPresetWhichWarns() {
        Answer timed = Answer.of(rows, DEATH);
        Answer byWave = Answer.of(rows, DEATH, "model.preset=paper");
        double alive = 1 - risk(1, 2, 2, false);

        assertThat(timed.at(2, "1", null, Measure.ALIVE).mean()).isCloseTo(alive, within(CLOSE));
        assertThat(timed.plan().warnings()).noneMatch(warning -> warning.startsWith("Follow-up ends"));
        assertThat(byWave.at(2, "1", null, Measure.ALIVE).mean()).isLessThan(alive - 0.05);
        assertThat(byWave.plan().warnings())
                .anyMatch(warning -> warning.startsWith("Follow-up ends before wave 1")
                        && warning.contains("model.preset: recommended"));
    }

    private Person person(int arm) {
        double event = 2.2 * Math.sqrt(random.nextExponential());
        double death = (arm == 1 ? 6 : 30) * Math.pow(random.nextExponential(), 2);
        double censored = Math.min(2.5, random.nextExponential() / (arm == 1 ? 0.4 : 0.05));
        double time = Math.min(censored, Math.min(event, death));
        return new Person(arm, Math.ceil(time * 1e6) / 1e6, time == event ? 1 : time == death ? 2 : 0);
    }

    /** The cumulative incidence of one kind of end. The other kind competes, or else censors. */
    private double risk(int arm, double until, int status, boolean competing) {
        List<Person> inTime = people.stream()
                .filter(person -> person.arm() == arm)
                .sorted(Comparator.comparingDouble(Person::time))
                .toList();
        double free = 1;
        double risk = 0;
        for (int k = 0; k < inTime.size() && inTime.get(k).time() <= until; k++) {
            int end = inTime.get(k).status();
            double share = free / (inTime.size() - k);
            risk += end == status ? share : 0;
            free -= end == status || (competing && end != 0) ? share : 0;
        }
        return risk;
    }
}
