package tauflow.messaging.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.record.internal.SimpleRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IdleCleanerTest {
    private static final Instant WRITTEN = Instant.parse("2024-01-31T12:00:00Z");

    @TempDir
    Path data;

    @Test
    void aCompactedTopicKeepsEachKeysLastRecordAtItsOffsetHoweverOld() throws IOException {
        Path first = append("tauflow.sources-0", 0, 0, "gone=rows", "kept=old", "other=1");
        Path second = append("tauflow.sources-0", 3, 3, "kept=new");
        append("tauflow.sources-0", 3, 4, "gone=");
        Path index = Files.createFile(first.resolveSibling("00000000000000000000.index"));
        Path foreign = append("someone.elses-0", 0, 0, "key=1", "key=2");

        IdleCleaner.clean(data, WRITTEN.plus(Duration.ofDays(400)));

        assertThat(records(first)).containsExactly("2 other=1");
        assertThat(records(second)).containsExactly("3 kept=new", "4 gone=");
        assertThat(index).doesNotExist();
        assertThat(records(foreign)).hasSize(2);
    }

    @Test
    void drawsGoAfterAnHourAndTheirOffsetsAreNotUsedAgain() throws IOException {
        Path segment = append("tauflow.draws-0", 0, 0, "same=1", "same=2");
        append("tauflow.draws-0", 0, 2, "same=3", "same=4");

        IdleCleaner.clean(data, WRITTEN.plus(Duration.ofMinutes(59)));
        assertThat(records(segment)).hasSize(4);

        IdleCleaner.clean(data, WRITTEN.plus(Duration.ofMinutes(61)));
        assertThat(records(segment)).isEmpty();
        try (FileRecords file = FileRecords.open(segment.toFile(), false)) {
            assertThat(file.batches()).extracting(RecordBatch::nextOffset).containsExactly(4L);
        }
    }

    @Test
    void aPartitionThatACrashHasDamagedIsLeftForTheBrokerToRecover() throws IOException {
        for (boolean cut : new boolean[] {true, false}) {
            String partition = "tauflow.results-" + (cut ? 0 : 1);
            Path segment = append(partition, 0, 0, "key=first", "key=sound");
            append(partition, 0, 2, "key=damaged");
            byte[] bytes = Files.readAllBytes(segment);
            bytes[bytes.length - 2] ^= 1;
            byte[] damaged = Arrays.copyOf(bytes, bytes.length - (cut ? 5 : 0));
            Files.write(segment, damaged);

            IdleCleaner.clean(data, WRITTEN);

            assertThat(segment).hasBinaryContent(damaged);
        }
    }

    /** Adds a batch of key=value to a segment. An empty value is a tombstone. */
    private Path append(String partition, long base, long offset, String... records) throws IOException {
        Path segment = Files.createDirectories(data.resolve(partition)).resolve("%020d.log".formatted(base));
        try (FileRecords file = FileRecords.open(segment.toFile(), true, Files.exists(segment), 0, false)) {
            file.append(MemoryRecords.withRecords(
                    offset,
                    Compression.NONE,
                    Arrays.stream(records)
                            .map(record -> record.split("=", -1))
                            .map(parts -> new SimpleRecord(
                                    WRITTEN.toEpochMilli(),
                                    parts[0].getBytes(UTF_8),
                                    parts[1].isEmpty() ? null : parts[1].getBytes(UTF_8)))
                            .toArray(SimpleRecord[]::new)));
        }
        return segment;
    }

    private static List<String> records(Path segment) throws IOException {
        List<String> found = new ArrayList<>();
        try (FileRecords file = FileRecords.open(segment.toFile(), false)) {
            for (Record record : file.records()) {
                found.add(record.offset() + " " + UTF_8.decode(record.key()) + "="
                        + (record.hasValue() ? UTF_8.decode(record.value()) : ""));
            }
        }
        return found;
    }
}
