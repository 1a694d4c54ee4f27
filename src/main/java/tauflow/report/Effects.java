package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;

/** The posterior of τ, the effect at each wave, and both regimes' means and survival. */
final class Effects {
    private static final double DODGE = 0.12;

    private Effects() {}

    static void addTo(Page page, Result result) {
        page.section("Effect");
        List<Chart> top = new ArrayList<>();
        boolean spread = result.at("/posterior/width").asDouble() > 0;
        if (spread) {
            top.add(posterior(result));
        }
        top.add(byWave(result));
        page.figure(
                Size.HALF,
                top,
                (result.lasting()
                                ? "Each wave's effect compares first exposure at wave " + result.onset()
                                        + " with no exposure up to that wave."
                                : "Each wave's effect compares first exposure at that wave with no exposure up to it.")
                        + " τ is their mean, weighted by the probability of being alive either way"
                        + (result.restricted() ? " and within the overlap" : "")
                        + ". Points are posterior means, and bars are 95% credible intervals.");
        String survival = result.restricted()
                ? "Probability of being alive and within the overlap"
                : "Probability of being alive";
        page.figure(
                Size.HALF,
                List.of(
                        regimes(
                                result,
                                "means",
                                result.binary() ? "Risk by regime" : "Mean by regime",
                                Words.capital(result.measure()),
                                "mean"),
                        regimes(result, "survival", "Survival by regime", survival, "survival")),
                (result.binary() ? "Risks" : "Means")
                        + " are those of people who would be alive at that wave either way, so each wave describes a different group."
                        + (result.restricted()
                                ? " Survival counts only those within the overlap, as a share of everyone, so it understates the chance of being alive."
                                : "")
                        + " At the wave of onset, survival differs between the regimes only through exposure_among_dead.");
        tables(page, result, survival);
    }

    private static Chart posterior(Result result) {
        double from = result.at("/posterior/from").asDouble();
        double width = result.at("/posterior/width").asDouble();
        List<Datum> bins = new ArrayList<>();
        for (JsonNode share : result.at("/posterior/shares")) {
            bins.add(Datum.bar(from + (bins.size() + 0.5) * width, 100 * share.asDouble()));
        }
        double to = from + bins.size() * width;
        // Zero is shown unless it is so far off that the histogram would shrink to a spike.
        boolean zeroNear = from < to - from && to > from - to;
        Axis x = Axis.padded(result.effectAxis(), zeroNear ? Math.min(0, from) : from, zeroNear ? Math.max(0, to) : to);
        List<Series> series = new ArrayList<>(List.of(new Series("", Mark.BARS, Colours.SKY, 0.46 * width, bins)));
        Axis y = Axis.fromZero("Share of draws (%)", series);
        Datum tau = Words.datum(0, result.at("/tau"));
        series.add(Series.vertical("Mean", Mark.LINE, Colours.INK, tau.y(), y));
        series.add(Series.vertical("95% interval", Mark.GUIDE, Colours.INK, tau.low(), y));
        series.add(Series.vertical("", Mark.GUIDE, Colours.INK, tau.high(), y));
        if (zeroNear) {
            series.add(Series.vertical("No effect", Mark.LINE, Colours.VERMILION, 0, y));
        }
        return new Chart("posterior", "Posterior distribution of τ", x, y, series);
    }

    private static Chart byWave(Result result) {
        Axis x = Words.waveAxis(result.at("/waves"));
        Datum tau = Words.datum(x.from(), result.at("/tau"));
        List<Series> series = List.of(
                new Series(
                        "τ, all waves", Mark.BAND, Colours.SKY, List.of(tau, Words.datum(x.to(), result.at("/tau")))),
                Series.horizontal(0, x),
                new Series(
                        "Mean and 95% interval", Mark.DOTS, Colours.INK, Words.byWave(result.at("/waves"), "effect")));
        String title = result.lasting()
                ? "Lasting effect of " + result.exposure() + " from wave " + result.onset()
                : "Effect of " + result.exposure() + " by wave of onset";
        return new Chart("effects", title, x, Axis.overZeroAnd(result.effectAxis(), series), series);
    }

    private static Chart regimes(Result result, String id, String title, String label, String field) {
        JsonNode waves = result.at("/waves");
        List<Datum> exposed = Words.byWave(waves, field + "_exposed");
        List<Datum> unexposed = Words.byWave(waves, field + "_unexposed");
        List<Series> series = new ArrayList<>();
        // Otherwise each wave's exposed regime is a different one, which a line would pass off as a course.
        if (result.lasting()) {
            series.add(new Series("", Mark.TRACE, Colours.BLUE, -DODGE, unexposed));
            series.add(new Series("", Mark.TRACE, Colours.VERMILION, DODGE, exposed));
        }
        series.add(new Series("Unexposed", Mark.SQUARES, Colours.BLUE, -DODGE, unexposed));
        String regime = result.lasting() ? "Exposed from wave " + result.onset() : "First exposed at the wave";
        series.add(new Series(regime, Mark.DOTS, Colours.VERMILION, DODGE, exposed));
        return new Chart(id, title + ", with 95% intervals", Words.waveAxis(waves), Axis.over(label, series), series);
    }

    private static void tables(Page page, Result result, String survivalLabel) {
        int decimals = result.decimals();
        String measure = result.binary() ? "Risk" : "Mean";
        Grid effects = new Grid(
                "Effects by wave: posterior mean (95% credible interval)",
                1,
                "Wave",
                result.binary() ? "Risk difference" : "Effect",
                measure + " if exposed",
                measure + " if not");
        Grid survival = new Grid(
                "People seen, and the " + survivalLabel.toLowerCase(Locale.ROOT),
                1,
                "Wave",
                result.lasting() ? "Exposed from wave " + result.onset() : "Newly exposed",
                "Unexposed",
                "Alive if exposed",
                "Alive if not");
        for (JsonNode wave : result.at("/waves")) {
            effectRow(effects, Words.wave(wave), wave, "effect", decimals);
            survival.row(
                    Words.wave(wave),
                    Words.count(wave.path("exposed")),
                    Words.count(wave.path("unexposed")),
                    Words.estimate(wave.path("survival_exposed"), 3),
                    Words.estimate(wave.path("survival_unexposed"), 3));
        }
        effectRow(effects, "All (τ)", result.json(), "tau", decimals);
        effects.addTo(page);
        survival.addTo(page);
    }

    private static void effectRow(Grid table, String header, JsonNode source, String effect, int decimals) {
        table.row(
                header,
                Words.estimate(source.path(effect), decimals),
                Words.estimate(source.path("mean_exposed"), decimals),
                Words.estimate(source.path("mean_unexposed"), decimals));
    }
}
