package tauflow.report;

import static java.util.Objects.requireNonNull;

import java.util.function.ToDoubleFunction;
import tauflow.report.markup.Markup;
import tauflow.report.tables.StrataTables;
import tauflow.results.AnalysisSummary;
import tauflow.results.Findings;
import tauflow.results.RegimeResults;
import tauflow.results.Sentences;
import tauflow.results.State;
import tauflow.summary.Estimate;

/** The top of the page: where the version stands, the answer, and the warnings. */
final class Headline {
    private Headline() {}

    static void addTo(Page page, SummaryView result) {
        AnalysisSummary summary = result.summary();
        page.add(new Markup()
                .open("header", "class", "title")
                .element("h1", summary.name())
                .element(
                        "p",
                        "Version " + summary.version() + ", " + summary.state().label(),
                        "class",
                        "state")
                .close("header"));
        if (!result.complete()) {
            page.add(standing(result));
        }
        if (result.estimated()) {
            page.add(figures(result));
        }
        if (result.complete()) {
            page.add(new Markup().element("p", requireNonNull(result.findings().answer()), "class", "answer"));
        }
        if (result.complete()) {
            new StrataTables(result.findings())
                    .bothForms()
                    .ifPresent(both -> page.add(new Markup().element("p", both, "class", "notice")));
        }
        if (summary.estimand() != null) {
            page.add(new Markup()
                    .open("p")
                    .element("strong", "The estimand, τ. ")
                    .text(result.estimand().text())
                    .close("p"));
        }
        if (!summary.warnings().isEmpty()) {
            Markup warnings = new Markup()
                    .open("div", "class", "notice warnings")
                    .element("strong", "Warnings")
                    .open("ul");
            summary.warnings().forEach(warning -> warnings.element("li", warning));
            page.add(warnings.close("ul").close("div"));
        }
    }

    private static Markup standing(SummaryView result) {
        AnalysisSummary.Status status = result.summary().status();
        boolean running = status.state() == State.RUNNING;
        String what = switch (status.state()) {
            case RUNNING -> "Still running.";
            case FAILED -> "This version failed.";
            case CANCELLED -> "This version was cancelled.";
            case SUPERSEDED -> "A newer version replaced this one before it finished.";
            case COMPLETE -> throw new IllegalArgumentException("a complete version has no notice");
        };
        String meaning = result.estimated()
                ? " Every estimate here is provisional and has not been checked; do not quote it."
                : running ? " There is no estimate yet." : " It has no result.";
        Markup notice = new Markup().open("div", "class", running ? "notice running" : "notice stopped");
        notice.open("p").element("strong", what).text(meaning).close("p");
        if (status.error() != null) {
            notice.element("p", status.error(), "class", "cause");
        }
        if (running && status.progress() != null) {
            double burnIn = status.progress().burnIn();
            stage(notice, "Burn-in", burnIn, (int) (100 * burnIn) + "%");
            stage(
                    notice,
                    "Draws simulated",
                    status.progress().draws(),
                    Sentences.count(status.draws()) + " of " + Sentences.count(requireNonNull(status.drawsPlanned())));
        }
        return notice.close("div");
    }

    private static void stage(Markup notice, String name, double share, String done) {
        notice.open("label", "class", "stage")
                .element("span", name)
                .element("progress", "", "value", Double.toString(share))
                .element("span", done)
                .close("label");
    }

    private static Markup figures(SummaryView result) {
        int decimals = result.decimals();
        String provisional = result.complete() ? "" : ", provisional";
        Markup tiles = new Markup().open("dl", "class", result.complete() ? "tiles" : "tiles provisional");
        Findings findings = result.findings();
        tile(
                tiles,
                (result.estimand().scale() == AnalysisSummary.Estimand.Scale.RISK_DIFFERENCE
                                ? "Risk difference, τ"
                                : "Effect, τ")
                        + provisional,
                result.tau(),
                Estimate::mean,
                decimals);
        if (findings.riskRatio() != null) {
            tile(
                    tiles,
                    (result.estimand().outcome() == null ? "Risk ratio of death (median)" : "Risk ratio (median)")
                            + provisional,
                    findings.riskRatio(),
                    Estimate::median,
                    2);
        }
        String measure = Sentences.capital(result.measure())
                + (result.regimes() && result.amongSurvivors() ? ", alive either way" : "");
        tile(
                tiles,
                measure + (result.regimes() ? ": " + result.title(RegimeResults.Contrast::regime) : " if exposed"),
                requireNonNull(findings.meanExposed()),
                Estimate::mean,
                decimals);
        tile(
                tiles,
                measure + (result.regimes() ? ": " + result.title(RegimeResults.Contrast::reference) : " if not"),
                requireNonNull(findings.meanUnexposed()),
                Estimate::mean,
                decimals);
        return tiles.close("dl");
    }

    private static void tile(
            Markup tiles, String name, Estimate estimate, ToDoubleFunction<Estimate> centre, int decimals) {
        tiles.open("div")
                .element("dt", name)
                .element("dd", Sentences.fixed(centre.applyAsDouble(estimate), decimals), "class", "value")
                .element(
                        "dd",
                        Double.isNaN(estimate.lower())
                                ? "No interval yet"
                                : "95% interval " + Sentences.interval(estimate, decimals))
                .close("div");
    }
}
