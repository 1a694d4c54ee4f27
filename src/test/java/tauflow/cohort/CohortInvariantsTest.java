package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CohortInvariantsTest {
    @ParameterizedTest
    @CsvSource({
        "ALIVE_UNSEEN, ALIVE_UNSEEN, ALIVE_UNSEEN, NaN, 1, seen from wave 0",
        "SEEN, ALIVE_UNSEEN, SEEN, 1, 1, seen from wave 0",
        "SEEN, DEAD, ALIVE_UNSEEN, NaN, 1, return from death",
        "SEEN, SEEN, DEAD, 1, 1, no items of the dead",
        "SEEN, SEEN, SEEN, 1, 0, positive weights"
    })
    void aCohortThatBreaksItsRulesCannotBeMade(
            Status first, Status second, Status third, double lastOutcome, double weight, String rule) {
        assertThat(person(List.of(Status.SEEN, Status.UNKNOWN, Status.DEAD), Double.NaN, 2)
                        .people())
                .isOne();
        assertThatThrownBy(() -> person(List.of(first, second, third), lastOutcome, weight))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(rule);
    }

    private static Cohort person(List<Status> statuses, double lastOutcome, double weight) {
        Column blank = Column.numeric("z", new double[] {Double.NaN});
        return new Cohort(
                List.of(),
                IntStream.range(0, 3)
                        .mapToObj(j -> new Wave(
                                new Status[] {statuses.get(j)},
                                List.of(),
                                blank,
                                j < 2 ? blank : Column.numeric("y", new double[] {lastOutcome})))
                        .toList(),
                new double[] {weight});
    }
}
