package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.results.Json;

/** Whether the chains converged, and how much of the answer is only Monte Carlo noise. */
final class SamplerChecks {
    private SamplerChecks() {}

    static void addTo(Page page, Result result) {
        page.subsection("Convergence");
        Grid table = new Grid("Diagnostics of τ", 2, "Measure", "Aim", "Value");
        table.row("R-hat", "at most 1.01", Words.fixed(result.at("/tau/rhat"), 3));
        table.row("Effective draws, bulk", "at least 400", Words.count(result.at("/tau/ess_bulk")));
        table.row("Effective draws, tails", "at least 400", Words.count(result.at("/tau/ess_tail")));
        table.row(
                "Monte Carlo error of the mean",
                "small beside the posterior SD, " + Words.fixed(result.at("/tau/sd"), result.decimals()),
                Words.fixed(result.at("/tau/mcse"), result.decimals() + 1));
        table.row(
                "Variance due to the pseudo-people",
                "at most 10%",
                Words.percent(result.at("/checks/convergence/pseudo_noise_share")));
        table.addTo(page);

        List<Series> traces = new ArrayList<>();
        int last = 2;
        boolean thinned = false;
        for (JsonNode trace : result.at("/checks/convergence/traces")) {
            int every = trace.path("every").asInt();
            List<Datum> draws = new ArrayList<>();
            for (JsonNode tau : trace.path("tau")) {
                draws.add(Datum.at(1 + draws.size() * every, Json.number(tau)));
            }
            last = Math.max(last, 1 + (draws.size() - 1) * every);
            thinned |= every > 1;
            int chain = trace.path("chain").asInt();
            traces.add(new Series(
                    "Chain " + chain, draws.size() > 1 ? Mark.TRACE : Mark.DOTS, Colours.nth(chain - 1), draws));
        }
        int chains = result.at("/provenance/settings/sampling/chains").asInt();
        page.figure(
                Size.FULL,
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
