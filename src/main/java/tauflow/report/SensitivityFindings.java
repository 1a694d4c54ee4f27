package tauflow.report;

import java.util.ArrayList;
import java.util.List;
import tauflow.cohort.Text;
import tauflow.report.markup.Markup;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.ForestPlot;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.results.SensitivityResults;
import tauflow.results.Sentences;

/** The sensitivity table as a forest plot, and each parameter's curve with its tipping points. */
final class SensitivityFindings {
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
                    "The analysis leaves every sensitivity parameter at zero, so there are no priors to switch off in turn.");
        } else {
            List<ForestPlot.Row> rows = new ArrayList<>();
            for (SensitivityResults.Row row : analysis.table()) {
                rows.add(result.row(row.scenario(), row.tau(), rows.isEmpty()));
            }
            page.figure(
                    PlotSize.FULL,
                    List.of(ForestPlot.of(
                            "sensitivity-table",
                            "τ with each sensitivity parameter set to zero",
                            result.effectAxis(),
                            rows)),
                    "Every row comes from the same fit and the same random numbers, so the rows differ only by their assumptions.");
        }
        List<Chart> curves = new ArrayList<>();
        Markup findings = new Markup().open("ul");
        for (SensitivityResults.Curve curve : analysis.curves()) {
            curves.add(curve(result, curve));
            findings.element("li", curve.sentence());
        }
        if (result.complete()) {
            page.add(findings.close("ul"));
        }
        page.figure(
                PlotSize.HALF,
                curves,
                "Each curve fixes one parameter at the same value at every wave, and leaves the others as the analysis has them. A tipping point is the value nearest zero at which the interval gains or loses zero.");
    }

    private static Chart curve(SummaryView result, SensitivityResults.Curve curve) {
        List<Datum> points = new ArrayList<>();
        for (SensitivityResults.Point point : curve.points()) {
            points.add(Words.datum(point.value(), point.tau()));
        }
        String parameter = curve.parameter();
        String label = curve.symbol() + " (" + Text.brief(curve.unit()) + ")";
        Axis x = Axis.padded(
                label, points.get(0).x(), points.get(points.size() - 1).x());
        List<Series> series = new ArrayList<>(
                List.of(new Series("τ and 95% interval", Mark.BAND, Colours.BLUE, points), Series.horizontal(0, x)));
        Axis y = Axis.overZeroAnd(result.effectAxis(), series);
        String name = "Tipping point";
        for (SensitivityResults.TippingPoint tipping : curve.tippingPoints()) {
            series.add(Series.vertical(name, Mark.GUIDE, Colours.VERMILION, tipping.value(), y));
            name = "";
        }
        return new Chart(
                "sensitivity-" + parameter.replace('_', '-'),
                Sentences.capital(parameter.replace('_', ' ')),
                x,
                y,
                series);
    }
}
