package tauflow.dataset.records;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Numbers;
import tauflow.error.DataException;

/** Reads Avro that is framed as a zero byte, a schema's id and the body. It gives what Connect's JSON would have held. */
final class AvroPayloads {
    private static final int FRAME = 1 + Integer.BYTES;

    /** An envelope, its row, and a decimal with its scale. */
    private static final int DEEPEST = 3;

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private final @Nullable SchemaRegistry registry;
    private final Map<Integer, Reading> readings = new HashMap<>();

    AvroPayloads(@Nullable SchemaRegistry registry) {
        this.registry = registry;
    }

    static boolean frames(byte[] bytes) {
        return bytes.length >= FRAME && bytes[0] == 0;
    }

    Payload read(byte[] bytes) {
        if (registry == null) {
            throw new DataException("it is framed as Avro, and the server has no --schema-registry");
        }
        SchemaRegistry known = registry;
        Reading reading = readings.computeIfAbsent(ByteBuffer.wrap(bytes).getInt(1), id -> {
            Schema schema = known.schema(id);
            return new Reading(
                    new GenericDatumReader<>(schema, schema, new GenericData().setFastReaderEnabled(false)),
                    described(schema, 0));
        });
        try {
            BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, FRAME, bytes.length - FRAME, null);
            Object datum = reading.reader().read(null, in);
            if (!in.isEnd()) {
                throw new IOException("bytes are left over");
            }
            return new Payload(reading.schema(), json(datum));
        } catch (IOException | RuntimeException | StackOverflowError damaged) {
            // Avro's own message could quote the record.
            throw new DataException("its Avro body does not fit the schema that it names");
        }
    }

    private static ObjectNode described(Schema schema, int depth) {
        if (schema.isUnion()) {
            List<Schema> branches = schema.getTypes().stream()
                    .filter(branch -> branch.getType() != Schema.Type.NULL)
                    .toList();
            return (branches.size() == 1 ? described(branches.get(0), depth) : NODES.objectNode())
                    .put("optional", schema.isNullable());
        }
        ObjectNode node = NODES.objectNode()
                .put(
                        "type",
                        schema.getType() == Schema.Type.FIXED
                                ? "bytes"
                                : schema.getType().getName())
                .put(
                        "name",
                        requireNonNullElse(
                                schema.getProp("connect.name"), requireNonNullElse(schema.getProp("logicalType"), "")));
        if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal) {
            node.putObject("parameters").put("scale", decimal.getScale());
        } else if (schema.getObjectProp("connect.parameters") instanceof Map<?, ?> parameters) {
            node.putObject("parameters").put("scale", String.valueOf(parameters.get("scale")));
        }
        if (schema.getObjectProp("connect.default") != null) {
            node.put("default", true);
        }
        if (schema.getType() == Schema.Type.RECORD && depth < DEEPEST) {
            ArrayNode fields = node.putArray("fields");
            schema.getFields()
                    .forEach(field ->
                            fields.add(described(field.schema(), depth + 1).put("field", field.name())));
        }
        return node;
    }

    private static JsonNode json(@Nullable Object datum) {
        if (datum instanceof GenericRecord record) {
            ObjectNode object = NODES.objectNode();
            record.getSchema().getFields().forEach(field -> object.set(field.name(), json(record.get(field.pos()))));
            return object;
        }
        if (datum instanceof ByteBuffer buffer) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.get(bytes);
            return NODES.binaryNode(bytes);
        }
        if (datum instanceof Collection<?> || datum instanceof Map<?, ?>) {
            return NODES.arrayNode();
        }
        return datum == null
                ? NODES.nullNode()
                : datum instanceof GenericFixed fixed
                        ? NODES.binaryNode(fixed.bytes())
                        : datum instanceof Float narrow
                                ? NODES.numberNode(Numbers.typed(narrow))
                                : datum instanceof Double wide
                                        ? NODES.numberNode(wide)
                                        : datum instanceof Number whole
                                                ? NODES.numberNode(whole.longValue())
                                                : NODES.textNode(datum.toString());
    }

    private record Reading(GenericDatumReader<Object> reader, JsonNode schema) {}
}
