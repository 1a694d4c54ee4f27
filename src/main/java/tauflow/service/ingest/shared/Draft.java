package tauflow.service.ingest.shared;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Limits;
import tauflow.cohort.Text;
import tauflow.cohort.merge.ForgottenPeople;
import tauflow.dataset.Batch;
import tauflow.dataset.DatasetRows;
import tauflow.dataset.Segment;
import tauflow.error.DataException;
import tauflow.messaging.BlobStore;

/** A change to a dataset while it is worked out: the next state, and the blobs that it names. The rows stay as they are meanwhile. */
final class Draft {
    /** A segment this small is joined to the next, so that a trickle of changes does not make a long list of them. */
    private static final int SMALL_SEGMENT = 1 << 20;

    private static final Pattern LABEL = Pattern.compile("[0-9a-f]{64}\\.(\\d{1,9})");

    final DatasetState state;
    final DatasetRows rows;
    final ForgottenPeople forgotten;
    final Map<String, byte[]> blobs = new LinkedHashMap<>();

    /** What to apply to the rows once it is stored. */
    final List<Segment> additions = new ArrayList<>();

    private final Function<String, byte[]> stored;
    private final LongSupplier room;

    /**
     * Starts from a state.
     *
     * @param stored reads a blob of the dataset by its label
     * @param room how many more bytes of rows the process may hold
     */
    Draft(
            DatasetState before,
            DatasetRows rows,
            ForgottenPeople forgotten,
            Function<String, byte[]> stored,
            LongSupplier room) {
        state = before.copy();
        this.rows = rows;
        this.forgotten = forgotten;
        this.stored = stored;
        this.room = room;
    }

    /** The sequence number that stored a blob. */
    static Optional<Integer> sequenceOf(String label) {
        return Optional.of(LABEL.matcher(label))
                .filter(Matcher::matches)
                .map(parts -> Integer.parseInt(parts.group(1)));
    }

    Batch batch(String table) {
        return new Batch(state.definition, table, rows, forgotten::contains);
    }

    /** False if the batch changes nothing. */
    boolean add(Batch batch) {
        Batch.Counts counts = batch.counts();
        TableState table = state.table(batch.table().name());
        table.rows += counts.added() - counts.removed();
        if (table.rows > Limits.ROWS) {
            throw new DataException("the table " + batch.table().name() + " would pass the limit of "
                    + Text.count(Limits.ROWS, "row", "rows"));
        }
        if (counts.added() > counts.removed() && batch.bytes() > room.getAsLong()) {
            throw new DataException("the datasets would take over half of ingest's "
                    + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MB of memory; allow more, as with TAUFLOW_JAVA_OPTS=-Xmx8g, or send fewer columns");
        }
        table.columnWarnings = batch.warnings();
        List<Segment> segments = batch.segments();
        segments.forEach(this::append);
        return !segments.isEmpty();
    }

    /** Like a binary counter's carry, it keeps the segments few, and writes each row only a few times. */
    private void append(Segment segment) {
        additions.add(segment);
        Segment joined = segment;
        for (int last = state.segments.size() - 1; last >= 0; last--) {
            DatasetState.Stored earlier = state.segments.get(last);
            if (earlier.bytes() > Math.min(SMALL_SEGMENT, 2L * joined.bytes().length)) {
                break;
            }
            joined = new Segment(read(earlier.label()), earlier.rows()).followedBy(joined);
            state.segments.remove(last);
        }
        state.segments.add(stage(joined));
    }

    /** Stores the tables anew, with nothing of their past. Returns how many rows it left out. */
    int rewrite(@Nullable Predicate<String> leftOut) {
        state.rewrittenAt = Math.max(state.rewrittenAt + 1, System.currentTimeMillis());
        state.segments.clear();
        int removed = 0;
        for (Map.Entry<String, TableState> table : state.tables.entrySet()) {
            List<Segment> segments = rows.rewritten(state.definition, table.getKey(), leftOut);
            additions.addAll(segments);
            segments.forEach(segment -> state.segments.add(stage(segment)));
            int kept = segments.stream().mapToInt(Segment::rows).sum();
            removed += table.getValue().rows - kept;
            table.getValue().rows = kept;
        }
        return removed;
    }

    DatasetState.Stored stage(Segment segment) {
        return new DatasetState.Stored(stage(segment.bytes()), segment.bytes().length, segment.rows());
    }

    /** A label has its sequence number, so one that is no longer needed is never written again. */
    String stage(byte[] bytes) {
        String label = BlobStore.labelOf(bytes) + "." + (state.sequence + 1);
        blobs.put(label, bytes);
        return label;
    }

    byte[] read(String label) {
        return blobs.containsKey(label) ? requireNonNull(blobs.get(label)) : stored.apply(label);
    }
}
