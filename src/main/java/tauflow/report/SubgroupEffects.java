package tauflow.report;

import java.util.ArrayList;
import java.util.List;
import tauflow.cohort.Text;
import tauflow.report.plot.ForestPlot;
import tauflow.report.plot.ForestPlot.Row;
import tauflow.results.Findings;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** τ within subgroups, and the differences between them. */
final class SubgroupEffects {
    /** With more levels the pairs would fill pages, so each is set against the first alone. */
    private static final int MOST_LEVELS_IN_PAIRS = 4;

    private static final double ROUNDING = 1e-5;

    private SubgroupEffects() {}

    static void addTo(Page page, SummaryView result) {
        if (result.findings().subgroups().isEmpty()) {
            return;
        }
        List<Row> groups = new ArrayList<>();
        List<Row> differences = new ArrayList<>();
        for (Findings.Subgrouping column : result.findings().subgroups()) {
            Row heading = Row.heading(Text.brief(result.cohort().label(column.column())));
            groups.add(heading);
            for (Findings.Level level : column.levels()) {
                groups.add(PlotData.row(
                        result, level.level() + " (n = " + Sentences.count(level.people()) + ")", level.tau(), false));
            }
            if (!column.differences().isEmpty()) {
                differences.add(heading);
                addDifferences(result, column, differences);
            }
        }
        groups.add(PlotData.row(
                result, "Everyone (n = " + Sentences.count(result.cohort().people()) + ")", result.tau(), true));
        page.section("Subgroups");
        page.figure(
                PlotSize.FULL,
                List.of(ForestPlot.of(
                        "subgroups", "Effect within subgroups of " + result.cause(), result.effectAxis(), groups)),
                "τ within levels of baseline columns, from the same models and pseudo-people. n counts people at baseline"
                        + (result.weighted() ? ", without their weights." : ".")
                        + (result.amongSurvivors() && survivalDiffers(result)
                                ? " The always-survivors' difference Δ is taken to hold within each group, which is not the same as holding it overall, so the groups need not average to τ."
                                : ""));
        if (!differences.isEmpty()) {
            page.figure(
                    PlotSize.FULL,
                    List.of(ForestPlot.of(
                            "subgroup-differences",
                            "Differences between subgroups",
                            "Difference between two effects on " + result.measure(),
                            differences)),
                    "Judge a difference here, and not by whether two intervals above overlap: the groups' estimates are correlated. "
                            + shrinkage(result)
                            + "summary.json has every pair.");
        }
    }

    private static String shrinkage(SummaryView result) {
        if (result.plan().effectForestWithTerms()) {
            return "Each group has a term of its own in the effect forest, so these differences are hardly shrunk. ";
        }
        return result.plan().linear()
                ? "The linear models have no interaction with exposure, so they can hide a real difference. "
                : "The trees' prior draws the groups' effects together, so a small difference is weak evidence of none. ";
    }

    private static boolean survivalDiffers(SummaryView result) {
        return result.findings().waves().stream()
                .anyMatch(wave -> Math.abs(wave.survivalExposed().mean()
                                - wave.survivalUnexposed().mean())
                        > ROUNDING);
    }

    private static void addDifferences(SummaryView result, Findings.Subgrouping column, List<Row> rows) {
        boolean everyPair = column.levels().size() <= MOST_LEVELS_IN_PAIRS;
        for (Findings.LevelDifference pair : column.differences()) {
            if (everyPair || pair.reference().equals(column.levels().get(0).level())) {
                rows.add(PlotData.row(result, pair.level() + " minus " + pair.reference(), pair.difference(), false));
            }
        }
    }
}
