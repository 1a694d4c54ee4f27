package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import tauflow.causal.Checks;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.results.Json;

/** Overlap, the outcome model's residuals, and the predictors that each model uses. */
final class ModelChecks {
    private static final int LISTED_PREDICTORS = 4;

    private ModelChecks() {}

    static void addOverlap(Page page, Result result) {
        double highest = 0;
        for (JsonNode wave : result.at("/checks/overlap")) {
            highest = Math.max(highest, Math.max(reach(wave.path("exposed")), reach(wave.path("unexposed"))));
        }
        Axis x = new Axis("Probability of becoming exposed", 0, highest > 0 ? highest : 1, false);
        List<Chart> panels = new ArrayList<>();
        boolean withheld = false;
        for (JsonNode wave : result.at("/checks/overlap")) {
            List<Series> series = List.of(
                    histogram("Unexposed", Mark.BARS, Colours.SKY, wave.path("unexposed")),
                    histogram("Newly exposed", Mark.OUTLINES, Colours.VERMILION, wave.path("exposed")));
            withheld |= wave.path("exposed").isEmpty() || wave.path("unexposed").isEmpty();
            String number = wave.path("wave").asText();
            panels.add(new Chart(
                    "overlap-wave-" + number,
                    "Overlap, wave " + number + ": " + Words.percent(wave.path("share_outside")) + " outside",
                    x,
                    Axis.fromZero("Share of the group (%)", series),
                    series));
        }
        page.subsection("Overlap");
        page.figure(
                Size.THIRD,
                panels,
                "Propensities of the people at risk who were seen, averaged over draws. Each title gives the share of pseudo-people whose propensity lies outside the range common to both groups; "
                        + (result.restricted() ? "they are left out of τ." : "their effect is extrapolated.")
                        + (withheld ? " A group of fewer than " + Checks.FEWEST_PEOPLE + " people is not drawn." : ""));
    }

    /** The upper edge of the last bin that holds anyone. */
    private static double reach(JsonNode shares) {
        int bins = shares.size();
        while (bins > 0 && shares.path(bins - 1).asDouble() == 0) {
            bins--;
        }
        return bins == 0 ? 0 : (double) bins / shares.size();
    }

    private static Series histogram(String name, Mark mark, String colour, JsonNode shares) {
        double width = 1.0 / Math.max(1, shares.size());
        List<Datum> bins = new ArrayList<>();
        for (int k = 0; k < shares.size(); k++) {
            if (shares.path(k).asDouble() > 0) {
                bins.add(Datum.bar((k + 0.5) * width, 100 * shares.path(k).asDouble()));
            }
        }
        return new Series(name, mark, colour, width / 2, bins);
    }

    static void addResiduals(Page page, Result result) {
        JsonNode model = result.at("/provenance/settings/model");
        String errors = model.path("errors").asText().equals("t")
                ? "t(" + Words.exact(model.path("degrees_of_freedom").asDouble()) + ")"
                : "normal";
        List<Chart> panels = new ArrayList<>();
        List<String> tails = new ArrayList<>();
        for (JsonNode wave : result.at("/checks/residuals")) {
            List<Datum> quantiles = new ArrayList<>();
            double furthest = 1;
            for (JsonNode expected : wave.path("expected")) {
                quantiles.add(Datum.at(
                        expected.asDouble(), Json.number(wave.path("observed").path(quantiles.size()))));
                furthest = Math.max(furthest, Math.abs(expected.asDouble()));
            }
            List<Series> series = List.of(
                    new Series(
                            "",
                            Mark.GUIDE,
                            Colours.GREY,
                            List.of(Datum.at(-furthest, -furthest), Datum.at(furthest, furthest))),
                    new Series("", Mark.DOTS, Colours.BLUE, quantiles));
            String number = wave.path("wave").asText();
            panels.add(new Chart(
                    "residuals-wave-" + number,
                    "Residuals, wave " + number,
                    Axis.padded("Quantile of " + errors + " errors", -furthest, furthest),
                    Axis.over("Residual quantile (in σ)", series),
                    series));
            tails.add(Words.percent(wave.path("tail_share")) + " at wave " + number);
        }
        if (!panels.isEmpty()) {
            page.subsection("Residuals");
            page.figure(
                    Size.THIRD,
                    panels,
                    "The outcome model's residuals, in units of its error scale σ, lie on the dashed line if the errors are "
                            + errors + ". The far tails, which should hold "
                            + Words.percent(result.at("/checks/residuals/0/tail_share_expected")) + " of them, hold "
                            + Words.list(tails) + ".");
        }
    }

    static void addPredictors(Page page, Result result) {
        page.subsection("Predictors");
        if (result.at("/checks/predictors").findValue("predictor") == null) {
            page.paragraph(
                    "No use of predictors was recorded, as happens when the models have very many between them.");
            return;
        }
        page.paragraph((result.linear()
                        ? "A predictor's share is that of its absolute standardised coefficients."
                        : "A predictor's share is that of the trees' splits, with a category counted by its average level.")
                + (result.slopedEffectForest()
                        ? " In the effect forest it is that of the size of its linear terms and trees."
                        : "")
                + " The share shows what a model leans on, and is not an effect.");
        Grid table = new Grid("What each model uses most", 3, "Model of", "Wave", "Predictors", "People");
        for (JsonNode model : result.at("/checks/predictors")) {
            StringJoiner uses = new StringJoiner("; ").setEmptyValue("none");
            JsonNode usage = model.path("usage");
            for (int k = 0; k < Math.min(LISTED_PREDICTORS, usage.size()); k++) {
                uses.add(usage.path(k).path("predictor").asText() + " ("
                        + Math.round(100 * usage.path(k).path("share").asDouble()) + "%)");
            }
            table.row(
                    model.path("model").asText(),
                    model.path("wave").asText(),
                    uses.toString(),
                    Words.count(model.path("rows")));
        }
        table.addTo(page);
    }
}
