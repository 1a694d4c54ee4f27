package tauflow.compare.plot;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import tauflow.compare.Interval;

/** A forest plot in plain ASCII, which any terminal or log can show. */
public final class TextForest {
    private static final int WIDTH = 37;
    /** Room for a tick's label to overhang the axis. */
    private static final int MARGIN = 3;

    private final RoundScale axis;

    public TextForest(Collection<Interval> intervals) {
        axis = RoundScale.spanning(intervals);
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
        axis.ticks().forEach(tick -> cells[place(tick.doubleValue())] = '+');
        return new String(cells);
    }

    /** The ticks' values, less any that would touch the one before. */
    public String labels() {
        StringBuilder line = new StringBuilder();
        for (BigDecimal tick : axis.ticks()) {
            String label = tick.toPlainString();
            int start = Math.max(0, place(tick.doubleValue()) - label.length() / 2);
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
