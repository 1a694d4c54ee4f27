package tauflow.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import tauflow.cli.terminal.Terminal;
import tauflow.cli.terminal.TextTable;
import tauflow.cohort.Text;
import tauflow.results.Json;
import tauflow.results.Sentences;

/** A complete summary as the terminal shows it: the answer in a sentence, the waves, and the warnings. */
final class Answer {
    private final JsonNode summary;
    private final int decimals;
    private final List<String> lines = new ArrayList<>();

    private Answer(JsonNode summary) {
        this.summary = summary;
        decimals = Sentences.decimals(Json.number(summary.at("/tau/sd")));
    }

    static String of(JsonNode summary) {
        Answer answer = new Answer(summary);
        answer.prose(summary.path("answer").asText(), "");
        answer.waves();
        answer.subgroups();
        answer.sensitivity();
        answer.sampling();
        summary.path("warnings").forEach(warning -> answer.prose("Warning: " + warning.asText(), "  "));
        return String.join("\n", answer.lines);
    }

    private void waves() {
        TextTable table = new TextTable(1);
        table.add("", "People", "", "", "Mean if", "Mean if", "Alive if", "Alive if");
        table.add("Wave", "exposed", "Effect", "95% interval", "exposed", "not", "exposed", "not");
        for (JsonNode wave : summary.path("waves")) {
            String label = wave.path("label").asText();
            table.add(
                    wave.path("wave").asText()
                            + (label.equals(wave.path("wave").asText()) ? "" : " (" + Text.brief(label) + ")"),
                    wave.path("exposed").asText(),
                    mean(wave.path("effect")),
                    interval(wave.path("effect")),
                    mean(wave.path("mean_exposed")),
                    mean(wave.path("mean_unexposed")),
                    number(wave.at("/survival_exposed/mean"), 3),
                    number(wave.at("/survival_unexposed/mean"), 3));
        }
        table.add(
                "All (τ)",
                "",
                mean(summary.path("tau")),
                interval(summary.path("tau")),
                mean(summary.path("mean_exposed")),
                mean(summary.path("mean_unexposed")),
                "",
                "");
        add(table);
    }

    private void subgroups() {
        if (summary.path("subgroups").isEmpty()) {
            return;
        }
        TextTable table = new TextTable(1);
        table.add("Subgroup", "People", "τ", "95% interval");
        for (JsonNode column : summary.path("subgroups")) {
            String name = Text.brief(column.path("column").asText()) + ": ";
            column.path("levels")
                    .forEach(level -> table.add(
                            name + Text.brief(level.path("level").asText()),
                            level.path("people").asText(),
                            mean(level.path("tau")),
                            interval(level.path("tau"))));
            column.path("differences")
                    .forEach(pair -> table.add(
                            "  " + Text.brief(pair.path("level").asText()) + " less "
                                    + Text.brief(pair.path("reference").asText()),
                            "",
                            mean(pair.path("difference")),
                            interval(pair.path("difference"))));
        }
        add(table);
    }

    private void sensitivity() {
        JsonNode analysis = summary.path("sensitivity_analysis");
        if (analysis.isMissingNode()) {
            return;
        }
        if (!analysis.has("note")) {
            TextTable table = new TextTable(1);
            table.add("Sensitivity parameters", "τ", "95% interval");
            analysis.path("table")
                    .forEach(row ->
                            table.add(row.path("scenario").asText(), mean(row.path("tau")), interval(row.path("tau"))));
            add(table);
        }
        lines.add("");
        analysis.path("curves").forEach(curve -> prose(curve.path("sentence").asText(), "  "));
    }

    private void sampling() {
        JsonNode tau = summary.path("tau");
        lines.add("");
        prose(
                String.format(
                        Locale.ROOT,
                        "%,d draws: R-hat %s, effective size %s, Monte Carlo error %s. Models: %d fitted, %d reused.",
                        summary.path("draws").asInt(),
                        number(tau.path("rhat"), 3),
                        number(tau.path("ess_bulk"), 0),
                        number(tau.path("mcse"), decimals + 1),
                        summary.at("/models/fitted").asInt(),
                        summary.at("/models/reused").asInt()),
                "");
    }

    private void add(TextTable table) {
        lines.add("");
        table.lines().forEach(line -> lines.add(line.stripTrailing()));
    }

    private void prose(String text, String indent) {
        lines.add(Terminal.wrap(Text.safe(text), indent));
    }

    private String mean(JsonNode estimate) {
        return number(estimate.path("mean"), decimals);
    }

    private String interval(JsonNode estimate) {
        return number(estimate.path("lower"), decimals) + " to " + number(estimate.path("upper"), decimals);
    }

    private static String number(JsonNode value, int decimals) {
        return Sentences.fixed(Json.number(value), decimals);
    }
}
