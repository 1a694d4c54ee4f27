package tauflow.cli.output;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.causal.AnalysisPlan;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.PlannedModel;
import tauflow.cli.terminal.TextTable;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.report.tables.Tabulation;
import tauflow.results.Labels;
import tauflow.results.Sentences;

/** An analysis's plan for the terminal: the regimes, and each model with its rows, predictors, family and reason. */
@Internal
public final class PlanText {
    private PlanText() {}

    public static String of(Outline outline, Flow flow) {
        AnalysisPlan plan = requireNonNull(outline.plan());
        return FlowText.captioned(regimes(plan.comparison())) + models(plan, outline.models(), flow) + reasons(plan);
    }

    /** With their followers at the first and last waves that they set. */
    private static Tabulation regimes(PlannedComparison comparison) {
        List<Integer> followers = comparison.regimes().get(0).followers();
        List<Integer> set = IntStream.range(0, followers.size())
                .filter(wave -> followers.get(wave) >= 0)
                .boxed()
                .toList();
        List<Integer> waves = set.size() <= 2 ? set : List.of(set.get(0), set.get(set.size() - 1));
        List<String> headings = new ArrayList<>(List.of("Regime", "Rule"));
        waves.forEach(wave -> headings.add("Wave " + wave));
        List<List<String>> rows = new ArrayList<>();
        for (Outline.Arm arm : comparison.regimes()) {
            List<String> row = new ArrayList<>(List.of(
                    arm.name() + (arm.name().equals(comparison.reference()) ? " (reference)" : ""), arm.words()));
            waves.forEach(wave -> row.add(Sentences.count(arm.followers().get(wave))
                    + (arm.clusters().isEmpty()
                            ? ""
                            : " in " + Text.count(arm.clusters().get(wave), "cluster", "clusters"))));
            rows.add(row);
        }
        return new Tabulation("Regimes, and the people seen at a wave who had followed them so far", 2, headings, rows);
    }

    private static String models(AnalysisPlan plan, List<Outline.Fit> fits, Flow flow) {
        TextTable table = new TextTable(3);
        table.add("Model of", "Waves", "Family", "Rows");
        List<String> predictors = new ArrayList<>(List.of("Predictors"));
        Iterator<Outline.Fit> fitted = fits.iterator();
        List<String> before = List.of();
        for (PlannedModel model : plan.models()) {
            List<Integer> waves = model.waves();
            table.add(
                    Text.brief(Labels.within(model.name(), flow)),
                    waves.get(0) + (waves.size() == 1 ? "" : " to " + waves.get(waves.size() - 1)),
                    family(model),
                    Sentences.count(model.rows()));
            List<String> own = model.fitted() ? fitted.next().predictors() : List.of();
            predictors.add(own.isEmpty() ? "none" : Labels.within(predictors(own, before), flow));
            before = own;
        }
        List<String> lines = table.lines();
        return IntStream.range(0, lines.size())
                .mapToObj(k -> lines.get(k) + "  " + Text.safe(predictors.get(k)) + "\n")
                .collect(Collectors.joining());
    }

    /** Each model mostly adds to the predictors of the one before. */
    private static String predictors(List<String> own, List<String> before) {
        if (before.isEmpty() || !own.containsAll(before)) {
            return String.join("; ", own);
        }
        return "as above"
                + own.stream()
                        .filter(name -> !before.contains(name))
                        .map(name -> "; " + name)
                        .collect(Collectors.joining());
    }

    private static String reasons(AnalysisPlan plan) {
        Stream<String> families = plan.models().stream()
                .map(model -> "Family " + family(model) + ": " + model.reason() + ".")
                .distinct();
        Stream<String> pooling =
                Stream.ofNullable(plan.pooling()).map(reason -> "Models are pooled over waves, as " + reason + ".");
        Stream<String> clusters = Stream.of(
                        "The models have random intercepts for " + Text.count(plan.clusters(), "cluster.", "clusters."))
                .filter(any -> plan.clusters() > 0);
        return Stream.of(families, pooling, clusters)
                .flatMap(lines -> lines)
                .collect(Collectors.joining("\n", "", "\n\n"));
    }

    private static String family(PlannedModel model) {
        return model.family().name().toLowerCase(Locale.ROOT);
    }
}
