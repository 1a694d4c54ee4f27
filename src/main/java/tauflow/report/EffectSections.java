package tauflow.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.report.plot.Chart;
import tauflow.report.tables.EffectTables;
import tauflow.report.tables.MeasureNames;
import tauflow.report.tables.StrataTables;
import tauflow.results.EstimateTable.Subject;
import tauflow.results.Labels;
import tauflow.results.SummaryView;

/** The posterior of τ, each contrast with the reference, and each regime's course. */
final class EffectSections {
    /** More bands than this in one chart, or columns in one table, cannot be told apart. */
    private static final int MOST_AT_ONCE = 4;

    private final Page page;
    private final SummaryView result;
    private final PlannedComparison comparison;
    private final EffectTables tables;
    private final EffectPlots plots;

    private EffectSections(Page page, SummaryView result) {
        this.page = page;
        this.result = result;
        comparison = result.comparison();
        tables = new EffectTables(result, true);
        plots = new EffectPlots(result, tables);
    }

    static void addTo(Page page, SummaryView result) {
        EffectSections sections = new EffectSections(page, result);
        sections.addContrasts();
        sections.addBounds();
        sections.addRegimes();
    }

    /** The regimes in groups that fit in one chart, each with the reference last. */
    static List<List<String>> groups(PlannedComparison comparison) {
        List<String> compared = comparison.compared();
        return IntStream.iterate(0, k -> k < compared.size(), k -> k + MOST_AT_ONCE)
                .mapToObj(k -> Stream.concat(
                                compared.stream().skip(k).limit(MOST_AT_ONCE), Stream.of(comparison.reference()))
                        .toList())
                .toList();
    }

    private void addContrasts() {
        page.section("Effect");
        List<Subject> contrasts = tables.contrasts();
        if (contrasts.size() > 1) {
            page.figure(
                    PlotSize.FULL,
                    List.of(plots.forest()),
                    "The first row is τ."
                            + (result.amongSurvivors()
                                    ? " Each row describes the people who would be alive under both of its regimes."
                                    : ""));
        }
        List<List<Subject>> groups = groups(comparison).stream()
                .map(group -> contrasts.stream()
                        .filter(one -> group.contains(one.regime()))
                        .toList())
                .toList();
        List<Measure> measures = tables.shown(contrasts.get(0)).stream()
                .filter(MeasureNames::difference)
                .toList();
        page.figure(
                PlotSize.HALF,
                Stream.concat(plots.posterior().stream(), plots.byWave(groups, measures).stream())
                        .toList(),
                "Each regime less the reference: posterior means with 95% credible intervals. τ is "
                        + result.title(contrasts.get(0)) + ", " + result.when() + "."
                        + (result.amongSurvivors()
                                ? " Those alive either way are the same people under both regimes, but a different group at each wave."
                                : "")
                        + (measures.contains(Measure.SURVIVORS)
                                ? " The difference among survivors compares different people, and is there only for comparison."
                                : ""));
        page.figure(
                PlotSize.HALF,
                new DoseResponse(result, tables).charts(),
                "Each point is one regime of a family, " + result.when()
                        + ": posterior means with 95% credible intervals, joined by straight lines.");
        contrasts.forEach(contrast -> page.table(tables.contrast(contrast)));
        page.table(tables.tauByWave());
        page.table(tables.peopleByWave());
        if (contrasts.size() > 1) {
            addByWave(groups, comparison.target());
        }
    }

    private void addBounds() {
        if (result.findings().bounds() != null) {
            page.subsection("Who would be alive either way");
            page.paragraph(
                    "Survival can differ between the two sides, and the data cannot say which survivors would have lived on both. The bounds take them to be those with the lowest outcomes on one side and the highest on the other, and the reverse. They still rest on every other assumption.");
            page.table(new StrataTables(result).bounds());
        }
    }

    private void addRegimes() {
        page.section("Regimes");
        Map<String, String> rules = new LinkedHashMap<>();
        for (Outline.Arm regime : comparison.regimes()) {
            rules.put(
                    regime.name(),
                    Labels.within(regime.words(), result.cohort())
                            + (regime.name().equals(comparison.reference()) ? " (the reference)" : ""));
        }
        page.definitions(rules);
        Subject any = tables.courses().get(0);
        List<List<Subject>> groups = groups(comparison).stream()
                .map(group -> group.stream().map(any::side).toList())
                .toList();
        List<Measure> measures = tables.shown(any);
        List<Chart> charts = plots.byWave(groups, measures);
        page.figure(
                charts.size() == 1 ? PlotSize.FULL : PlotSize.HALF,
                charts,
                "What would happen if everyone followed each regime: posterior means with 95% credible intervals. Judge a difference by the contrasts, and not by whether these overlap."
                        + (measures.contains(Measure.ALIVE) ? survivalNotes(measures) : ""));
        page.table(tables.regimes());
        // Otherwise the table of τ's two sides has it already.
        if (tables.contrasts().size() > 1 || (measures.get(0) != comparison.target() && result.amongSurvivors())) {
            addByWave(groups, measures.get(0));
        }
    }

    private String survivalNotes(List<Measure> measures) {
        return (measures.contains(Measure.MEAN)
                        ? " Survivors are different people under different regimes, so the gap between their means is not an effect on anyone."
                        : "")
                + (comparison.withinOverlap()
                        ? " Survival counts only those within the overlap, as a share of everyone, so it understates the chance of being alive."
                        : "")
                + (comparison.onsets().isEmpty()
                        ? ""
                        : " At the wave of onset, survival differs between the regimes only through exposure_among_dead or mortality_confounding.");
    }

    /** A table of one wave would repeat that of τ's wave. */
    private void addByWave(List<List<Subject>> groups, Measure measure) {
        groups.stream()
                .map(group -> tables.byWave(measure, group))
                .filter(table -> table.rows().size() > 1)
                .forEach(page::table);
    }
}
