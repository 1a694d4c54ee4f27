package tauflow.compare.plot;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import tauflow.compare.Interval;

/** A forest plot as a standalone SVG image. */
public final class SvgForest {
    private static final int WIDTH = 720;
    private static final int LEFT = 120;
    private static final int SPAN = 380;
    private static final int TOP = 50;
    private static final int ROW = 32;

    private final Axis axis;
    private final StringBuilder shapes = new StringBuilder();

    /** A line of the plot, with its numbers as text. */
    public record Row(String label, Interval interval, String figures) {}

    private SvgForest(List<Row> rows) {
        axis = Axis.spanning(rows.stream().map(Row::interval).toList());
    }

    public static String draw(String title, String axisLabel, List<Row> rows) {
        SvgForest plot = new SvgForest(rows);
        int bottom = TOP + ROW * rows.size();
        plot.text(16, 28, "font-weight='bold'", title);
        plot.drawAxis(bottom, axisLabel);
        for (int index = 0; index < rows.size(); index++) {
            plot.drawRow(rows.get(index), TOP + ROW * index + ROW / 2);
        }
        return String.format(Locale.ROOT, """
                <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" \
                role="img" font-family="sans-serif" font-size="14">
                <title>%3$s</title>
                <rect width="100%%" height="100%%" fill="white"/>
                %4$s</svg>
                """, WIDTH, bottom + 60, escape(title), plot.shapes);
    }

    private void drawAxis(int bottom, String label) {
        line(x(0), TOP, x(0), bottom, "stroke='#888' stroke-dasharray='4 4'");
        line(LEFT, bottom, LEFT + SPAN, bottom, "stroke='black'");
        for (BigDecimal tick : axis.ticks()) {
            double x = x(tick.doubleValue());
            line(x, bottom, x, bottom + 5, "stroke='black'");
            text(x, bottom + 21, "text-anchor='middle'", tick.toPlainString());
        }
        text(LEFT + SPAN / 2.0, bottom + 46, "text-anchor='middle'", label);
    }

    private void drawRow(Row row, int y) {
        Interval interval = row.interval();
        text(16, y + 5, "", row.label());
        if (interval.finite()) {
            line(x(interval.lower()), y, x(interval.upper()), y, "stroke='#1f4e79' stroke-width='2'");
        }
        if (Double.isFinite(interval.mean())) {
            add("<circle cx='%.1f' cy='%d' r='5' fill='#1f4e79'/>", x(interval.mean()), y);
        }
        text(WIDTH - 16, y + 5, "text-anchor='end'", row.figures());
    }

    private double x(double value) {
        return LEFT + SPAN * axis.share(value);
    }

    private void line(double fromX, double fromY, double toX, double toY, String style) {
        add("<line x1='%.1f' y1='%.1f' x2='%.1f' y2='%.1f' %s/>", fromX, fromY, toX, toY, style);
    }

    private void text(double x, double y, String style, String words) {
        add("<text x='%.1f' y='%.1f' %s>%s</text>", x, y, style, escape(words));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void add(String shape, Object... values) {
        shapes.append(String.format(Locale.ROOT, shape, values)).append('\n');
    }

    /** XML cannot hold control characters even when escaped. */
    private static String escape(String words) {
        return words.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]", " ");
    }
}
