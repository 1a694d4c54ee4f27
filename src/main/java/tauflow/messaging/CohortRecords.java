package tauflow.messaging;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.avro.CohortData;
import tauflow.avro.ColumnData;
import tauflow.avro.StoredCohort;
import tauflow.avro.TimedCohort;
import tauflow.avro.TimedOrder;
import tauflow.avro.WaveData;
import tauflow.avro.WaveOrder;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.ExactTimes;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;

/** A cohort as it is stored. */
final class CohortRecords {
    private static final Codec<StoredCohort> UNTIMED = Codec.of(StoredCohort.getClassSchema());
    private static final Codec<TimedCohort> TIMED = Codec.of(TimedCohort.getClassSchema());

    private CohortRecords() {}

    /** In the oldest schema that holds it: the hash of these bytes is the {@code data_hash} that users have quoted. */
    static byte[] encode(Cohort cohort) {
        List<ColumnData> baseline =
                cohort.baseline().stream().map(CohortRecords::column).toList();
        List<WaveData> waves = cohort.waves().stream().map(CohortRecords::wave).toList();
        Protocol protocol = cohort.protocol();
        ExactTimes times = cohort.times();
        Wave first = cohort.wave(0);
        boolean several = first.exposures().size() > 1 || first.outcomes().size() > 1;
        if (times.given()
                || cohort.lastDue().length > 0
                || several
                || protocol.beforeBaseline()
                || cohort.clustered()
                || !cohort.tested().isEmpty()) {
            return TIMED.encode(new TimedCohort(
                    baseline,
                    waves,
                    pack(cohort.weights()),
                    TimedOrder.valueOf(protocol.order().name()),
                    protocol.singleAssignment(),
                    protocol.event(),
                    protocol.exposedValues(),
                    protocol.unexposedValues(),
                    protocol.followsAbsent(),
                    pack(times.death().time()),
                    pack(times.death().happened()),
                    pack(times.event().time()),
                    pack(times.event().happened()),
                    pack(cohort.lastDue()),
                    further(cohort, Wave::exposures),
                    further(cohort, Wave::outcomes),
                    protocol.beforeBaseline(),
                    pack(cohort.clusters()),
                    cohort.tested().stream().map(CohortRecords::column).toList()));
        }
        return protocol.equals(Protocol.PAPER)
                ? Codec.COHORT.encode(new CohortData(baseline, waves, pack(cohort.weights())))
                : UNTIMED.encode(new StoredCohort(
                        baseline,
                        waves,
                        pack(cohort.weights()),
                        WaveOrder.valueOf(protocol.order().name()),
                        protocol.singleAssignment(),
                        protocol.event(),
                        protocol.exposedValues(),
                        protocol.unexposedValues(),
                        protocol.followsAbsent()));
    }

    static Cohort decode(byte[] bytes) {
        TimedCohort data = TIMED.decode(bytes);
        return new Cohort(
                data.getBaseline().stream().map(CohortRecords::column).toList(),
                IntStream.range(0, data.getWaves().size())
                        .mapToObj(wave -> wave(data, wave))
                        .toList(),
                unpack(data.getWeights()),
                new Protocol(
                        Protocol.Order.valueOf(data.getOrder().name()),
                        data.getSingleAssignment(),
                        data.getEvent(),
                        data.getExposedValues(),
                        data.getUnexposedValues(),
                        data.getFollowsAbsent(),
                        data.getBeforeBaseline()),
                new ExactTimes(
                        ends(data.getDeathTime(), data.getDied()), ends(data.getEventTime(), data.getHadEvent())),
                wholeNumbers(data.getLastDue()),
                wholeNumbers(data.getClusters()),
                data.getTested().stream().map(CohortRecords::column).toList());
    }

    /** Each variable of a kind after the first, by wave. */
    private static List<List<ColumnData>> further(Cohort cohort, Function<Wave, List<Column>> kind) {
        return IntStream.range(1, kind.apply(cohort.wave(0)).size())
                .mapToObj(place -> cohort.waves().stream()
                        .map(wave -> column(kind.apply(wave).get(place)))
                        .toList())
                .toList();
    }

    private static List<Column> all(ColumnData first, List<List<ColumnData>> further, int wave) {
        return Stream.concat(Stream.of(first), further.stream().map(byWave -> byWave.get(wave)))
                .map(CohortRecords::column)
                .toList();
    }

    private static ByteBuffer pack(int[] values) {
        return pack(Arrays.stream(values).asDoubleStream().toArray());
    }

    private static int[] wholeNumbers(ByteBuffer bytes) {
        return Arrays.stream(unpack(bytes)).mapToInt(value -> (int) value).toArray();
    }

    private static ExactTimes.Ends ends(ByteBuffer times, ByteBuffer flags) {
        boolean[] happened = new boolean[flags.remaining()];
        for (int person = 0; person < happened.length; person++) {
            happened[person] = flags.get(flags.position() + person) == 1;
        }
        return new ExactTimes.Ends(unpack(times), happened);
    }

    private static WaveData wave(Wave wave) {
        return new WaveData(
                Arrays.stream(wave.status()).map(CohortRecords::letter).collect(Collectors.joining()),
                wave.confounders().stream().map(CohortRecords::column).toList(),
                column(wave.exposures().get(0)),
                column(wave.outcomes().get(0)));
    }

    private static Wave wave(TimedCohort data, int index) {
        WaveData wave = data.getWaves().get(index);
        return new Wave(
                wave.getStatus().chars().mapToObj(CohortRecords::status).toArray(Status[]::new),
                wave.getConfounders().stream().map(CohortRecords::column).toList(),
                all(wave.getExposure(), data.getFurtherExposures(), index),
                all(wave.getOutcome(), data.getFurtherOutcomes(), index));
    }

    private static ColumnData column(Column column) {
        return new ColumnData(column.name(), pack(column.values()), column.labels());
    }

    private static Column column(ColumnData data) {
        return new Column(data.getName(), unpack(data.getValues()), data.getLabels());
    }

    private static String letter(Status status) {
        return switch (status) {
            case SEEN -> "S";
            case ALIVE_UNSEEN -> "A";
            case DEAD -> "D";
            case UNKNOWN -> "U";
        };
    }

    private static Status status(int letter) {
        return switch (letter) {
            case 'S' -> Status.SEEN;
            case 'A' -> Status.ALIVE_UNSEEN;
            case 'D' -> Status.DEAD;
            case 'U' -> Status.UNKNOWN;
            default -> throw new IllegalArgumentException("a stored cohort has an unknown vital status");
        };
    }

    private static ByteBuffer pack(double[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
        bytes.asDoubleBuffer().put(values);
        return bytes;
    }

    private static ByteBuffer pack(boolean[] flags) {
        ByteBuffer bytes = ByteBuffer.allocate(flags.length);
        for (int person = 0; person < flags.length; person++) {
            bytes.put(person, (byte) (flags[person] ? 1 : 0));
        }
        return bytes;
    }

    private static double[] unpack(ByteBuffer bytes) {
        double[] values = new double[bytes.remaining() / Double.BYTES];
        bytes.asDoubleBuffer().get(values);
        return values;
    }
}
