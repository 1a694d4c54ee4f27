package tauflow.service.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitAssignmentTest {
    @ParameterizedTest
    @CsvSource({"4, 1, 1", "4, 2, 1", "2, 4, 2", "4, 3, 3", "4, 12, 3", "1, 5, 5", "48, 12, 1"})
    void everyWorkerGetsAsManyTasksAndEachShareIsGivenOnce(int chains, int workers, int shares) {
        List<List<Integer>> partitions = IntStream.range(0, workers)
                .mapToObj(worker -> List.of(worker, worker + workers))
                .toList();

        List<FitAssignment> tasks = FitAssignment.of(chains, partitions, Integer.MAX_VALUE);

        assertThat(tasks)
                .map(task -> List.of(task.chain(), task.share()))
                .hasSize(chains * shares)
                .doesNotHaveDuplicates();
        assertThat(tasks).allMatch(task -> task.shares() == shares && task.share() < shares && task.chain() < chains);
        assertThat(partitions)
                .allMatch(own -> tasks.stream()
                                .filter(task -> own.contains(task.partition()))
                                .count()
                        == chains * shares / workers);
    }
}
