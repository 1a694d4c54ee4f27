package tauflow.report.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.AnalysisPlan;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.PlannedModel;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.results.Labels;
import tauflow.results.Sentences;

/** What a run will compare and fit, for the terminal and the dashboard to show before it starts. */
@Internal
public record PlanTables(AnalysisPlan plan, Flow flow) {
    /** With their followers at the first and last waves that they set. */
    public Tabulation regimes() {
        PlannedComparison comparison = plan.comparison();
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

    public Tabulation models() {
        Tabulation table = new Tabulation("Models", 3, "Model of", "Waves", "Family", "Rows");
        for (PlannedModel model : plan.models()) {
            List<Integer> waves = model.waves();
            table.row(
                    Text.brief(
                            model.variable().role() == PlannedModel.Role.RESPONSE
                                    ? model.name().replaceFirst("^response", "being seen")
                                    : Labels.within(model.name(), flow)),
                    waves.get(0) + (waves.size() == 1 ? "" : " to " + waves.get(waves.size() - 1)),
                    family(model),
                    Sentences.count(model.rows()));
        }
        return table;
    }

    public static String family(PlannedModel model) {
        return model.family().name().toLowerCase(Locale.ROOT);
    }
}
