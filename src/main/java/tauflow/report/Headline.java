package tauflow.report;

import static java.util.Objects.requireNonNull;

import java.util.List;
import tauflow.causal.Measure;
import tauflow.report.markup.Markup;
import tauflow.report.tables.MeasureNames;
import tauflow.report.tables.StrataTables;
import tauflow.results.AnalysisSummary;
import tauflow.results.FewFollowers;
import tauflow.results.Findings;
import tauflow.results.Sentences;
import tauflow.results.State;
import tauflow.results.SummaryView;
import tauflow.summary.Estimate;

/** The top of the page: the version's state, the answer, and the warnings. */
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
            page.add(stateNotice(result));
        }
        if (result.estimated()) {
            page.add(figures(result));
        }
        if (result.complete()) {
            page.paragraph(requireNonNull(result.findings().answer()), "answer");
            new StrataTables(result).bothForms().ifPresent(both -> page.paragraph(both, "notice"));
        }
        if (summary.estimand() != null) {
            page.add(new Markup()
                    .open("p")
                    .element("strong", "The estimand, τ. ")
                    .text(result.estimand().text())
                    .close("p"));
        }
        for (SummaryView other : result.estimated() ? result.otherOutcomes() : List.<SummaryView>of()) {
            page.subsection("Also for " + other.outcome());
            page.add(figures(other));
            if (other.complete()) {
                page.paragraph(requireNonNull(other.findings().answer()));
            }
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

    private static Markup stateNotice(SummaryView result) {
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
        String provisional = result.complete() ? "" : ", provisional";
        Markup tiles = new Markup().open("dl", "class", result.complete() ? "tiles" : "tiles provisional");
        Findings findings = result.findings();
        MeasureNames names = new MeasureNames(result);
        boolean risks = result.estimand().scale() == AnalysisSummary.Estimand.Scale.RISK_DIFFERENCE;
        String thin = FewFollowers.of(result.comparison(), result.cohort()).isPresent()
                ? ", extrapolated: almost nobody followed its regime"
                : "";
        tile(
                tiles,
                (result.comparison().interventions().heldFixed().isEmpty()
                                ? (risks ? "Risk difference, τ" : "Effect, τ")
                                : "Controlled direct effect, τ")
                        + provisional
                        + thin,
                result.tau(),
                result.decimals());
        Estimate ratio = findings.riskRatio();
        if (ratio != null) {
            tile(tiles, names.of(Measure.RISK_RATIO) + " (median)" + provisional, ratio.median(), ratio, 2);
        }
        String measure = names.of(result.comparison().target()) + ": ";
        String regime = result.title(result.comparison().compared().get(0));
        String reference = result.title(result.comparison().reference());
        tile(tiles, measure + regime, requireNonNull(findings.meanExposed()), result.decimals());
        tile(tiles, measure + reference, requireNonNull(findings.meanUnexposed()), result.decimals());
        return tiles.close("dl");
    }

    private static void tile(Markup tiles, String name, Estimate estimate, int decimals) {
        tile(tiles, name, estimate.mean(), estimate, decimals);
    }

    private static void tile(Markup tiles, String name, double centre, Estimate estimate, int decimals) {
        tiles.open("div")
                .element("dt", name)
                .element("dd", Sentences.fixed(centre, decimals), "class", "value")
                .element(
                        "dd",
                        Double.isNaN(estimate.lower())
                                ? "No interval yet"
                                : "95% interval " + Sentences.interval(estimate, decimals))
                .close("div");
    }
}
