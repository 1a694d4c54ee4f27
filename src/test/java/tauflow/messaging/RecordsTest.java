package tauflow.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tauflow.avro.ColumnData;
import tauflow.avro.Draw;
import tauflow.avro.DrawSeries;
import tauflow.avro.Effect;
import tauflow.avro.FittedModel;
import tauflow.avro.MeasureSeries;
import tauflow.avro.TimedCohort;
import tauflow.avro.WaveData;
import tauflow.avro.WaveEffect;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.Series;
import tauflow.causal.WaveResult;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.ExactTimes;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.model.ModelDraw;

class RecordsTest {
    private static final Draw DRAW = new Draw("name", 0, 1, 2, 3, 0, ByteBuffer.allocate(0), null);

    @Test
    void aCohortKeepsItsProtocolAndThePapersIsStoredAsItAlwaysWas() {
        Cohort paper = cohort(Protocol.PAPER);
        Cohort trial =
                cohort(new Protocol(Protocol.Order.INTERVAL, true, true, List.of("ddI"), List.of("ddC", "0"), true));

        assertThat(Records.cohort(Records.encode(paper)))
                .usingRecursiveComparison()
                .isEqualTo(paper);
        assertThat(Records.cohort(Records.encode(trial)))
                .usingRecursiveComparison()
                .isEqualTo(trial);
        assertThat(Codec.COHORT.decode(Records.encode(paper)).getWaves()).hasSize(1);
    }

    @Test
    void aCohortKeepsItsTimesAndOneWithoutIsStoredAsItAlwaysWas() {
        Cohort plain = cohort(new Protocol(Protocol.Order.INTERVAL, true, true, List.of("1"), List.of("0")));
        Wave wave = plain.wave(0);
        Column other = Column.numeric("other", new double[] {3, 4});
        Wave several = new Wave(
                wave.status(), wave.confounders(), List.of(wave.exposure(), other), List.of(other, wave.outcome()));
        Cohort timed = new Cohort(
                plain.baseline(),
                List.of(several, several),
                plain.weights(),
                new Protocol(Protocol.Order.INTERVAL, true, true, List.of("1"), List.of("0"), false, true),
                new ExactTimes(
                        new ExactTimes.Ends(new double[] {0.75, 1}, new boolean[] {true, false}),
                        new ExactTimes.Ends(new double[] {0.25, 0.5}, new boolean[] {false, true})),
                new int[] {0, 1},
                new int[] {1, 0},
                List.of(other));

        assertThat(Records.cohort(Records.encode(timed)))
                .usingRecursiveComparison()
                .isEqualTo(timed);
        // The header names the writer's schema by its fingerprint, which is release 0.3's.
        assertThat(ByteBuffer.wrap(Records.encode(plain))
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .getLong(2))
                .isEqualTo(0x0e352767082a0266L);
    }

    /** A record that gains a component keeps its old constructor, so no compiler would notice that it is not sent. */
    @Test
    void everyComponentHasItsFieldInASchema() {
        // A wave holds one exposure and one outcome, and the cohort has a field for the rest of each.
        assertThat(TimedCohort.getClassSchema().getFields())
                .hasSize(components(Cohort.class)
                        + 2
                        - 2
                        + components(Protocol.class)
                        + components(ExactTimes.class) * components(ExactTimes.Ends.class));
        assertThat(WaveData.getClassSchema().getFields()).hasSize(components(Wave.class));
        assertThat(ColumnData.getClassSchema().getFields()).hasSize(components(Column.class));
        assertThat(FittedModel.getClassSchema().getFields()).hasSize(components(ModelDraw.class));
        assertThat(WaveEffect.getClassSchema().getFields()).hasSize(components(WaveResult.class));
        assertThat(MeasureSeries.getClassSchema().getFields()).hasSize(components(Series.class));
        // An effect also names its version and counts its models, and leaves the series and other outcomes to their own
        // record.
        assertThat(Effect.getClassSchema().getFields()).hasSize(components(DrawResult.class) + 4 - 2);
    }

    private static int components(Class<? extends Record> type) {
        return type.getRecordComponents().length;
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
