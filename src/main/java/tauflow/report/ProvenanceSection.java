package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import tauflow.analysis.Json;
import tauflow.causal.Preset;
import tauflow.report.markup.Markup;
import tauflow.results.AnalysisSummary;
import tauflow.results.Provenance;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** What is needed to repeat the analysis. */
final class ProvenanceSection {
    private ProvenanceSection() {}

    static void addTo(Page page, SummaryView result) {
        Provenance provenance = result.provenance();
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put(
                "Software",
                "tauflow " + provenance.tauflow() + " on Java " + provenance.java()
                        + (provenance.vectorKernels() == null
                                ? ""
                                : provenance.vectorKernels() ? ", with vector kernels" : ", without vector kernels"));
        facts.put("Hash of the cohort", provenance.dataHash());
        facts.put("Submitted", moment(provenance.submittedAt()));
        if (provenance.finishedAt() != null) {
            facts.put(result.complete() ? "Finished" : "Stopped", moment(provenance.finishedAt()));
        }
        AnalysisSummary.ModelCounts models = result.summary().models();
        if (result.complete() && models != null) {
            facts.put(
                    "Models",
                    Sentences.count(models.fitted()) + " fitted, " + Sentences.count(models.reused()) + " reused");
        }
        Preset.Applied preset = provenance.preset();
        if (preset != null) {
            String gave = preset.gave().stream()
                    .map(part -> part.setting() + ": " + part.value())
                    .collect(Collectors.joining(", "));
            facts.put(
                    "Preset",
                    preset.name().name().toLowerCase(Locale.ROOT) + (gave.isEmpty() ? "" : ", which gave " + gave));
            preset.leftOut()
                    .forEach(part -> facts.put("Without " + part.setting() + ": " + part.value(), part.reason()));
        }
        page.section("Provenance");
        page.definitions(facts);
        page.paragraph(
                "Every setting, defaults included. With a line for data, this is an analysis file that repeats the run.");
        Markup settings = new Markup().open("pre", "class", "settings");
        for (Map.Entry<String, JsonNode> setting : provenance.settings().json().properties()) {
            settings.text(setting.getKey() + ": " + flowStyle(setting.getValue()))
                    .trusted("\n");
        }
        page.add(settings.close("pre"));
    }

    /** YAML refuses control characters that JSON allows, and the page would show them as spaces. */
    private static String scalar(JsonNode value) {
        return value.isTextual() ? Json.quote(value.asText()) : value.toString();
    }

    /** JSON is YAML, and with spaces it can be read and wrapped. */
    private static String flowStyle(JsonNode value) {
        StringJoiner parts = value.isArray() ? new StringJoiner(", ", "[", "]") : new StringJoiner(", ", "{", "}");
        if (value.isArray()) {
            for (JsonNode item : value) {
                parts.add(flowStyle(item));
            }
        }
        for (Map.Entry<String, JsonNode> entry : value.properties()) {
            String key = entry.getKey();
            parts.add((key.matches("[a-z_]+") && !key.equals("null") ? key : Json.quote(key)) + ": "
                    + flowStyle(entry.getValue()));
        }
        return value.isContainerNode() ? parts.toString() : scalar(value);
    }

    private static String moment(String instant) {
        return instant.replace('T', ' ').replaceFirst("(\\.\\d+)?Z$", " UTC");
    }
}
