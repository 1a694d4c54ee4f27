package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import tauflow.cohort.Text;
import tauflow.report.plot.ForestPlot;
import tauflow.report.plot.ForestPlot.Row;

/** τ within subgroups, and the differences between them. */
final class SubgroupEffects {
    /** With more levels the pairs would fill pages, so each is set against the first alone. */
    private static final int MOST_LEVELS_IN_PAIRS = 4;

    private static final double ROUNDING = 1e-5;

    private SubgroupEffects() {}

    static void addTo(Page page, Result result) {
        if (result.at("/subgroups").isEmpty()) {
            return;
        }
        List<Row> groups = new ArrayList<>();
        List<Row> differences = new ArrayList<>();
        for (JsonNode column : result.at("/subgroups")) {
            Row heading = Row.heading(Text.brief(column.path("column").asText()));
            groups.add(heading);
            for (JsonNode level : column.path("levels")) {
                groups.add(result.row(
                        level.path("level").asText() + " (n = " + Words.count(level.path("people")) + ")",
                        level.path("tau"),
                        false));
            }
            if (!column.path("differences").isEmpty()) {
                differences.add(heading);
                addDifferences(result, column, differences);
            }
        }
        groups.add(
                result.row("Everyone (n = " + Words.count(result.at("/cohort/people")) + ")", result.at("/tau"), true));
        page.section("Subgroups");
        page.figure(
                Size.FULL,
                List.of(ForestPlot.of(
                        "subgroups",
                        "Effect of " + result.exposure() + " within subgroups",
                        result.effectAxis(),
                        groups)),
                "τ within levels of baseline columns, from the same models and pseudo-people. n counts people at baseline"
                        + (result.weighted() ? ", without their weights." : ".")
                        + (survivalDiffers(result)
                                ? " The always-survivors' difference Δ is taken to hold within each group, which is not the same as holding it overall, so the groups need not average to τ."
                                : ""));
        if (!differences.isEmpty()) {
            page.figure(
                    Size.FULL,
                    List.of(ForestPlot.of(
                            "subgroup-differences",
                            "Differences between subgroups",
                            "Difference between two effects on " + result.measure(),
                            differences)),
                    "Judge a difference here, and not by whether two intervals above overlap: the groups' estimates are correlated. "
                            + pooling(result)
                            + "summary.json has every pair.");
        }
    }

    private static String pooling(Result result) {
        if (result.slopedEffectForest()) {
            return "Each group has a term of its own in the effect forest, so these differences are hardly shrunk. ";
        }
        return result.linear()
                ? "The linear models have no interaction with exposure, so they can hide a real difference. "
                : "The trees' prior draws the groups' effects together, so a small difference is weak evidence of none. ";
    }

    private static boolean survivalDiffers(Result result) {
        for (JsonNode wave : result.at("/waves")) {
            if (Math.abs(wave.at("/survival_exposed/mean").asDouble()
                            - wave.at("/survival_unexposed/mean").asDouble())
                    > ROUNDING) {
                return true;
            }
        }
        return false;
    }

    private static void addDifferences(Result result, JsonNode column, List<Row> rows) {
        boolean everyPair = column.path("levels").size() <= MOST_LEVELS_IN_PAIRS;
        for (JsonNode pair : column.path("differences")) {
            if (everyPair || pair.path("reference").equals(column.at("/levels/0/level"))) {
                rows.add(result.row(
                        pair.path("level").asText() + " minus "
                                + pair.path("reference").asText(),
                        pair.path("difference"),
                        false));
            }
        }
    }
}
