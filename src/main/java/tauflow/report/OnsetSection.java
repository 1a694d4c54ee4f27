package tauflow.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.report.tables.Tabulation;
import tauflow.results.Findings;
import tauflow.results.Findings.WaveEffect;
import tauflow.results.Sentences;
import tauflow.summary.Estimate;

/** The posterior of τ, the effect at each wave, and both regimes' means and survival. */
final class OnsetSection {
    private static final double DODGE = 0.12;

    private OnsetSection() {}

    static void addTo(Page page, SummaryView result) {
        page.section("Effect");
        List<Chart> top = new ArrayList<>(posterior(result));
        top.add(byWave(result));
        page.figure(
                PlotSize.HALF,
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
                PlotSize.HALF,
                List.of(
                        regimes(
                                result,
                                "means",
                                result.binary() ? "Risk by regime" : "Mean by regime",
                                Sentences.capital(result.measure()),
                                WaveEffect::meanExposed,
                                WaveEffect::meanUnexposed),
                        regimes(
                                result,
                                "survival",
                                "Survival by regime",
                                survival,
                                WaveEffect::survivalExposed,
                                WaveEffect::survivalUnexposed)),
                (result.binary() ? "Risks" : "Means")
                        + " are those of people who would be alive at that wave either way, so each wave describes a different group."
                        + (result.restricted()
                                ? " Survival counts only those within the overlap, as a share of everyone, so it understates the chance of being alive."
                                : "")
                        + " At the wave of onset, survival differs between the regimes only through exposure_among_dead or mortality_confounding.");
        tables(page, result, survival);
    }

    /** None where all the draws are equal. */
    static List<Chart> posterior(SummaryView result) {
        Findings.Histogram histogram = requireNonNull(result.findings().posterior());
        if (!(histogram.width() > 0)) {
            return List.of();
        }
        double from = histogram.from();
        double width = histogram.width();
        List<Datum> bins = new ArrayList<>();
        for (double share : histogram.shares()) {
            bins.add(Datum.bar(from + (bins.size() + 0.5) * width, 100 * share));
        }
        double to = from + bins.size() * width;
        // Zero is shown unless it is so far off that the histogram would shrink to a spike.
        boolean zeroNear = from < to - from && to > from - to;
        Axis x = Axis.padded(result.effectAxis(), zeroNear ? Math.min(0, from) : from, zeroNear ? Math.max(0, to) : to);
        List<Series> series = new ArrayList<>(List.of(new Series("", Mark.BARS, Colours.SKY, 0.46 * width, bins)));
        Axis y = Axis.fromZero("Share of draws (%)", series);
        Datum tau = Words.datum(0, result.tau());
        series.add(Series.vertical("Mean", Mark.LINE, Colours.INK, tau.y(), y));
        series.add(Series.vertical("95% interval", Mark.GUIDE, Colours.INK, tau.low(), y));
        series.add(Series.vertical("", Mark.GUIDE, Colours.INK, tau.high(), y));
        if (zeroNear) {
            series.add(Series.vertical("No effect", Mark.LINE, Colours.VERMILION, 0, y));
        }
        return List.of(new Chart("posterior", "Posterior distribution of τ", x, y, series));
    }

    private static Chart byWave(SummaryView result) {
        Axis x = Words.waveAxis(result.findings().waves(), WaveEffect::wave);
        Datum tau = Words.datum(x.from(), result.tau());
        List<Series> series = List.of(
                new Series("τ, all waves", Mark.BAND, Colours.SKY, List.of(tau, Words.datum(x.to(), result.tau()))),
                Series.horizontal(0, x),
                new Series(
                        "Mean and 95% interval",
                        Mark.DOTS,
                        Colours.INK,
                        Words.byWave(result.findings().waves(), WaveEffect::wave, WaveEffect::effect)));
        String title = result.lasting()
                ? "Lasting effect of " + result.becomingExposed() + " from wave " + result.onset()
                : "Effect of " + result.becomingExposed() + " by wave of onset";
        return new Chart("effects", title, x, Axis.overZeroAnd(result.effectAxis(), series), series);
    }

    private static Chart regimes(
            SummaryView result,
            String id,
            String title,
            String label,
            Function<WaveEffect, @Nullable Estimate> ifExposed,
            Function<WaveEffect, @Nullable Estimate> ifNot) {
        List<WaveEffect> waves = result.findings().waves();
        List<Datum> exposed = Words.byWave(waves, WaveEffect::wave, ifExposed);
        List<Datum> unexposed = Words.byWave(waves, WaveEffect::wave, ifNot);
        List<Series> series = new ArrayList<>();
        // Otherwise each wave's exposed regime is a different one, which a line would pass off as a course.
        if (result.lasting()) {
            series.add(new Series("", Mark.TRACE, Colours.BLUE, -DODGE, unexposed));
            series.add(new Series("", Mark.TRACE, Colours.VERMILION, DODGE, exposed));
        }
        series.add(new Series("Unexposed", Mark.SQUARES, Colours.BLUE, -DODGE, unexposed));
        String regime = result.lasting() ? "Exposed from wave " + result.onset() : "First exposed at the wave";
        series.add(new Series(regime, Mark.DOTS, Colours.VERMILION, DODGE, exposed));
        return new Chart(
                id,
                title + ", with 95% intervals",
                Words.waveAxis(waves, WaveEffect::wave),
                Axis.over(label, series),
                series);
    }

    private static void tables(Page page, SummaryView result, String survivalLabel) {
        int decimals = result.decimals();
        String measure = result.binary() ? "Risk" : "Mean";
        Tabulation effects = new Tabulation(
                "Effects by wave: posterior mean (95% credible interval)",
                1,
                "Wave",
                result.binary() ? "Risk difference" : "Effect",
                measure + " if exposed",
                measure + " if not");
        Tabulation survival = new Tabulation(
                "People seen, and the " + survivalLabel.toLowerCase(Locale.ROOT),
                1,
                "Wave",
                result.lasting() ? "Exposed from wave " + result.onset() : "Newly exposed",
                "Unexposed",
                "Alive if exposed",
                "Alive if not");
        Findings all = result.findings();
        for (WaveEffect wave : all.waves()) {
            String name = Sentences.wave(wave.wave(), wave.label());
            effects.row(
                    name,
                    Sentences.estimate(wave.effect(), decimals),
                    Sentences.estimate(wave.meanExposed(), decimals),
                    Sentences.estimate(wave.meanUnexposed(), decimals));
            survival.row(
                    name,
                    Sentences.count(wave.exposed()),
                    Sentences.count(wave.unexposed()),
                    Sentences.estimate(wave.survivalExposed(), 3),
                    Sentences.estimate(wave.survivalUnexposed(), 3));
        }
        effects.row(
                "All (τ)",
                Sentences.estimate(result.tau(), decimals),
                Sentences.estimate(all.meanExposed(), decimals),
                Sentences.estimate(all.meanUnexposed(), decimals));
        page.table(effects);
        page.table(survival);
    }
}
