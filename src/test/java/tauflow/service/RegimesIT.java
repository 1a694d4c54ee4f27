package tauflow.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tauflow.service.Inputs.QUICK;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.avro.DrawSeries;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Connection;
import tauflow.messaging.Topic;
import tauflow.report.Habits;
import tauflow.service.board.Results;
import tauflow.service.http.ApiClient.DataFile;
import tauflow.synthetic.SyntheticCohort;

/** Regimes through HTTP and real topics, with the workers' roles shared between two processes' worth of services. */
class RegimesIT {
    private static Served served;
    private static Served helper;
    private static Tap tap;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        Connection connection = TestKafka.fresh(3);
        served = Served.of(connection, Role.values());
        helper = Served.of(connection, Role.FIT, Role.SIMULATE, Role.AGGREGATE);
        tap = new Tap(connection);
    }

    @AfterAll
    static void stop() {
        tap.close();
        helper.close();
        served.close();
    }

    @ParameterizedTest
    @EnumSource(names = {"PRESSURE", "TRIAL", "DOSE", "EVENTS"})
    void aNewWaveReusesTheEarlierModelsAndEndsInTheBitsOfOneThread(SyntheticCohort law) {
        Inputs inputs = Inputs.of(law, 500, 3, folder);
        String name = law.name().toLowerCase(Locale.ROOT);
        String unpooled = "model.pool_waves=false";
        String early = "data=" + inputs.rows((id, wave) -> wave < 2);

        run(inputs, name, unpooled, early);
        ObjectNode second = served.complete(served.client()
                .addRows(name, DataFile.of(inputs.rows((id, wave) -> wave == 2)))
                .orThrow());

        assertThat(served.client().draws(name, 1)).isEqualTo(inputs.expectedDraws(QUICK, unpooled, early));
        assertThat(served.client().draws(name, 2)).isEqualTo(inputs.expectedDraws(QUICK, unpooled));
        assertThat(second.at("/models/reused").asInt()).isPositive();
        assertThat(second.at("/models/fitted").asInt()).isPositive();
    }

    @Test
    void otherRegimesRefitNothingAndASubscriberCanWorkOutTheSummary() {
        Inputs inputs = Inputs.of(SyntheticCohort.PRESSURE, 500, 4, folder);
        String regimes = "regimes={stop: [1, 0, 0], rarer: {odds: 0.5}, never: 0}";
        ObjectNode first = run(inputs, "asked-again");
        ObjectNode second = run(inputs, "asked-again", regimes);

        assertThat(second.at("/models/fitted").asInt()).isZero();
        assertThat(second.at("/models/reused")).isEqualTo(first.at("/models/fitted"));
        assertThat(served.client().draws("asked-again", 2)).isEqualTo(inputs.expectedDraws(QUICK, regimes));
        List<DrawSeries> draws = tap.values(Topic.SERIES).stream()
                .filter(draw -> draw.getName().equals("asked-again") && draw.getVersion() == 2)
                .distinct()
                .toList();
        assertThat(draws).hasSize(30);
        assertThat(draws.stream()
                        .flatMap(draw -> draw.getSeries().stream())
                        .filter(series -> series.getRegime().equals("rarer")
                                && series.getReference() == null
                                && series.getMeasure().equals("alive"))
                        .collect(Collectors.averagingDouble(
                                series -> series.getByWave().get(2))))
                .isCloseTo(second.at("/regimes/1/waves/1/alive/mean").asDouble(), within(1e-12));

        served.client().delete("asked-again").orThrow();
        assertThat(tap.keysLeft("asked-again")).containsExactly("asked-again/0/2/deleted");
    }

    @Test
    void aJointChainThatImputesGivesTheBitsOfOneThreadAndIsReusedWhole() {
        Inputs inputs = Inputs.of(SyntheticCohort.GAPS, 400, 3, folder);
        String prior = "sensitivity.dropout_shift=-1";
        ObjectNode first = run(inputs, "gaps");
        ObjectNode second = run(inputs, "gaps", prior);

        assertThat(served.client().draws("gaps", 1)).isEqualTo(inputs.expectedDraws(QUICK));
        assertThat(served.client().draws("gaps", 2)).isEqualTo(inputs.expectedDraws(QUICK, prior));
        assertThat(first.at("/models/reused").asInt()).isZero();
        assertThat(second.at("/models/fitted").asInt()).isZero();
    }

    @Test
    void severalOutcomesInClustersGiveTheBitsOfOneThreadAndShareOneFit() throws IOException {
        Inputs inputs = new Inputs(
                folder,
                Files.writeString(folder.resolve("habits.yaml"), Habits.YAML + "data: habits.csv\n"),
                Files.readAllLines(Files.writeString(folder.resolve("habits.csv"), Habits.csv(300))));
        String[] clusters = {QUICK, "columns.cluster=ward_code", "subgroups=[{age: [65]}]"};

        ObjectNode first = run(inputs, "habits", clusters[1], clusters[2]);
        ObjectNode second = run(inputs, "habits", clusters[1], clusters[2], "estimand.outcome=mood");

        assertThat(served.client().draws("habits", 1)).isEqualTo(inputs.expectedDraws(clusters));
        assertThat(second.at("/models/fitted").asInt()).isZero();
        assertThat(second.get("tau")).isEqualTo(first.at("/other_outcomes/0/findings/tau"));
        assertThat(second.at("/checks/convergence"))
                .isEqualTo(first.at("/other_outcomes/0/findings/checks/convergence"));
    }

    @Test
    void aSummaryTooLargeForARecordIsServedWhole() {
        Inputs inputs = Inputs.of(SyntheticCohort.PRESSURE, 500, 10, folder);
        String regimes = IntStream.range(1, 100)
                .mapToObj(k -> "odds" + k + ": {odds: " + k / 10.0 + "}")
                .collect(Collectors.joining(", ", "regimes={", ", never: 0}"));

        ObjectNode inRecord = run(
                inputs, "vast", regimes, "sampling={chains: 1, burn_in: 10, draws: 4, thin: 1, pseudo_people: 100}");
        ObjectNode whole = served.client().latest("vast").orThrow();

        assertThat(inRecord.get("warnings").toString()).contains(Results.ABRIDGED);
        assertThat(whole.toString().length()).isGreaterThan(BlobStore.CHUNK_BYTES);
        assertThat(whole.get("regimes")).hasSize(100);
        assertThat(whole.get("tau")).isEqualTo(inRecord.get("tau"));
    }

    private static ObjectNode run(Inputs inputs, String name, String... overrides) {
        return served.complete(served.submit(
                inputs.analysis(),
                Stream.concat(Stream.of("name=" + name, QUICK), Stream.of(overrides))
                        .toArray(String[]::new)));
    }
}
