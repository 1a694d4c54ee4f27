package tauflow.service.ingest.shared;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.dataset.Batch;
import tauflow.dataset.DatasetDefinition;
import tauflow.dataset.records.RecordReader;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.messaging.FeedTopics;
import tauflow.messaging.TextLimits;
import tauflow.service.Counters;
import tauflow.service.board.Action;

/**
 * Reads one dataset's topics into its tables. Rows and offsets are stored in one claim, so a crash neither loses a record nor
 * counts one twice. It is for one thread.
 */
@Internal
public final class Feed implements AutoCloseable {
    /** How much of its topics is stored in one step. */
    private static final int BYTES_A_STEP = 16 << 20;

    private final Feeds feeds;
    private final String name;
    private final Map<String, FeedTopics.Cursor> cursors = new HashMap<>();
    private final Map<String, RecordReader> readers = new HashMap<>();

    Feed(Feeds feeds, String name) {
        this.feeds = feeds;
        this.name = name;
    }

    /** The records that one table takes in a step, and where it stood before them. */
    private record Step(
            String table, String topic, FeedTopics.Extent extent, TableState before, FeedTopics.Read read) {}

    /** Reads to where the topics end now. If it cannot, the dataset records why, and this returns false. */
    public boolean drain() {
        try {
            DatasetDefinition definition = state().definition;
            feeds.admit(definition);
            if (!definition.topics().isEmpty()) {
                Map<String, FeedTopics.Extent> extents = feeds.topics.extents(definition.topics());
                boolean more = true;
                while (more) {
                    more = step(definition, extents);
                }
            }
            return true;
        } catch (DataException | UsageException | UncheckedIOException | IllegalStateException obstacle) {
            close();
            String reason = TextLimits.message(String.valueOf(obstacle.getMessage()));
            DatasetState state = state().copy();
            if (!state.stopped.equals(reason)) {
                state.stopped = reason;
                state.sequence++;
                feeds.log.claim(state);
            }
            return false;
        }
    }

    private DatasetState state() {
        return feeds.log.find(name).orElseThrow(() -> new NoSuchDatasetException(name));
    }

    /** False once there is no more to do with these extents. */
    private boolean step(DatasetDefinition definition, Map<String, FeedTopics.Extent> extents) {
        DatasetState state = state();
        if (!state.definition.equals(definition)) {
            return false;
        }
        List<Step> steps = definition.tables().stream()
                .flatMap(table -> Stream.ofNullable(table.topic())
                        .map(topic -> read(table.name(), topic, state, extents.get(topic))))
                .toList();
        if (!state.catchingUp
                && state.stopped.isEmpty()
                && steps.stream().allMatch(step -> step.read().next().equals(step.before().offsets))) {
            return false;
        }
        // A topic that was made anew while it was read would have passed for the old one.
        Map<String, FeedTopics.Extent> now = feeds.topics.extents(definition.topics());
        if (steps.stream()
                .anyMatch(step -> !now.containsKey(step.topic())
                        || !requireNonNull(now.get(step.topic()))
                                .id()
                                .equals(step.extent().id()))) {
            throw new DataException("a topic was deleted while it was read.");
        }
        boolean done = steps.stream()
                .allMatch(step -> step.read().next().equals(step.extent().ends()));
        OptionalLong setAside = feeds.store.change(name, draft -> apply(steps, done, definition, draft));
        feeds.counters.add(Counters.Count.RECORDS_SET_ASIDE, setAside.orElse(0));
        feeds.counters.add(
                Counters.Count.FEED_RECORDS,
                setAside.isEmpty()
                        ? 0
                        : steps.stream()
                                .mapToLong(step -> step.read().records().size())
                                .sum());
        return !done && setAside.isPresent();
    }

    private Step read(String table, String topic, DatasetState state, FeedTopics.@Nullable Extent extent) {
        if (extent == null) {
            throw new DataException("the topic " + topic + " does not exist. It goes on once the topic is there.");
        }
        TableState before = state.table(table);
        String remedy = " Once it holds every row again, as after a new snapshot, run: tauflow dataset replay " + name
                + " " + table;
        if (!before.topicId.isEmpty() && !before.topicId.equals(extent.id())) {
            throw new DataException(
                    "the topic " + topic + " was deleted and made anew, so changes may have been missed." + remedy);
        }
        List<Long> from = before.from(extent);
        for (int k = 0; k < from.size(); k++) {
            if (from.get(k) < extent.starts().get(k)
                    || from.get(k) > extent.ends().get(k)) {
                throw new DataException("the topic " + topic
                        + (from.get(k) < extent.starts().get(k) ? " has expired past" : " now ends before")
                        + " the stored position, so changes were missed." + remedy);
            }
        }
        FeedTopics.Read read = from.equals(extent.ends())
                ? new FeedTopics.Read(List.of(), from)
                : cursors.computeIfAbsent(topic, feeds.topics::cursor)
                        .read(
                                from,
                                extent.ends(),
                                BYTES_A_STEP / state.definition.topics().size());
        return new Step(table, topic, extent, before, read);
    }

    /** Returns how many records were set aside, or nothing if the dataset has moved since they were read. */
    private OptionalLong apply(List<Step> steps, boolean done, DatasetDefinition definition, Draft draft) {
        DatasetState state = draft.state;
        if (!state.definition.equals(definition)
                || steps.stream()
                        .anyMatch(step -> !state.table(step.table()).offsets.equals(step.before().offsets))) {
            return OptionalLong.empty();
        }
        List<String> changed = new ArrayList<>();
        Batch.Counts counts = Batch.Counts.NONE;
        long setAside = 0;
        for (Step step : steps) {
            TableState table = state.table(step.table());
            table.beganLate |=
                    table.topicId.isEmpty() && step.extent().starts().stream().anyMatch(start -> start > 0);
            table.topicId = step.extent().id();
            table.offsets = step.read().next();
            Batch batch = draft.batch(step.table());
            step.read().records().forEach(record -> take(record, step, table, batch));
            setAside += table.setAside() - step.before().setAside();
            if (draft.add(batch)) {
                changed.add(step.table());
                counts = counts.plus(batch.counts());
            }
        }
        if (!changed.isEmpty()) {
            state.advance(Action.FEED, Text.list(changed, "and"), "", counts);
        }
        state.catchingUp = !done;
        state.stopped = "";
        return OptionalLong.of(setAside);
    }

    private void take(ConsumerRecord<byte[], byte[]> record, Step step, TableState table, Batch batch) {
        RecordReader.Kind kind;
        try {
            kind = readers.computeIfAbsent(step.topic(), absent -> new RecordReader(feeds.schemas))
                    .apply(record.key(), record.value(), batch);
        } catch (UncheckedIOException | CancellationException noFaultOfTheRecord) {
            throw noFaultOfTheRecord;
        } catch (RuntimeException unreadable) {
            // Only our own reasons are known to quote nothing of it.
            String reason = unreadable instanceof DataException
                    ? String.valueOf(unreadable.getMessage())
                    : "it cannot be read (" + unreadable.getClass().getSimpleName() + ")";
            table.add(new TableState.SetAside(record.partition(), record.offset(), reason));
            return;
        }
        if (kind == RecordReader.Kind.TRUNCATE && step.extent().ends().size() > 1) {
            throw new DataException("the topic " + step.topic()
                    + " holds a truncate, and with several partitions it is not known which rows came after it."
                    + " Give the table a topic of one partition, and take a new snapshot.");
        }
        table.inSnapshot = kind == RecordReader.Kind.SNAPSHOT;
    }

    @Override
    public void close() {
        cursors.values().forEach(FeedTopics.Cursor::close);
        cursors.clear();
    }
}
