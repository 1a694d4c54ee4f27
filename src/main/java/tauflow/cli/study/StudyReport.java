package tauflow.cli.study;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import tauflow.causal.Sampling;
import tauflow.cli.terminal.TextTable;
import tauflow.compare.study.Performance;
import tauflow.compare.study.Study;
import tauflow.compare.study.Target;
import tauflow.results.Json;
import tauflow.results.Sentences;

/** A finished study, as a table or as JSON. */
record StudyReport(Study study, int replicates, Sampling sampling, int resamples, List<Study.Line> lines) {

    ObjectNode json() {
        ObjectNode root = Json.object()
                .put("scenario", study.scenario().label())
                .put("people", study.people())
                .put("replicates", replicates)
                .put("seed", study.seed())
                .put("bootstrap", resamples);
        root.putObject("sampling")
                .put("chains", sampling.chains())
                .put("burn_in", sampling.burnIn())
                .put("draws", sampling.draws())
                .put("thin", sampling.thin())
                .put("pseudo_people", sampling.pseudoPeople());
        ArrayNode methods = root.putArray("methods");
        lines.forEach(line -> fill(methods.addObject(), line.target(), line.performance()));
        warnings().forEach(root.putArray("warnings")::add);
        return root;
    }

    String text() {
        List<String> text = new ArrayList<>();
        text.add("Scenario " + study.scenario().label() + ": " + replicates + " replicates of " + study.people()
                + " people, seed " + study.seed() + ". Monte Carlo errors are in brackets.");
        text.add("");
        text.addAll(table());
        text.add("");
        if (lines.stream().anyMatch(line -> line.target().method().gComputation())) {
            text.add("G-computation: chains " + sampling.chains() + ", burn-in " + sampling.burnIn() + ", draws "
                    + sampling.draws() + ", thin " + sampling.thin() + ", pseudo-people " + sampling.pseudoPeople()
                    + ".");
        }
        if (lines.stream().anyMatch(line -> !line.target().method().gComputation())) {
            text.add("IPTW and TMLE: percentile intervals from " + resamples + " bootstrap resamples.");
        }
        warnings().forEach(warning -> text.add("Warning: " + warning));
        return String.join("\n", text);
    }

    private List<String> table() {
        boolean arms = lines.stream().anyMatch(line -> !line.target().analysis().isEmpty());
        TextTable table = new TextTable(3);
        table.add(
                "method",
                arms ? "analysis" : "",
                "quantity",
                "truth",
                "bias",
                "posterior sd",
                "empirical sd",
                "MSE x 100",
                "coverage %");
        for (Study.Line line : lines) {
            Target target = line.target();
            Performance result = line.performance();
            table.add(
                    target.method().label(),
                    target.analysis(),
                    target.quantity(),
                    Sentences.fixed(
                            target.truth(), Sentences.decimals(result.esd().value())),
                    measure(result.bias(), 1, Sentences.decimals(result.esd().value() / 10)),
                    Double.isNaN(result.posteriorSd())
                            ? ""
                            : Sentences.fixed(
                                    result.posteriorSd(),
                                    Sentences.decimals(result.esd().value() / 10)),
                    measure(result.esd(), 1, Sentences.decimals(result.esd().value() / 10)),
                    measure(
                            result.mse(),
                            100,
                            Sentences.decimals(10 * result.mse().value())),
                    measure(result.coverage(), 100, 1));
        }
        return table.lines();
    }

    private List<String> warnings() {
        return lines.stream()
                .filter(line -> line.performance().failed() > 0)
                .map(line -> line.target().method().label() + " gave no estimate of "
                        + line.target().quantity() + " in " + line.performance().failed() + " of " + replicates
                        + " replicates, which are left out.")
                .distinct()
                .toList();
    }

    private static void fill(ObjectNode entry, Target target, Performance result) {
        entry.put("method", target.method().label());
        if (!target.analysis().isEmpty()) {
            entry.put("analysis", target.analysis());
        }
        entry.put("quantity", target.quantity()).put("truth", target.truth());
        put(entry, "bias", result.bias());
        put(entry, "esd", result.esd());
        put(entry, "mse", result.mse());
        put(entry, "coverage", result.coverage());
        entry.set("posterior_sd", Json.number(result.posteriorSd()));
        entry.set("width", Json.number(result.width()));
        entry.put("replicates", result.replicates()).put("failed", result.failed());
    }

    private static void put(ObjectNode entry, String name, Performance.Measure measure) {
        entry.set(name, Json.number(measure.value()));
        entry.set(name + "_mcse", Json.number(measure.error()));
    }

    private static String measure(Performance.Measure measure, double factor, int decimals) {
        return Sentences.fixed(factor * measure.value(), decimals) + " ("
                + Sentences.fixed(factor * measure.error(), decimals) + ")";
    }
}
