package tauflow.dataset.records;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A key or a value, or a part of one, as JSON.
 *
 * @param schema in Kafka Connect's JSON form; a missing node if there is none
 */
record Payload(JsonNode schema, JsonNode value) {
    static final Payload NONE = new Payload(MissingNode.getInstance(), MissingNode.getInstance());

    boolean absent() {
        return value.isNull() || value.isMissingNode();
    }

    boolean typed() {
        return schema.isObject();
    }

    Payload field(String name) {
        return new Payload(
                schema.path("fields")
                        .valueStream()
                        .filter(field -> field.path("field").asText().equals(name))
                        .findFirst()
                        .orElse(MissingNode.getInstance()),
                value.path(name));
    }

    /** Each field of an object. */
    Map<String, Payload> fields() {
        Map<String, JsonNode> schemas = new HashMap<>();
        schema.path("fields").forEach(field -> schemas.put(field.path("field").asText(), field));
        Map<String, Payload> fields = new LinkedHashMap<>();
        value.properties()
                .forEach(field -> fields.put(
                        field.getKey(),
                        new Payload(
                                schemas.getOrDefault(field.getKey(), MissingNode.getInstance()), field.getValue())));
        return fields;
    }
}
