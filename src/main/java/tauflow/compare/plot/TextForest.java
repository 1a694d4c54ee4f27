package tauflow.compare.plot;

import java.util.Arrays;
import java.util.Collection;
import tauflow.api.Internal;
import tauflow.compare.Interval;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Datum;
import tauflow.report.plot.ForestPlot;

/** A forest plot in plain ASCII, which any terminal or log can show. */
public final class TextForest {
    private static final int WIDTH = 37;
    /** Room for a tick's label to overhang the axis. */
    private static final int MARGIN = 3;

    private static final int MOST_TICKS = 6;

    private final Axis axis;

    public TextForest(Collection<Interval> intervals) {
        this(ForestPlot.of(
                "", "", "", intervals.stream().map(one -> row("", one, "")).toList()));
    }

    /** On the axis that the plot has as an image. */
    @Internal
    public TextForest(ForestPlot plot) {
        axis = plot.x();
    }

    @Internal
    public static ForestPlot.Row row(String label, Interval interval, String figures) {
        return ForestPlot.Row.of(
                label, new Datum(0, interval.mean(), interval.lower(), interval.upper()), figures, false);
    }

    public String bar(Interval interval) {
        char[] cells = blank();
        if (interval.finite()) {
            Arrays.fill(cells, place(interval.lower()), place(interval.upper()) + 1, '-');
        }
        cells[place(0)] = '|';
        if (Double.isFinite(interval.mean())) {
            cells[place(interval.mean())] = 'o';
        }
        return new String(cells);
    }

    public String rule() {
        char[] cells = blank();
        Arrays.fill(cells, MARGIN, MARGIN + WIDTH, '-');
        axis.ticks(MOST_TICKS).forEach(tick -> cells[place(tick.value())] = '+');
        return new String(cells);
    }

    /** The ticks' values, less any that would touch the one before. */
    public String labels() {
        StringBuilder line = new StringBuilder();
        for (Axis.Tick tick : axis.ticks(MOST_TICKS)) {
            String label = tick.label();
            int start = Math.max(0, place(tick.value()) - label.length() / 2);
            if (line.isEmpty() || start > line.length()) {
                line.append(" ".repeat(start - line.length())).append(label);
            }
        }
        return line.toString();
    }

    private int place(double value) {
        return MARGIN + (int) Math.round(axis.share(value) * (WIDTH - 1));
    }

    private static char[] blank() {
        return " ".repeat(MARGIN + WIDTH).toCharArray();
    }
}
