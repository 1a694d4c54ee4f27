package tauflow.messaging.broker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.record.internal.FileLogInputStream.FileChannelRecordBatch;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.utils.internals.BufferSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tauflow.messaging.Topic;

/**
 * Compacts and expires one partition while no broker has it open. A running broker does both by renaming files that it
 * has mapped, which Windows refuses and the broker does not survive. So there its own cleaning is off, and this runs
 * before it starts and after it stops. Every record that stays keeps its offset.
 */
final class IdleCleaner {
    private static final Logger LOG = LoggerFactory.getLogger(IdleCleaner.class);
    private static final String LOG_FILE = ".log";

    private final List<Path> segments;
    private final boolean compacted;
    private final long expiry;
    private final Map<String, Long> latest = new HashMap<>();
    private long end = -1;

    private IdleCleaner(Path partition, Topic.Retention retention, Instant now) throws IOException {
        segments = list(partition).stream()
                .filter(file -> file.toString().endsWith(LOG_FILE))
                .toList();
        compacted = retention == Topic.Retention.UNTIL_DELETED;
        expiry = now.minus(retention.age()).toEpochMilli();
    }

    /** Cleans each partition of tauflow's topics in a broker's data. */
    static void clean(Path data, Instant now) throws IOException {
        for (Path partition : list(data)) {
            Optional<Topic<?>> topic = Topic.ALL.stream()
                    .filter(known -> partition.getFileName().toString().matches(".*" + known.name() + "-\\d+"))
                    .max(Comparator.comparingInt(known -> known.name().length()));
            if (topic.isPresent()) {
                try {
                    new IdleCleaner(partition, topic.get().retention(), now).clean();
                } catch (KafkaException torn) {
                    LOG.info("{} is cleaned once the broker has recovered it", partition, torn);
                }
            }
        }
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }

    private void clean() throws IOException {
        // Only once all is known to be sound, as recovery would drop a damaged record that had displaced another.
        Map<Path, Boolean> spent = new HashMap<>();
        Map<String, Path> homes = new HashMap<>();
        for (Path segment : segments) {
            boolean whole = read(segment, records -> {
                for (RecordBatch batch : records.batches()) {
                    batch.ensureValid();
                    end = batch.lastOffset();
                    for (Record record : batch) {
                        if (compacted && record.hasKey()) {
                            latest.put(key(record), record.offset());
                            Optional.ofNullable(homes.put(key(record), segment))
                                    .ifPresent(earlier -> spent.put(earlier, true));
                        } else if (!wanted(record)) {
                            spent.put(segment, true);
                        }
                    }
                }
            });
            if (!whole) {
                throw new KafkaException(segment + " ends in part of a batch");
            }
        }
        for (Path segment : segments) {
            if (spent.containsKey(segment)) {
                rewrite(segment);
            }
        }
    }

    /** Tombstones stay, for subscribers that have yet to see them. */
    private boolean wanted(Record record) {
        return compacted
                ? !record.hasKey() || latest.getOrDefault(key(record), record.offset()) == record.offset()
                : record.timestamp() >= expiry;
    }

    private static String key(Record record) {
        return ISO_8859_1.decode(record.key().duplicate()).toString();
    }

    /** A crash at any step leaves the old segment or the new. The broker makes missing indexes anew. */
    private void rewrite(Path segment) throws IOException {
        String base = segment.getFileName().toString().replace(LOG_FILE, "");
        // The broker removes a leftover of this name.
        Path draft = segment.resolveSibling(base + LOG_FILE + ".deleted");
        try (FileChannel out = FileChannel.open(
                draft, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)) {
            read(segment, records -> {
                ByteBuffer kept = records.filterTo(
                                new Filter(),
                                ByteBuffer.allocate(records.sizeInBytes()),
                                BufferSupplier.NO_CACHING,
                                Integer.MAX_VALUE)
                        .outputBuffer()
                        .flip();
                MemoryRecords.readableRecords(kept).writeFullyTo(out);
            });
            out.force(true);
        }
        Files.deleteIfExists(segment.resolveSibling(base + ".index"));
        Files.deleteIfExists(segment.resolveSibling(base + ".timeindex"));
        Files.move(draft, segment, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Hands over a batch at a time, and tells whether the batches filled the file. */
    private static boolean read(Path segment, BatchReader reader) throws IOException {
        try (FileRecords file = FileRecords.open(segment.toFile(), false)) {
            long read = 0;
            for (FileChannelRecordBatch batch : file.batches()) {
                ByteBuffer bytes = ByteBuffer.allocate(batch.sizeInBytes());
                batch.writeTo(bytes);
                reader.read(MemoryRecords.readableRecords(bytes.flip()));
                read += batch.sizeInBytes();
            }
            return read == file.sizeInBytes();
        }
    }

    private interface BatchReader {
        void read(MemoryRecords batch) throws IOException;
    }

    private final class Filter extends MemoryRecords.RecordFilter {
        Filter() {
            super(0, 0);
        }

        /** The last batch stays even if empty, or the log would end earlier and use its offsets again. */
        @Override
        protected BatchRetentionResult checkBatchRetention(RecordBatch batch) {
            return new BatchRetentionResult(
                    batch.lastOffset() == end ? BatchRetention.RETAIN_EMPTY : BatchRetention.DELETE_EMPTY, false);
        }

        @Override
        protected boolean shouldRetainRecord(RecordBatch batch, Record record) {
            return wanted(record);
        }
    }
}
