package tauflow.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.StdConverter;
import java.util.List;
import tauflow.cohort.Flow;
import tauflow.cohort.Template;

/** A flow is stored by its components' names, but for its policies, which are keyed, and what 0.2 did not count. */
final class CohortJson {
    private static final ObjectMapper PLAIN = Json.MAPPER
            .copy()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);
    private static final Flow EMPTY = new Flow(0, 0, 0, List.of(), List.of(), List.of(), List.of());

    private CohortJson() {}

    static final class Writer extends StdConverter<Flow, JsonNode> {
        @Override
        public JsonNode convert(Flow flow) {
            ObjectNode json = PLAIN.valueToTree(flow);
            JsonNode listed = json.path("policies");
            ObjectNode keyed = json.putObject("policies");
            listed.forEach(
                    policy -> keyed.set(((ObjectNode) policy).remove("policy").asText(), policy));
            if (flow.exposure().equals(EMPTY.exposure())) {
                json.remove("exposure");
            }
            return flow.personWaves().equals(EMPTY.personWaves())
                    ? json.remove(List.of("blanks", "person_waves", "imputed"))
                    : json;
        }
    }

    static final class Reader extends StdConverter<JsonNode, Flow> {
        @Override
        public Flow convert(JsonNode stored) {
            ObjectNode json = PLAIN.<ObjectNode>valueToTree(EMPTY).setAll(stored.<ObjectNode>deepCopy());
            JsonNode keyed = json.path("policies");
            ArrayNode listed = json.putArray("policies");
            keyed.forEachEntry((name, policy) -> listed.add(((ObjectNode) policy).put("policy", name)));
            json.path("variables")
                    .forEach(variable -> ((ObjectNode) variable)
                            .putIfAbsent(
                                    "label",
                                    json.textNode(Template.readable(
                                            variable.path("name").asText()))));
            return PLAIN.convertValue(json, Flow.class);
        }
    }
}
