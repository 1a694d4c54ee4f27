package tauflow.report;

import java.util.List;
import java.util.stream.IntStream;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Plot;
import tauflow.report.plot.Series;
import tauflow.results.Timeline;

/** Redraws a chart over the waves on the study's own time, so that uneven gaps look uneven. */
record TimeAxis(Timeline timeline) {
    private static final String WAVE = "Wave";

    /** Any other plot is left as it is. */
    Plot applyTo(Plot plot) {
        if (!(timeline.timed()
                && plot instanceof Chart chart
                && chart.x().whole()
                && List.of(WAVE, WAVE + " of onset").contains(chart.x().label()))) {
            return plot;
        }
        Axis waves = chart.x();
        Axis x = new Axis(
                timeline.heading() + waves.label().substring(WAVE.length()),
                place(waves.from()),
                place(waves.to()),
                all().allMatch(wave -> timeline.time(wave) == Math.rint(timeline.time(wave))));
        List<Series> series = chart.series().stream()
                .map(one -> new Series(
                        one.name(),
                        one.mark(),
                        one.colour(),
                        one.offset() * shortestGap(),
                        one.data().stream()
                                .map(at -> new Datum(place(at.x()), at.y(), at.low(), at.high()))
                                .toList()))
                .toList();
        return new Chart(chart.id(), chart.title(), x, chart.y(), series);
    }

    /** A margin or a bar's width is a share of the shortest gap, so that neighbours never overlap. */
    private double place(double wave) {
        int nearest = (int) Math.max(0, Math.min(timeline.labels().size() - 1, Math.round(wave)));
        return timeline.time(nearest) + (wave - nearest) * shortestGap();
    }

    private double shortestGap() {
        return all().skip(1)
                .mapToDouble(wave -> timeline.time(wave) - timeline.time(wave - 1))
                .min()
                .orElse(1);
    }

    private IntStream all() {
        return IntStream.range(0, timeline.labels().size());
    }
}
