package tauflow.report;

import java.util.ArrayList;
import java.util.List;
import tauflow.calibrate.CalibrationResult;
import tauflow.compare.Interval;
import tauflow.report.markup.Markup;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.results.Sentences;

/** How the analysis's models did with an invented exposure: a section of the report, or a page of its own. */
final class CalibrationSection {
    private static final int MOST_DRAWN = 60;

    private CalibrationSection() {}

    /** The verdict, which belongs at the top of a page. */
    static void addVerdict(Page page, CalibrationResult result) {
        Markup verdict = new Markup()
                .open(
                        "p",
                        "class",
                        switch (result.verdict()) {
                            case PASSES -> "notice running";
                            case TOO_FEW_REPLICATES -> "notice";
                            case FAILS -> "notice stopped";
                        })
                .element("strong", "Calibration. ")
                .text(new CalibrationWords(result).verdict());
        result.warnings().forEach(warning -> verdict.text(" " + warning));
        page.add(verdict.close("p"));
    }

    static void addTo(Page page, CalibrationResult result) {
        CalibrationWords words = new CalibrationWords(result);
        page.section("Calibration");
        page.paragraph(result.exposure());
        page.table(words.table());
        for (int k = 0; k < result.tests().size(); k++) {
            CalibrationResult.Test test = result.tests().get(k);
            page.figure(
                    PlotSize.FULL,
                    List.of(chart("calibration-" + (k + 1), test)),
                    words.effect(test)
                            + " The dashed line is that truth, and each mark is the estimate and 95% interval of "
                            + (test.estimates().size() > MOST_DRAWN
                                    ? "one of the first " + MOST_DRAWN + " replicates."
                                    : "a replicate."));
        }
        words.notes().forEach(page::paragraph);
    }

    private static Chart chart(String id, CalibrationResult.Test test) {
        int count = Math.min(MOST_DRAWN, test.estimates().size());
        Axis x = new Axis("Replicate", 0.5, count + 0.5, true);
        List<Datum> covering = new ArrayList<>();
        List<Datum> missing = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            Interval estimate = test.estimates().get(k);
            boolean covers = estimate.lower() <= test.truth() && test.truth() <= estimate.upper();
            (covers ? covering : missing).add(new Datum(k + 1, estimate.mean(), estimate.lower(), estimate.upper()));
        }
        List<Series> series = List.of(
                Series.horizontal(test.truth(), x),
                new Series("Covers the truth", Series.Mark.DOTS, Colours.BLUE, covering),
                new Series("Misses it", Series.Mark.SQUARES, Colours.VERMILION, missing));
        String title = Sentences.capital(test.name()) + ": " + test.verdict().label();
        return new Chart(id, title, x, Axis.over("Estimate", series), series);
    }
}
