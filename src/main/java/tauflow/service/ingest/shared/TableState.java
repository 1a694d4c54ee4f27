package tauflow.service.ingest.shared;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.messaging.FeedTopics;

/** One table's part of a {@link DatasetState}. */
@Internal
@JsonAutoDetect(
        fieldVisibility = JsonAutoDetect.Visibility.ANY,
        getterVisibility = JsonAutoDetect.Visibility.NONE,
        isGetterVisibility = JsonAutoDetect.Visibility.NONE)
public final class TableState {
    private static final int RECORDS_LISTED = 10;

    int rows;
    List<String> columnWarnings = List.of();

    /** Kafka's id of its topic; empty until that has been found. */
    String topicId = "";

    /** The next offset of each partition. */
    List<Long> offsets = List.of();

    boolean inSnapshot;

    /** Whether its topic had already dropped records when the reading began. */
    boolean beganLate;

    private long setAside;
    private List<SetAside> lastSetAside = new ArrayList<>();

    /** A record that could not be read. It stays on its topic, and no copy is made that {@code forget} would have to find. */
    public record SetAside(int partition, long offset, String reason) {}

    void add(SetAside record) {
        setAside++;
        lastSetAside = Stream.concat(
                        lastSetAside.stream().skip(lastSetAside.size() < RECORDS_LISTED ? 0 : 1), Stream.of(record))
                .toList();
    }

    /** Where each partition goes on. One that is new to the topic starts at its beginning. */
    List<Long> from(FeedTopics.Extent extent) {
        return IntStream.range(0, extent.ends().size())
                .mapToObj(k -> k < offsets.size()
                        ? offsets.get(k)
                        : topicId.isEmpty() ? extent.starts().get(k) : Long.valueOf(0))
                .toList();
    }

    /** How many of its topic's offsets are still to be read. */
    public long lag(FeedTopics.Extent extent) {
        List<Long> from = from(extent);
        return IntStream.range(0, from.size())
                .mapToLong(k -> Math.max(0, extent.ends().get(k) - from.get(k)))
                .sum();
    }

    public int rows() {
        return rows;
    }

    public long setAside() {
        return setAside;
    }

    public List<SetAside> lastSetAside() {
        return lastSetAside;
    }

    public List<String> warnings() {
        return Stream.concat(losses(), columnWarnings.stream()).toList();
    }

    Stream<String> losses() {
        Stream.Builder<String> losses = Stream.builder();
        if (beganLate) {
            losses.add(
                    "Its topic had already dropped its first records when the dataset began to read it, so rows may be missing. If so, send them all again.");
        }
        if (setAside > 0) {
            losses.add(Text.count(setAside, "record", "records")
                    + " of its topic could not be read, so rows may be missing or out of date. The last was set aside because "
                    + lastSetAside.get(lastSetAside.size() - 1).reason() + ".");
        }
        return losses.build();
    }
}
