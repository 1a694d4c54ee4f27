package tauflow.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import tauflow.causal.Interventions;
import tauflow.causal.Measure;
import tauflow.causal.PlannedComparison;
import tauflow.cohort.BaselineTable;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.ForestPlot;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.report.tables.EffectTables;
import tauflow.results.EstimateTable.Subject;
import tauflow.results.Findings;
import tauflow.results.SummaryView;
import tauflow.summary.Estimate;

/** Describes the plots of τ, the contrasts and the regimes. */
record EffectPlots(SummaryView result, EffectTables tables) {
    private static final double DODGE = 0.12;
    /** The dashboard labels no tick at the very end of an axis. */
    private static final double MARGIN = 0.02;
    /** An id names a file, so the plots of a pooled τ keep the names that users' scripts know. */
    private static final Map<String, String> POOLED_IDS = Map.of(
            "contrasts-always-survivors", "effects", "regimes-always-survivors", "means", "regimes-alive", "survival");

    /** A regime has the same colour in every chart, and the reference is always dark. */
    static String colour(int index, boolean reference) {
        return reference ? Colours.INK : Colours.nth(index);
    }

    /** None where all the draws are equal. */
    Optional<Chart> posterior() {
        Findings.Histogram histogram = requireNonNull(result.findings().posterior());
        if (!(histogram.width() > 0)) {
            return Optional.empty();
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
        series.add(Series.vertical("Mean", Mark.LINE, Colours.INK, result.tau().mean(), y));
        series.add(Series.vertical(
                "95% interval", Mark.GUIDE, Colours.INK, result.tau().lower(), y));
        series.add(Series.vertical("", Mark.GUIDE, Colours.INK, result.tau().upper(), y));
        if (zeroNear) {
            series.add(Series.vertical("No effect", Mark.LINE, Colours.VERMILION, 0, y));
        }
        return Optional.of(new Chart("posterior", "Posterior distribution of τ", x, y, series));
    }

    /** Each contrast in τ's measure. */
    ForestPlot forest() {
        PlannedComparison comparison = result.comparison();
        List<ForestPlot.Row> rows = new ArrayList<>();
        for (Subject contrast : tables.contrasts()) {
            Estimate effect = result.estimates().get(contrast, comparison.target(), comparison.tauWave());
            if (effect != null) {
                rows.add(PlotData.row(result, result.title(contrast.regime()), effect, rows.isEmpty()));
            }
        }
        String title = "Each regime against " + result.title(comparison.reference()) + ", " + result.when();
        return ForestPlot.of("contrasts", title, tables.names().ofContrast(comparison.target()), rows);
    }

    /** A chart of each measure for each group of regimes, or of contrasts. */
    List<Chart> byWave(List<List<Subject>> groups, List<Measure> measures) {
        List<Chart> charts = new ArrayList<>();
        for (int k = 0; k < groups.size(); k++) {
            for (Measure measure : measures) {
                if (measure != Measure.RESTRICTED_MEAN_TIME) {
                    charts.add(chart(groups.get(k), measure, k == 0 ? "" : "-" + (k + 1)));
                }
            }
        }
        return charts;
    }

    private Chart chart(List<Subject> group, Measure measure, String suffix) {
        boolean contrast = group.get(0).reference() != null;
        List<Series> series = new ArrayList<>();
        group.forEach(subject -> series.add(series(subject, measure, series.size(), group.size())));
        Axis x = waveAxis(tables.waves(group.get(0), measure), series.get(0));
        Estimate pooled = result.estimates().get(group.get(0), measure, null);
        if (contrast) {
            series.add(0, Series.horizontal(0, x));
        }
        if (contrast && pooled != null) {
            series.add(
                    0,
                    new Series(
                            "τ, all waves",
                            Mark.BAND,
                            Colours.SKY,
                            List.of(PlotData.datum(x.from(), pooled), PlotData.datum(x.to(), pooled))));
        }
        String id = (contrast ? "contrasts-" : "regimes-") + measure.key().replace('_', '-') + suffix;
        String label =
                contrast ? tables.names().ofContrast(measure) : tables.names().of(measure);
        return new Chart(
                result.comparison().averaged() ? POOLED_IDS.getOrDefault(id, id) : id,
                contrast ? label + ": the effect of " + result.intervention() : label,
                x,
                Axis.over(contrast ? "Difference" : label, series),
                series);
    }

    private Series series(Subject subject, Measure measure, int index, int count) {
        boolean reference = subject.regime().equals(result.comparison().reference());
        String colour = colour(index, reference);
        List<Datum> data = PlotData.byWave(
                tables.waves(subject, measure),
                wave -> wave,
                wave -> result.estimates().get(subject, measure, wave));
        // Where each wave is a trial of its own, a line would suggest that the same people are followed.
        boolean alone = data.size() == 1
                && (subject.reference() != null || start(measure, subject).isEmpty());
        boolean apart = alone || result.comparison().sequential();
        // A band could not be told from that of a pooled τ behind it.
        if (apart || (result.comparison().averaged() && subject.reference() != null)) {
            Mark mark = reference ? Mark.SQUARES : Mark.DOTS;
            return new Series(result.title(subject), mark, colour, DODGE * (2 * index - count + 1) / 2, data);
        }
        start(measure, subject).ifPresent(value -> data.add(0, Datum.at(0, value)));
        return new Series(result.title(subject), Mark.BAND, colour, data);
    }

    private Axis waveAxis(List<Integer> waves, Series first) {
        Axis wide = PlotData.waveAxis(waves, wave -> wave);
        if (first.mark() != Mark.BAND || first.data().size() < 2) {
            return result.comparison().sequential() ? new Axis("Wave of onset", wide.from(), wide.to(), true) : wide;
        }
        double from = first.data().get(0).x();
        double to = waves.get(waves.size() - 1);
        return new Axis("Wave", from - MARGIN * (to - from), to + MARGIN * (to - from), true);
    }

    /** At wave 0 everyone is alive, nobody has had the event, and no regime has acted. The waves that τ averages may begin later, or count only the overlap. */
    private OptionalDouble start(Measure measure, Subject subject) {
        Interventions set = result.comparison().interventions();
        // Regimes may then have acted on wave 0's outcome.
        if ((set.beforeBaseline() || !set.confounders().isEmpty())
                && !List.of(Measure.ALIVE, Measure.EVENT_FREE, Measure.RISK, Measure.DEATH_FIRST)
                        .contains(measure)) {
            return OptionalDouble.empty();
        }
        return switch (measure) {
            case ALIVE, EVENT_FREE ->
                result.comparison().averaged()
                        ? OptionalDouble.empty()
                        : OptionalDouble.of(subject.reference() == null ? 1 : 0);
            case RISK, DEATH_FIRST -> OptionalDouble.of(0);
            case MEAN, SURVIVORS, ALWAYS_SURVIVORS, COMPOSITE ->
                subject.reference() != null
                        ? OptionalDouble.of(0)
                        : measure == Measure.ALWAYS_SURVIVORS ? OptionalDouble.empty() : baselineMean();
            default -> OptionalDouble.empty();
        };
    }

    /** The outcome's recorded mean at wave 0, unless the regimes' courses are of other people than the baseline table's. */
    private OptionalDouble baselineMean() {
        BaselineTable table = result.cohort().baseline();
        if (table == null || result.weighted() || result.comparison().amongExposed()) {
            return OptionalDouble.empty();
        }
        String first =
                result.provenance().settings().json().at("/columns/outcome/0").asText();
        double sum = 0;
        int people = 0;
        for (BaselineTable.Line line : table.lines()) {
            if (line.kind().equals(BaselineTable.Line.MISSING)
                    || !List.of(result.outcome(), first).contains(line.variable())) {
                continue;
            }
            BaselineTable.Figures all = line.cells().get(0);
            if (all.mean() != null) {
                return OptionalDouble.of(all.mean());
            }
            // An outcome with few values is counted by value.
            if (all.count() == null || !line.level().matches(result.binary() ? "[01]" : "-?\\d+(\\.\\d+)?")) {
                return OptionalDouble.empty();
            }
            sum += all.count() * Double.parseDouble(line.level());
            people += all.count();
        }
        return people == 0 ? OptionalDouble.empty() : OptionalDouble.of(sum / people);
    }
}
