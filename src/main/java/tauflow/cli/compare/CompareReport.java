package tauflow.cli.compare;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tauflow.analysis.Analysis;
import tauflow.cli.terminal.Terminal;
import tauflow.cli.terminal.TextTable;
import tauflow.cohort.Cohort;
import tauflow.cohort.Text;
import tauflow.compare.Interval;
import tauflow.compare.plot.TextForest;
import tauflow.report.plot.ForestPlot;
import tauflow.report.plot.ForestSvg;
import tauflow.results.Json;
import tauflow.results.Sentences;

/**
 * A finished comparison, for the terminal, as JSON and as an image.
 *
 * @param cautions the warnings that hold whatever the method
 */
record CompareReport(
        Analysis analysis, Cohort cohort, int resamples, List<MethodResult> results, List<String> cautions) {

    ObjectNode json() {
        ObjectNode json = Json.object()
                .put("name", analysis.name())
                .put("estimand", estimand())
                .put("people", cohort.people())
                .put("seed", analysis.specification().sampling().seed());
        results.stream().map(MethodResult::json).forEach(json.putArray("methods")::add);
        notes().forEach(json.putArray("notes")::add);
        warnings().forEach(json.putArray("warnings")::add);
        return json;
    }

    String text() {
        List<String> lines = new ArrayList<>(List.of(prose(estimand()), ""));
        lines.addAll(table());
        lines.add("");
        notes().forEach(note -> lines.add(prose(note)));
        warnings().forEach(warning -> lines.add(prose("Warning: " + warning)));
        return String.join("\n", lines);
    }

    String svg() {
        return ForestSvg.draw(plot(), 720);
    }

    private ForestPlot plot() {
        List<ForestPlot.Row> rows = results.stream()
                .map(one -> TextForest.row(one.method().label(), one.interval(), mean(one) + " (" + range(one) + ")"))
                .toList();
        String title = analysis.name() + ": the effect among those alive, by method";
        String axis = "Effect of " + Text.brief(exposure()) + " on " + Text.brief(outcome());
        return new ForestPlot("compare", title, ForestPlot.axis(axis, rows), "Estimate (95% interval)", rows);
    }

    private String estimand() {
        return "The estimand is the difference in mean " + outcome() + " between being first exposed (" + exposure()
                + ") at a wave and being unexposed so far, among those alive at that wave, pooled over waves by the"
                + " share alive. All sensitivity parameters are zero: no unmeasured confounding, and dropout at random.";
    }

    private List<String> table() {
        TextTable table = new TextTable(1);
        table.add("method", "estimate", "95% interval");
        results.forEach(result -> table.add(result.method().label(), mean(result), range(result)));
        List<String> lines = new ArrayList<>(table.lines());
        TextForest plot = new TextForest(plot());
        for (int row = 0; row < results.size(); row++) {
            lines.set(row + 1, (lines.get(row + 1) + plot.bar(results.get(row).interval())).stripTrailing());
        }
        String indent = " ".repeat(lines.get(0).length());
        lines.add(indent + plot.rule());
        lines.add(indent + plot.labels());
        return lines;
    }

    private List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (results.stream().anyMatch(result -> result.details().has("resamples"))) {
            notes.add("IPTW and TMLE have percentile intervals from " + Text.count(resamples, "resample", "resamples")
                    + ".");
        }
        results.stream()
                .map(MethodResult::remark)
                .filter(remark -> !remark.isEmpty())
                .forEach(notes::add);
        if (results.stream().filter(result -> result.details().has("weights")).count() == 2) {
            notes.add("The two IPTW estimates are equal, as the stabilising numerator cancels within each regime.");
        }
        notes.addAll(CompareSettings.notes(analysis.specification()));
        return notes;
    }

    /** Each warning once, with the methods that gave it. */
    private List<String> warnings() {
        Map<String, List<String>> givers = new LinkedHashMap<>();
        for (MethodResult result : results) {
            result.warnings().stream()
                    .filter(warning -> !cautions.contains(warning))
                    .forEach(warning -> givers.computeIfAbsent(warning, first -> new ArrayList<>())
                            .add(result.method().label()));
        }
        List<String> warnings = new ArrayList<>(cautions);
        givers.forEach((warning, methods) -> warnings.add(String.join(", ", methods) + ": " + warning));
        return warnings;
    }

    private String mean(MethodResult result) {
        return Sentences.fixed(result.interval().mean(), decimals());
    }

    private String range(MethodResult result) {
        Interval interval = result.interval();
        return interval.finite()
                ? Sentences.fixed(interval.lower(), decimals()) + " to " + Sentences.fixed(interval.upper(), decimals())
                : "NA";
    }

    /** Enough for the narrowest interval, which spans about four standard errors. */
    private int decimals() {
        return Sentences.decimals(results.stream()
                .mapToDouble(
                        result -> (result.interval().upper() - result.interval().lower()) / 4)
                .filter(error -> error > 0)
                .min()
                .orElse(Double.NaN));
    }

    private String exposure() {
        return cohort.wave(0).exposure().name();
    }

    private String outcome() {
        return cohort.wave(0).outcome().name();
    }

    private static String prose(String text) {
        return Terminal.wrap(Text.safe(text), "");
    }
}
