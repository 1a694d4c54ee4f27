package tauflow.report;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import tauflow.causal.Checks;
import tauflow.causal.PlannedModel;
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

/** Overlap, the outcome model's residuals, and the predictors that each model uses. */
final class ModelCheckSections {
    private static final int LISTED_PREDICTORS = 4;

    private ModelCheckSections() {}

    static void addOverlap(Page page, SummaryView result) {
        if (result.checks().overlap().isEmpty()) {
            return;
        }
        double highest = 0;
        for (CheckResults.Overlap wave : result.checks().overlap()) {
            highest = Math.max(highest, Math.max(reach(wave.exposed()), reach(wave.unexposed())));
        }
        Axis x = new Axis("Probability of becoming exposed", 0, highest > 0 ? highest : 1, false);
        List<Chart> panels = new ArrayList<>();
        boolean withheld = false;
        for (CheckResults.Overlap wave : Tabulation.spaced(result.checks().overlap(), Tabulation.MOST_WAVES)) {
            List<Series> series = List.of(
                    histogram("Unexposed", Mark.BARS, Colours.SKY, wave.unexposed()),
                    histogram("Newly exposed", Mark.OUTLINES, Colours.VERMILION, wave.exposed()));
            withheld |= wave.exposed().isEmpty() || wave.unexposed().isEmpty();
            int number = wave.wave();
            panels.add(new Chart(
                    "overlap-wave-" + number,
                    "Overlap, wave " + number + ": " + Words.percent(wave.shareOutside()) + " outside",
                    x,
                    Axis.fromZero("Share of the group (%)", series),
                    series));
        }
        page.subsection("Overlap");
        page.figure(
                PlotSize.THIRD,
                panels,
                "Propensities of the people at risk who were seen, averaged over draws. Each title gives the share of pseudo-people whose propensity lies outside the range common to both groups; "
                        + (result.comparison().withinOverlap()
                                ? "they are left out of τ."
                                : "their effect is extrapolated.")
                        + (withheld ? " A group of fewer than " + Checks.FEWEST_PEOPLE + " people is not drawn." : ""));
    }

    /** The upper edge of the last bin that holds anyone. */
    private static double reach(List<Float> shares) {
        int bins = shares.size();
        while (bins > 0 && shares.get(bins - 1) == 0) {
            bins--;
        }
        return bins == 0 ? 0 : (double) bins / shares.size();
    }

    private static Series histogram(String name, Mark mark, String colour, List<Float> shares) {
        double width = 1.0 / Math.max(1, shares.size());
        List<Datum> bins = new ArrayList<>();
        for (int k = 0; k < shares.size(); k++) {
            if (shares.get(k) > 0) {
                bins.add(Datum.bar((k + 0.5) * width, 100 * (double) shares.get(k)));
            }
        }
        return new Series(name, mark, colour, width / 2, bins);
    }

    static void addResiduals(Page page, SummaryView result) {
        boolean mixture = result.plan().outcomeErrors() == PlannedModel.Errors.MIXTURE;
        String errors = result.plan().outcomeErrors() == PlannedModel.Errors.T
                ? "t(" + Sentences.exact(result.plan().degreesOfFreedom()) + ")"
                : "normal";
        List<Chart> panels = new ArrayList<>();
        List<String> tails = new ArrayList<>();
        for (CheckResults.Residuals wave : Tabulation.spaced(result.checks().residuals(), Tabulation.MOST_WAVES)) {
            List<Datum> quantiles = new ArrayList<>();
            double furthest = 1;
            for (double expected : wave.expected()) {
                quantiles.add(Datum.at(expected, wave.observed().get(quantiles.size())));
                furthest = Math.max(furthest, Math.abs(expected));
            }
            List<Series> series = List.of(
                    new Series(
                            "",
                            Mark.GUIDE,
                            Colours.GREY,
                            List.of(Datum.at(-furthest, -furthest), Datum.at(furthest, furthest))),
                    new Series("", Mark.DOTS, Colours.BLUE, quantiles));
            int number = wave.wave();
            panels.add(new Chart(
                    "residuals-wave-" + number,
                    "Residuals, wave " + number,
                    Axis.padded("Quantile of " + errors + " errors", -furthest, furthest),
                    Axis.over(mixture ? "Normal score" : "Residual quantile (in σ)", series),
                    series));
            tails.add(Words.percent(wave.tailShare()) + " at wave " + number);
        }
        if (!panels.isEmpty()) {
            page.subsection("Residuals");
            page.figure(
                    PlotSize.THIRD,
                    panels,
                    (mixture
                                    ? "The outcome model's residuals, as normal scores of its fitted mixture, lie on the dashed line if that mixture fits"
                                    : "The outcome model's residuals, in units of its error scale σ, lie on the dashed line if the errors are "
                                            + errors)
                            + ". The far tails, which should hold "
                            + Words.percent(result.checks().residuals().get(0).tailShareExpected()) + " of them, hold "
                            + Words.list(tails) + ".");
        }
    }

    /** Summaries call the model of being seen "response", which a reader would take for the outcome. */
    private static String modelName(SummaryView result, CheckResults.ModelUsage model) {
        boolean column =
                result.cohort().variables().stream().anyMatch(one -> one.label().equals("response"));
        return column ? model.model() : model.model().replaceFirst("^response(?=$|,)", "being seen");
    }

    static void addPredictors(Page page, SummaryView result) {
        page.subsection("Predictors");
        if (result.checks().predictors().stream()
                .allMatch(model -> model.usage().isEmpty())) {
            page.paragraph(
                    "No use of predictors was recorded, as happens when the models have very many between them.");
            return;
        }
        page.paragraph((result.plan().linear()
                        ? "A predictor's share is that of its absolute standardised coefficients."
                        : "A predictor's share is that of the trees' splits, with a category counted by its average level.")
                + (result.plan().effectForestWithTerms()
                        ? " In the effect forest it is that of the size of its linear terms and trees."
                        : "")
                + " The share shows what a model relies on, and is not an effect.");
        Tabulation table = new Tabulation(
                "What each model uses most",
                3,
                "Model of",
                "Wave",
                "Predictors",
                result.plan().pooled() ? "Rows" : "People");
        for (CheckResults.ModelUsage model : result.checks().predictors()) {
            StringJoiner uses = new StringJoiner("; ").setEmptyValue("none");
            model.usage().stream()
                    .limit(LISTED_PREDICTORS)
                    .forEach(use -> uses.add(use.predictor() + " (" + Math.round(100 * use.share()) + "%)"));
            table.row(
                    modelName(result, model),
                    Integer.toString(model.wave()),
                    uses.toString(),
                    Sentences.count(model.rows()));
        }
        page.table(table);
    }
}
