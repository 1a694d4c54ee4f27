package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import tauflow.report.markup.Markup;
import tauflow.results.Json;

/** What is needed to repeat the analysis. */
final class Provenance {
    private Provenance() {}

    static void addTo(Page page, Result result) {
        JsonNode provenance = result.at("/provenance");
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put(
                "Software",
                "tauflow " + provenance.path("tauflow").asText() + " on Java "
                        + provenance.path("java").asText());
        facts.put("Hash of the cohort", provenance.path("data_hash").asText());
        facts.put("Submitted", moment(provenance.path("submitted_at")));
        if (provenance.has("finished_at")) {
            facts.put(result.complete() ? "Finished" : "Stopped", moment(provenance.path("finished_at")));
        }
        if (result.complete()) {
            facts.put(
                    "Models",
                    Words.count(result.at("/models/fitted")) + " fitted, " + Words.count(result.at("/models/reused"))
                            + " reused");
        }
        page.section("Provenance");
        page.definitions(facts);
        page.paragraph(
                "Every setting, defaults included. With a line for data, this is an analysis file that repeats the run.");
        Markup settings = new Markup().open("pre", "class", "settings");
        for (Map.Entry<String, JsonNode> setting : provenance.path("settings").properties()) {
            settings.text(setting.getKey() + ": " + flow(setting.getValue())).trusted("\n");
        }
        page.add(settings.close("pre"));
    }

    /** JSON is YAML, and with spaces it can be read and wrapped. */
    private static String flow(JsonNode value) {
        StringJoiner parts = value.isArray() ? new StringJoiner(", ", "[", "]") : new StringJoiner(", ", "{", "}");
        if (value.isArray()) {
            for (JsonNode item : value) {
                parts.add(flow(item));
            }
        }
        for (Map.Entry<String, JsonNode> entry : value.properties()) {
            String key = entry.getKey();
            parts.add(
                    (key.matches("[a-z_]+") && !key.equals("null") ? key : flow(JsonNodeFactory.instance.textNode(key)))
                            + ": " + flow(entry.getValue()));
        }
        return value.isContainerNode() ? parts.toString() : Json.write(value);
    }

    private static String moment(JsonNode instant) {
        return instant.asText().replace('T', ' ').replaceFirst("(\\.\\d+)?Z$", " UTC");
    }
}
