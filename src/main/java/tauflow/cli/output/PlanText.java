package tauflow.cli.output;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.causal.AnalysisPlan;
import tauflow.causal.Outline;
import tauflow.causal.PlannedModel;
import tauflow.cli.terminal.TextTable;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.report.tables.PlanTables;
import tauflow.results.Labels;

/** An analysis's plan for the terminal: the regimes, and each model with its rows, predictors, family and reason. */
@Internal
public final class PlanText {
    private PlanText() {}

    public static String of(Outline outline, Flow flow) {
        AnalysisPlan plan = requireNonNull(outline.plan());
        return FlowText.captioned(new PlanTables(plan, flow).regimes())
                + models(plan, outline.models(), flow)
                + reasons(plan);
    }

    private static String models(AnalysisPlan plan, List<Outline.Fit> fits, Flow flow) {
        List<String> predictors = new ArrayList<>(List.of("Predictors"));
        Iterator<Outline.Fit> fitted = fits.iterator();
        List<String> before = List.of();
        for (PlannedModel model : plan.models()) {
            List<String> own = model.fitted() ? fitted.next().predictors() : List.of();
            predictors.add(own.isEmpty() ? "none" : Labels.within(predictors(own, before), flow));
            before = own;
        }
        List<String> lines = TextTable.of(new PlanTables(plan, flow).models()).lines();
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
                .map(model -> "Family " + PlanTables.family(model) + ": " + model.reason() + ".")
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
}
