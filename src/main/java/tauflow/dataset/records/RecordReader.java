package tauflow.dataset.records;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Text;
import tauflow.dataset.Batch;
import tauflow.dataset.Trait;
import tauflow.error.DataException;

/** Applies one topic's records to a table's batch. It recognises each record's form by itself. */
@Internal
public final class RecordReader {
    private static final int LARGEST_RECORD = 1 << 20;
    private static final Set<String> SNAPSHOT_GOES_ON = Set.of("true", "first", "first_in_data_collection");

    /** Debezium's flattening adds fields whose names start so. */
    private static final String ADDED = "__";

    private final JsonPayloads keys = new JsonPayloads();
    private final JsonPayloads values = new JsonPayloads();
    private final AvroPayloads avro;

    public RecordReader(@Nullable SchemaRegistry registry) {
        avro = new AvroPayloads(registry);
    }

    /** What a record was. */
    public enum Kind {
        CHANGE,
        /** A row of a snapshot that has more to come. */
        SNAPSHOT,
        TRUNCATE
    }

    /**
     * Applies a record.
     *
     * @throws DataException if it cannot be read. The reason quotes nothing of it, and the batch is unchanged.
     * @throws UncheckedIOException if the schema registry does not answer
     */
    public Kind apply(byte @Nullable [] key, byte @Nullable [] value, Batch batch) {
        if (value != null && value.length == 0) {
            throw new DataException("its value is empty, where a deletion's is null (with kcat, add -Z)");
        }
        Payload named = payload(key, keys);
        Payload record = payload(value, values);
        if (record.absent()) {
            delete(keyCells(named, batch), batch);
            return Kind.CHANGE;
        }
        if (!record.value().isObject()) {
            throw new DataException("its value is not an object of columns");
        }
        JsonNode top = record.value();
        boolean envelope = top.has("op") && (top.path("source").isObject() || top.has("after") || top.has("before"));
        String operation = envelope
                ? top.get("op").asText()
                : top.path("__deleted").asBoolean() ? "d" : top.path("__op").asText("c");
        switch (operation) {
            case "t" -> {
                batch.truncate();
                return Kind.TRUNCATE;
            }
            // The row before a deletion has made-up values, so only the key is believed.
            case "d" -> delete(keyCells(named, batch), batch);
            case "c", "u", "r" ->
                put(
                        keyCells(named, batch),
                        envelope ? record.field("after") : record,
                        envelope || top.has("__op"),
                        batch);
            default -> throw new DataException("its op is none of c, u, d, r and t");
        }
        JsonNode snapshot = envelope ? top.path("source").path("snapshot") : top.path("__source_snapshot");
        return SNAPSHOT_GOES_ON.contains(snapshot.asText()) ? Kind.SNAPSHOT : Kind.CHANGE;
    }

    private Payload payload(byte @Nullable [] bytes, JsonPayloads json) {
        if (bytes == null || bytes.length == 0) {
            return Payload.NONE;
        }
        if (bytes.length > LARGEST_RECORD) {
            throw new DataException("it is over the limit of 1 MiB");
        }
        return AvroPayloads.frames(bytes) ? avro.read(bytes) : json.read(bytes);
    }

    private static Map<String, Cell> keyCells(Payload key, Batch batch) {
        if (key.absent()) {
            return Map.of();
        }
        if (!key.value().isObject()) {
            return Map.of(batch.table().key().get(0), ConnectValues.cell(key));
        }
        Map<String, Cell> cells = new LinkedHashMap<>();
        key.fields().forEach((name, field) -> cells.put(name, ConnectValues.cell(field)));
        cells.keySet().removeIf(name -> name.startsWith(ADDED));
        return cells;
    }

    private static void delete(Map<String, Cell> key, Batch batch) {
        batch.delete(requireKey(key, batch));
    }

    /** Under any other key than the table's, a deletion could never find its row, or would take another's. */
    private static String requireKey(Map<String, Cell> key, Batch batch) {
        String identity = batch.key(key);
        if (identity.isEmpty() || key.size() != batch.table().key().size()) {
            throw new DataException("its key is not the table's, which is "
                    + Text.list(batch.table().key().stream().map(Text::quote).toList(), "and"));
        }
        return identity;
    }

    private static void put(Map<String, Cell> key, Payload row, boolean debezium, Batch batch) {
        if (!row.value().isObject()) {
            throw new DataException("its envelope has no row under after");
        }
        Map<String, Cell> cells = new LinkedHashMap<>();
        Map<String, Trait> traits = new HashMap<>();
        row.fields().forEach((name, field) -> {
            if (!name.startsWith(ADDED)) {
                Cell cell = ConnectValues.cell(field);
                cells.put(name, cell);
                ConnectValues.trait(field, cell, debezium).ifPresent(trait -> traits.put(name, trait));
            }
        });
        if (!key.isEmpty()) {
            key.forEach(cells::putIfAbsent);
            if (!requireKey(key, batch).equals(batch.key(cells))) {
                throw new DataException("its key and its row disagree");
            }
        }
        batch.put(cells);
        traits.forEach(batch::note);
    }
}
