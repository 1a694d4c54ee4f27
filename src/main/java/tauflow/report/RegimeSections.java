package tauflow.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Measure;
import tauflow.cohort.Text;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.ForestPlot;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.report.tables.MeasureNames;
import tauflow.report.tables.RegimeTables;
import tauflow.report.tables.Tabulation;
import tauflow.results.AnalysisSummary;
import tauflow.results.Findings;
import tauflow.results.RegimeResults;
import tauflow.results.RegimeResults.Measures;
import tauflow.summary.Estimate;

/** Each regime's course, and its contrasts with the reference. */
final class RegimeSections {
    /** More bands than this in one chart, or columns in one table, cannot be told apart. */
    private static final int MOST_AT_ONCE = 4;

    private static final double DODGE = 0.12;
    /** The dashboard labels no tick at the very end of an axis. */
    private static final double MARGIN = 0.02;

    private final Page page;
    private final SummaryView result;
    private final RegimeTables tables;
    private final AnalysisSummary.Comparison comparison;
    private final List<RegimeResults.Contrast> contrasts;
    private final String reference;

    private RegimeSections(Page page, SummaryView result) {
        this.page = page;
        this.result = result;
        tables = new RegimeTables(result.summary());
        comparison = result.comparison();
        contrasts = result.findings().contrasts();
        reference = contrasts.get(0).reference();
    }

    static void addTo(Page page, SummaryView result) {
        RegimeSections effects = new RegimeSections(page, result);
        effects.addRegimes();
        effects.addContrasts();
    }

    /** The regimes in groups that fit in one chart, each with the reference last. */
    static List<List<RegimeResults.Course>> groups(Findings findings) {
        String reference = findings.contrasts().get(0).reference();
        Map<Boolean, List<RegimeResults.Course>> split = findings.regimes().stream()
                .collect(Collectors.partitioningBy(one -> one.name().equals(reference)));
        List<RegimeResults.Course> others = requireNonNull(split.get(false));
        return IntStream.iterate(0, k -> k < others.size(), k -> k + MOST_AT_ONCE)
                .mapToObj(k -> Stream.concat(
                                others.stream().skip(k).limit(MOST_AT_ONCE), requireNonNull(split.get(true)).stream())
                        .toList())
                .toList();
    }

    /** A regime has the same colour in every chart, and the reference is always dark. */
    static String colour(List<RegimeResults.Course> group, int index) {
        return index == group.size() - 1 ? Colours.INK : Colours.nth(index);
    }

    private void addRegimes() {
        page.section("Regimes");
        Map<String, String> rules = new LinkedHashMap<>();
        result.findings()
                .regimes()
                .forEach(regime -> rules.put(
                        regime.name(), regime.words() + (regime.name().equals(reference) ? " (the reference)" : "")));
        page.definitions(rules);
        List<Measure> measures = tables.shown(result.findings().regimes().get(0).waves());
        List<Chart> charts = new ArrayList<>();
        List<Tabulation> courses = new ArrayList<>();
        for (List<RegimeResults.Course> group : groups(result.findings())) {
            Map<String, List<Measures>> columns = new LinkedHashMap<>();
            group.forEach(regime -> columns.put(regime.title(), regime.waves()));
            for (Measure measure : measures) {
                if (measure != Measure.RESTRICTED_MEAN_TIME) {
                    charts.add(chart("regimes", courses.size(), measure, columns, false));
                }
            }
            courses.add(tables.byWave(tables.names().of(measures.get(0)), measures.get(0), columns));
        }
        page.figure(
                charts.size() == 1 ? PlotSize.FULL : PlotSize.HALF,
                charts,
                "What would happen if everyone followed each regime: posterior means with 95% credible intervals. Judge a difference by the contrasts, and not by whether these overlap."
                        + (measures.contains(Measure.MEAN) && measures.contains(Measure.ALIVE)
                                ? " Survivors are different people under different regimes, so the gap between their means is not an effect on anyone."
                                : ""));
        page.table(tables.regimes(true));
        courses.stream().filter(table -> table.rows().size() > 1).forEach(page::table);
    }

    private void addContrasts() {
        page.section("Contrasts");
        Measure target = comparison.target();
        String axis = tables.names().ofContrast(target);
        if (contrasts.size() > 1) {
            List<ForestPlot.Row> rows = new ArrayList<>();
            for (RegimeResults.Contrast contrast : contrasts) {
                Estimate effect = RegimeResults.at(contrast.waves(), comparison.wave(), target);
                if (effect != null) {
                    rows.add(result.row(tables.title(contrast.regime()), effect, rows.isEmpty()));
                }
            }
            page.figure(
                    PlotSize.FULL,
                    List.of(ForestPlot.of(
                            "contrasts",
                            "Each regime against " + tables.title(reference) + ", at wave " + comparison.wave(),
                            axis,
                            rows)),
                    "The first row is τ."
                            + (result.amongSurvivors()
                                    ? " Each row describes the people who would be alive under both of its regimes."
                                    : ""));
        }
        List<Chart> charts = new ArrayList<>(OnsetSection.posterior(result));
        List<Tabulation> courses = new ArrayList<>();
        for (int first = 0; first < contrasts.size(); first += MOST_AT_ONCE) {
            Map<String, List<Measures>> columns = new LinkedHashMap<>();
            contrasts.stream()
                    .skip(first)
                    .limit(MOST_AT_ONCE)
                    .forEach(contrast -> columns.put(tables.title(contrast), contrast.waves()));
            for (Measure measure : tables.shown(contrasts.get(0).waves())) {
                if (MeasureNames.difference(measure) && measure != Measure.RESTRICTED_MEAN_TIME) {
                    charts.add(chart("contrasts", courses.size(), measure, columns, true));
                }
            }
            courses.add(tables.byWave(axis, target, columns));
        }
        page.figure(
                PlotSize.HALF,
                charts,
                "Each regime less the reference: posterior means with 95% credible intervals. τ is "
                        + tables.title(contrasts.get(0)) + " at wave " + comparison.wave() + "."
                        + (result.amongSurvivors()
                                ? " Those alive either way are the same people under both regimes, and fewer at each wave. The difference among survivors compares different people, and is there only for comparison."
                                : ""));
        contrasts.forEach(contrast -> page.table(tables.contrast(contrast)));
        courses.stream().filter(table -> table.rows().size() > 1).forEach(page::table);
    }

    private Chart chart(
            String kind, int group, Measure measure, Map<String, List<Measures>> columns, boolean contrast) {
        List<Series> series = new ArrayList<>();
        for (Map.Entry<String, List<Measures>> column : columns.entrySet()) {
            int index = series.size();
            String colour = !contrast && index == columns.size() - 1 ? Colours.INK : Colours.nth(index);
            List<Datum> data = Words.byWave(column.getValue(), Measures::wave, wave -> wave.get(measure));
            String name = Text.brief(column.getKey());
            if (data.size() == 1) {
                series.add(new Series(name, Mark.DOTS, colour, DODGE * (index - (columns.size() - 1) / 2.0), data));
            } else {
                start(measure, contrast).ifPresent(value -> data.add(0, Datum.at(0, value)));
                series.add(new Series(name, Mark.BAND, colour, data));
            }
        }
        DoubleSummaryStatistics waves = series.stream()
                .flatMap(one -> one.data().stream())
                .mapToDouble(Datum::x)
                .summaryStatistics();
        double room = MARGIN * (waves.getMax() - waves.getMin());
        Axis x = room > 0
                ? new Axis("Wave", waves.getMin() - room, waves.getMax() + room, true)
                : Axis.waves((int) waves.getMin(), (int) waves.getMax());
        String label =
                contrast ? tables.names().ofContrast(measure) : tables.names().of(measure);
        if (contrast) {
            series.add(0, Series.horizontal(0, x));
        }
        String id = kind + "-" + measure.key().replace('_', '-') + (group == 0 ? "" : "-" + (group + 1));
        return new Chart(id, label, x, Axis.over(contrast ? "Difference" : label, series), series);
    }

    /** At wave 0 everyone is alive, and nobody has had the event. */
    private static OptionalDouble start(Measure measure, boolean contrast) {
        return switch (measure) {
            case ALIVE, EVENT_FREE -> OptionalDouble.of(contrast ? 0 : 1);
            case RISK, DEATH_FIRST -> OptionalDouble.of(0);
            default -> OptionalDouble.empty();
        };
    }
}
