package tauflow.results;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Measure;
import tauflow.cohort.Flow;
import tauflow.summary.Estimate;

/** Derives the JSON Schema of {@code summary.json} from the records that it is written from. */
final class SummarySchema {
    /** What the cohort of a summary from release 0.2 lacks. */
    private static final Set<String> NEW_IN_FLOW =
            Set.of("exposure", "blanks", "personWaves", "label", "events", "imputed", "away", "notDue");

    private final ObjectNode definitions = Json.object();

    private SummarySchema() {}

    static ObjectNode generate() {
        SummarySchema schema = new SummarySchema();
        ObjectNode root = Json.object()
                .put("$schema", "http://json-schema.org/draft-07/schema#")
                .put("title", "tauflow summary.json")
                .put("description", "report.md says what each field means. A later release may add fields.");
        root.setAll(schema.object(AnalysisSummary.class));
        return root.set("definitions", schema.definitions);
    }

    private ObjectNode object(Class<?> type) {
        ObjectNode schema = Json.object().put("type", "object");
        addProperties(type, schema.putObject("properties"), schema.putArray("required"));
        return schema;
    }

    private void addProperties(Class<?> type, ObjectNode properties, ArrayNode required) {
        for (RecordComponent component : type.getRecordComponents()) {
            Method accessor = component.getAccessor();
            String name = component.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
            JsonInclude include = accessor.getAnnotation(JsonInclude.class);
            boolean nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
            if (accessor.isAnnotationPresent(JsonUnwrapped.class)) {
                addProperties(component.getType(), properties, required);
            } else if (accessor.isAnnotationPresent(JsonAnyGetter.class)) {
                Arrays.stream(Measure.values())
                        .filter(RegimeResults::listed)
                        .forEach(measure -> properties.set(measure.key(), of(Estimate.class)));
            } else if (type == Flow.class && name.equals("policies")) {
                ObjectNode policy = object(Flow.PolicyCount.class);
                policy.withObject("properties").remove("policy");
                policy.withArray("required").remove(0);
                properties.putObject(name).put("type", "object").set("additionalProperties", policy);
                required.add(name);
            } else if (include != null && include.value() == JsonInclude.Include.ALWAYS) {
                properties
                        .putObject(name)
                        .putArray("anyOf")
                        .add(of(component.getGenericType()))
                        .addObject()
                        .put("type", "null");
                required.add(name);
            } else {
                properties.set(name, of(component.getGenericType()));
                boolean added = type.getNestHost() == Flow.class && NEW_IN_FLOW.contains(component.getName());
                if (!nullable && include == null && !added) {
                    required.add(name);
                }
            }
        }
    }

    private ObjectNode of(Type type) {
        ObjectNode schema = Json.object();
        if (type instanceof ParameterizedType list) {
            return schema.put("type", "array").set("items", of(list.getActualTypeArguments()[0]));
        }
        Class<?> raw = (Class<?>) type;
        if (raw == StoredSettings.class) {
            return schema.put("type", "object")
                    .put("description", "An analysis file without its data: analysis.schema.json.");
        }
        if (raw.isRecord()) {
            if (!definitions.has(raw.getSimpleName())) {
                // Another outcome's findings are within the findings.
                definitions.putNull(raw.getSimpleName());
                definitions.set(raw.getSimpleName(), object(raw));
            }
            return schema.put("$ref", "#/definitions/" + raw.getSimpleName());
        }
        if (raw.isEnum()) {
            ArrayNode values = schema.putArray("enum");
            Stream.of(raw.getEnumConstants())
                    .forEach(value -> values.add(value.toString().toLowerCase(Locale.ROOT)));
            return schema;
        }
        return switch (raw.getSimpleName()) {
            case "double", "float", "Float" ->
                schema.set("type", schema.arrayNode().add("number").add("null"));
            case "Double" -> schema.put("type", "number");
            case "int", "Integer", "long" -> schema.put("type", "integer");
            case "boolean", "Boolean" -> schema.put("type", "boolean");
            case "String" -> schema.put("type", "string");
            default -> throw new IllegalArgumentException("no schema for " + raw);
        };
    }
}
