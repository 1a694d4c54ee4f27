package tauflow.service.ingest.shared;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.dataset.Batch;
import tauflow.dataset.DatasetDefinition;
import tauflow.messaging.AnalysisId;
import tauflow.service.board.Action;

/**
 * Where a shared dataset stands, as the datasets topic holds it. It is stored by its fields' names, and names no person. Only a
 * draft changes one, and only its own copy.
 */
@Internal
@JsonAutoDetect(
        fieldVisibility = JsonAutoDetect.Visibility.ANY,
        getterVisibility = JsonAutoDetect.Visibility.NONE,
        isGetterVisibility = JsonAutoDetect.Visibility.NONE)
public final class DatasetState {
    /** What the keys of a dataset's blobs start with. No analysis's name does. */
    static final String OWNER = "@";

    private static final int CHANGES_LISTED = 20;
    private static final ObjectMapper MAPPER =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    DatasetDefinition definition = new DatasetDefinition("", List.of(), List.of());
    int generation;
    boolean deleted;

    /** Counts the records of a generation, of which only some move the position. */
    int sequence;

    int position;
    Map<String, TableState> tables = new LinkedHashMap<>();
    List<Stored> segments = new ArrayList<>();

    /** When the segments last began anew, in milliseconds since 1970. It also tells one such beginning from another. */
    long rewrittenAt;

    /** The label of the hashes of forgotten ids; empty if there are none. */
    String forgotten = "";

    int forgottenAt;

    @Nullable
    Upload undo;

    Undone undone = new Undone(0, 0);
    List<Change> changes = new ArrayList<>();
    Totals totals = new Totals(0, 0, 0);

    /** Whether the last reading of its topics stopped short of their ends. */
    boolean catchingUp;

    /** Why its topics are not being read; empty if they are. */
    String stopped = "";

    /** A segment on the sources topic. */
    record Stored(String label, int bytes, int rows) {}

    /** The last upload, with the segments that would take it back. */
    record Upload(int position, String table, String file, List<Stored> inverse) {}

    /** The position of the last upload to be taken back, and of its undo. */
    record Undone(int upload, int position) {}

    /** Rows over all of the dataset's changes. */
    public record Totals(long added, long changed, long removed) {}

    /** One move of the position. The file of a feed's change names its tables. */
    public record Change(
            int position,
            String action,
            String file,
            String sender,
            String at,
            int rowsAdded,
            int rowsChanged,
            int rowsRemoved) {}

    static DatasetState fromJson(String json) {
        try {
            return MAPPER.readValue(json, DatasetState.class);
        } catch (IOException damaged) {
            throw new UncheckedIOException("a dataset's record cannot be read", damaged);
        }
    }

    String toJson() {
        return MAPPER.valueToTree(this).toString();
    }

    DatasetState copy() {
        return fromJson(toJson());
    }

    boolean isAfter(DatasetState other) {
        return generation > other.generation || (generation == other.generation && sequence > other.sequence);
    }

    AnalysisId owner() {
        return new AnalysisId(OWNER + definition.name(), generation);
    }

    /** Every blob that it needs. */
    Set<String> labels() {
        return Stream.concat(
                        Stream.concat(
                                        segments.stream(),
                                        Stream.ofNullable(undo).flatMap(last -> last.inverse().stream()))
                                .map(Stored::label),
                        Stream.of(forgotten))
                .collect(Collectors.toSet());
    }

    void advance(Action action, String file, String sender, Batch.Counts counts) {
        position++;
        changes.add(new Change(
                position,
                action.label(),
                file,
                sender,
                Instant.now().truncatedTo(ChronoUnit.MILLIS).toString(),
                counts.added(),
                counts.changed(),
                counts.removed()));
        changes.subList(0, Math.max(0, changes.size() - CHANGES_LISTED)).clear();
        totals = new Totals(
                totals.added() + counts.added(),
                totals.changed() + counts.changed(),
                totals.removed() + counts.removed());
    }

    public DatasetDefinition definition() {
        return definition;
    }

    public int position() {
        return position;
    }

    /** The position at which people were last forgotten; 0 if nobody was. */
    public int forgottenAt() {
        return forgottenAt;
    }

    /** The last of them, oldest first. */
    public List<Change> changes() {
        return List.copyOf(changes);
    }

    public Totals totals() {
        return totals;
    }

    public TableState table(String name) {
        return requireNonNull(tables.get(name));
    }

    /** Whether the dataset at some position held an upload that has since been taken back. */
    public boolean takenBackSince(int earlier) {
        return undone.upload() <= earlier && earlier < undone.position();
    }

    public Optional<String> stopped() {
        return Optional.of(stopped).filter(reason -> !reason.isEmpty());
    }

    /** Why no version should be made of it now. A table that is behind the others would pass for dropouts. */
    public Optional<String> holdUp() {
        return stopped()
                .map(reason -> "The feed has stopped: " + reason)
                .or(() -> catchingUp ? Optional.of("Its topics are still being read.") : Optional.empty())
                .or(() -> tables.entrySet().stream()
                        .filter(table -> table.getValue().inSnapshot)
                        .map(table -> "The snapshot of the table " + table.getKey() + " is not over.")
                        .findFirst());
    }

    /** What a result should say of the records that it lacks. */
    public List<String> warnings() {
        return tables.entrySet().stream()
                .flatMap(table -> table.getValue().losses().map(loss -> table.getKey() + ": " + loss))
                .toList();
    }
}
