package tauflow.report;

import java.util.ArrayList;
import java.util.List;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.report.tables.Tabulation;
import tauflow.results.CheckResults;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** Whether the chains converged, and how much of the answer is only Monte Carlo noise. */
final class SamplerChecks {
    private SamplerChecks() {}

    static void addTo(Page page, SummaryView result) {
        page.subsection("Convergence");
        Tabulation table = new Tabulation("Diagnostics of τ", 2, "Measure", "Aim", "Value");
        table.row("R-hat", "at most 1.01", Sentences.fixed(result.diagnostics().rhat(), 3));
        table.row(
                "Effective draws, bulk",
                "at least 400",
                Sentences.count(result.diagnostics().essBulk()));
        table.row(
                "Effective draws, tails",
                "at least 400",
                Sentences.count(result.diagnostics().essTail()));
        table.row(
                "Monte Carlo error of the mean",
                "small beside the posterior SD, " + Sentences.fixed(result.tau().sd(), result.decimals()),
                Sentences.fixed(result.diagnostics().mcse(), result.decimals() + 1));
        table.row(
                "Variance due to the pseudo-people",
                "at most 10%",
                Words.percent(result.checks().convergence().pseudoNoiseShare()));
        page.table(table);

        List<Series> traces = new ArrayList<>();
        int last = 2;
        boolean thinned = false;
        for (CheckResults.Trace trace : result.checks().convergence().traces()) {
            int every = trace.every();
            List<Datum> draws = new ArrayList<>();
            for (double tau : trace.tau()) {
                draws.add(Datum.at(1 + draws.size() * every, tau));
            }
            last = Math.max(last, 1 + (draws.size() - 1) * every);
            thinned |= every > 1;
            int chain = trace.chain();
            traces.add(new Series(
                    "Chain " + chain, draws.size() > 1 ? Mark.TRACE : Mark.DOTS, Colours.nth(chain - 1), draws));
        }
        int chains = result.settings().sampling().chains();
        page.figure(
                PlotSize.FULL,
                List.of(new Chart(
                        "traces",
                        "Draws of τ by chain",
                        new Axis("Draw within the chain", 0, last, true),
                        Axis.over(result.effectAxis(), traces),
                        traces)),
                "The chains should cover the same band, with no drift."
                        + (thinned ? " Evenly spaced draws are shown." : "")
                        + (traces.size() < chains
                                ? " The plot has " + traces.size() + " of the " + chains + " chains."
                                : ""));
    }
}
