package tauflow.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tauflow.avro.Draw;
import tauflow.avro.DrawSeries;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.Series;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;

class RecordsTest {
    private static final Draw DRAW = new Draw("name", 0, 1, 2, 3, 0, ByteBuffer.allocate(0), null);

    @Test
    void aCohortKeepsItsProtocolAndThePapersIsStoredAsItAlwaysWas() {
        Cohort paper = cohort(Protocol.PAPER);
        Cohort trial = cohort(new Protocol(Protocol.Order.INTERVAL, true, true, List.of("ddI"), List.of("ddC", "0")));

        assertThat(Records.cohort(Records.encode(paper)))
                .usingRecursiveComparison()
                .isEqualTo(paper);
        assertThat(Records.cohort(Records.encode(trial)))
                .usingRecursiveComparison()
                .isEqualTo(trial);
        assertThat(Codec.COHORT.decode(Records.encode(paper)).getWaves()).hasSize(1);
    }

    @Test
    void seriesOfAnySizeTravelInRecordsUnderTheLimitAndKeepTheirBits() {
        Random random = new Random(1);
        Measure[] measures = Measure.values();
        List<Series> series = IntStream.range(0, 4000)
                .mapToObj(k -> new Series(
                        "治療".repeat(20) + k,
                        k % 2 == 0 ? null : "never",
                        measures[k % measures.length],
                        random.doubles(100).map(u -> u < 0.1 ? Double.NaN : u).toArray()))
                .toList();
        DrawResult result = new DrawResult(2, 3, 1, 2, 1, List.of(), new double[0], new double[0], Map.of(), series);

        List<byte[]> sent = Records.series(DRAW, result).stream()
                .map(Topic.SERIES.codec()::encode)
                .toList();
        List<DrawSeries> received =
                sent.stream().map(Topic.SERIES.codec()::decode).toList();

        assertThat(sent).hasSizeGreaterThan(3).allMatch(bytes -> bytes.length < TopicSettings.LARGEST_BATCH);
        assertThat(received).allMatch(part -> part.getParts() == sent.size());
        List<Series> back =
                Records.result(Records.effect(DRAW, result), received).series();
        assertThat(back.stream().map(RecordsTest::spelled))
                .isEqualTo(series.stream().map(RecordsTest::spelled).toList());
    }

    private static String spelled(Series series) {
        return series.regime() + series.reference() + series.measure() + Arrays.toString(series.byWave());
    }

    private static Cohort cohort(Protocol protocol) {
        Column zero = new Column("z", new double[] {0, 0}, List.of());
        return new Cohort(
                List.of(new Column("sex", new double[] {0, 1}, List.of("f", "m"))),
                List.of(new Wave(new Status[] {Status.SEEN, Status.SEEN}, List.of(), zero, zero)),
                new double[] {1, 2},
                protocol);
    }
}
