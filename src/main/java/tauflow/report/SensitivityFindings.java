package tauflow.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.cohort.Text;
import tauflow.report.markup.Markup;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Contours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.ForestPlot;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.report.tables.Tabulation;
import tauflow.results.SensitivityResults;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;
import tauflow.summary.Estimate;

/** The sensitivity table as a forest plot, and each parameter's curve with its tipping points. */
final class SensitivityFindings {
    private static final int MOST_BENCHMARKS = 10;
    private static final String CONTOURS =
            "Each line joins the pairs of values that give the same posterior mean of τ, interpolated on a grid of simulations. In the shaded region the 95% interval includes zero.";

    private SensitivityFindings() {}

    static void addTo(Page page, SummaryView result) {
        page.section("Sensitivity analysis");
        SensitivityResults analysis = result.findings().sensitivityAnalysis();
        if (analysis == null) {
            page.paragraph(
                    "None was run. To see how far the assumptions must fail before the conclusion changes, run with --sensitivity-analysis or set sensitivity_analysis: true.");
            return;
        }
        if (analysis.note() != null) {
            page.paragraph(
                    "The analysis leaves every sensitivity parameter at its default, so there are no priors to switch off in turn.");
        } else {
            List<ForestPlot.Row> rows = new ArrayList<>();
            for (SensitivityResults.Row row : analysis.table()) {
                rows.add(PlotData.row(result, row.scenario(), row.tau(), rows.isEmpty()));
            }
            page.figure(
                    PlotSize.FULL,
                    List.of(ForestPlot.of(
                            "sensitivity-table",
                            "τ with each sensitivity parameter switched off",
                            result.effectAxis(),
                            rows)),
                    "Every row comes from the same fit and the same random numbers, so the rows differ only by their assumptions.");
        }
        List<Chart> curves = new ArrayList<>();
        Markup findings = new Markup().open("ul");
        for (SensitivityResults.Curve curve : analysis.curves()) {
            curves.add(curve(
                    result,
                    curve,
                    "sensitivity-" + curve.parameter().replace('_', '-'),
                    Sentences.capital(curve.parameter().replace('_', ' '))));
            findings.element("li", curve.sentence());
        }
        if (result.complete()) {
            page.add(findings.close("ul"));
        }
        page.figure(
                PlotSize.HALF,
                curves,
                "Each curve fixes one parameter at the same value at every wave, and leaves the others as the analysis has them. A tipping point is the value nearest the default at which the interval gains or loses zero.");
        SensitivityResults.Grid grid = analysis.grid();
        if (grid != null) {
            SensitivityResults.Curve along = find(analysis, grid.parameter());
            SensitivityResults.Curve across = find(analysis, grid.across());
            page.figure(
                    PlotSize.FULL,
                    List.of(contours(
                            "sensitivity-contours",
                            result.effectAxis() + ", over " + along.symbol() + " and " + across.symbol(),
                            label(along),
                            label(across),
                            grid)),
                    CONTOURS);
        }
        addBenchmarks(page, analysis);
        if (analysis.dropoutByExposure() != null) {
            addDropoutByExposure(page, result, analysis.dropoutByExposure());
        }
    }

    private static void addDropoutByExposure(Page page, SummaryView result, SensitivityResults.ByExposure shifts) {
        page.subsection("Dropout that differs by exposure");
        page.paragraph(
                "A shift that all dropouts share mostly cancels in a contrast. Here it varies only for those who had one value of the exposure when they left.");
        List<String> names = shifts.values().stream()
                .map(value -> result.exposure() + " = " + Text.brief(value))
                .toList();
        if (result.complete()) {
            Markup findings = new Markup().open("ul");
            shifts.curves().forEach(curve -> findings.element("li", curve.sentence()));
            page.add(findings.close("ul"));
        }
        page.figure(
                PlotSize.HALF,
                IntStream.range(0, names.size())
                        .mapToObj(k -> curve(
                                result,
                                shifts.curves().get(k),
                                "sensitivity-dropout-shift-" + (k + 1),
                                "Dropout shift where " + names.get(k)))
                        .toList(),
                "The other dropouts keep the shift that the analysis gives them.");
        if (shifts.grid() != null) {
            String unit = ": " + label(shifts.curves().get(0));
            page.figure(
                    PlotSize.FULL,
                    List.of(contours(
                            "sensitivity-dropout-tipping",
                            "Two-way tipping points: " + result.measure(),
                            names.get(0) + unit,
                            names.get(1) + unit,
                            shifts.grid())),
                    CONTOURS);
        }
    }

    private static void addBenchmarks(Page page, SensitivityResults analysis) {
        if (analysis.benchmarks().isEmpty()) {
            return;
        }
        double tipping = find(analysis, Parameter.UNMEASURED_CONFOUNDING.key()).tippingPoints().stream()
                .mapToDouble(point -> Math.abs(point.value()))
                .min()
                .orElse(Double.NaN);
        Tabulation table = new Tabulation(
                "The ξ that leaving out a measured confounder would have needed",
                1,
                "Left out",
                "ξ",
                "Share of the nearest tipping point");
        analysis.benchmarks().stream()
                .limit(MOST_BENCHMARKS)
                .forEach(benchmark -> table.row(
                        Text.brief(benchmark.column()),
                        Sentences.fixed(
                                benchmark.xi(),
                                Sentences.decimals(
                                        Math.abs(analysis.benchmarks().get(0).xi()))),
                        Double.isNaN(tipping)
                                ? "none in range"
                                : Sentences.fixed(100 * Math.abs(benchmark.xi()) / tipping, 0) + "%"));
        page.table(table);
        page.paragraph(
                "To judge a tipping point, ask whether something unmeasured could matter as much as these. Each is the change in the exposure's least-squares coefficient on the next outcome when all of that column is dropped from the history. They are rough, and a column that others can stand in for looks weak.");
    }

    private static Chart contours(String id, String title, String along, String across, SensitivityResults.Grid grid) {
        double[] xs = grid.rows().get(0).points().stream()
                .mapToDouble(SensitivityResults.Point::value)
                .toArray();
        double[] ys = grid.rows().stream()
                .mapToDouble(SensitivityResults.GridRow::value)
                .toArray();
        Function<ToDoubleFunction<Estimate>, Contours> surface = part -> new Contours(
                xs,
                ys,
                grid.rows().stream()
                        .map(row -> row.points().stream()
                                .map(SensitivityResults.Point::tau)
                                .mapToDouble(part)
                                .toArray())
                        .toArray(double[][]::new));
        List<Series> series = new ArrayList<>(List.of(Contours.between(
                "Interval includes zero", surface.apply(Estimate::lower), surface.apply(Estimate::upper))));
        series.addAll(surface.apply(Estimate::mean).lines("τ"));
        return new Chart(
                id,
                title,
                new Axis(along, xs[0], xs[xs.length - 1], false),
                new Axis(across, ys[0], ys[ys.length - 1], false),
                series);
    }

    private static SensitivityResults.Curve find(SensitivityResults analysis, String parameter) {
        return analysis.curves().stream()
                .filter(curve -> curve.parameter().equals(parameter))
                .findFirst()
                .orElseThrow();
    }

    private static String label(SensitivityResults.Curve curve) {
        return curve.symbol() + " (" + Text.brief(curve.unit()) + ")";
    }

    private static Chart curve(SummaryView result, SensitivityResults.Curve curve, String id, String title) {
        List<Datum> points = new ArrayList<>();
        for (SensitivityResults.Point point : curve.points()) {
            points.add(PlotData.datum(point.value(), point.tau()));
        }

        Axis x = Axis.padded(
                label(curve), points.get(0).x(), points.get(points.size() - 1).x());
        List<Series> series = new ArrayList<>(
                List.of(new Series("τ and 95% interval", Mark.BAND, Colours.BLUE, points), Series.horizontal(0, x)));
        Axis y = Axis.overZeroAnd(result.effectAxis(), series);
        String name = "Tipping point";
        for (SensitivityResults.TippingPoint tipping : curve.tippingPoints()) {
            series.add(Series.vertical(name, Mark.GUIDE, Colours.VERMILION, tipping.value(), y));
            name = "";
        }
        return new Chart(id, title, x, y, series);
    }
}
