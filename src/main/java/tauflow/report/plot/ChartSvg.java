package tauflow.report.plot;

import java.util.List;

/** Draws a chart: title, frame, axes, and the legend beneath. */
public final class ChartSvg {
    private static final int MOST_TICKS = 6;
    private static final int KEY_WIDTH = 18;
    private static final Axis UNIT = new Axis("", 0, 1, false);

    private final Chart chart;
    private final int width;
    private final Canvas canvas;

    private ChartSvg(Chart chart, int width) {
        this.chart = chart;
        this.width = width;
        canvas = new Canvas(width, chart.title());
    }

    /** The height is the frame's alone; the title and the legend add to it. */
    public static String draw(Chart chart, int width, int height) {
        ChartSvg svg = new ChartSvg(chart, width);
        Frame frame = svg.drawFrame(svg.canvas.drawTitle() + 4, height);
        for (Series series : chart.series()) {
            frame.draw(series);
        }
        double bottom = svg.canvas.drawAxis(chart.x(), frame.left(), frame.right(), frame.bottom());
        return svg.canvas.finish(svg.drawLegend(bottom + 4));
    }

    private Frame drawFrame(double top, int height) {
        canvas.shapes.open("g", "transform", "rotate(-90)");
        double labelEnd = canvas.paragraph(
                -top - height / 2.0, 2, height + 30, "middle", false, chart.y().label());
        canvas.shapes.close("g");
        List<Axis.Tick> ticks = chart.y().ticks(MOST_TICKS);
        double widest = 0;
        for (Axis.Tick tick : ticks) {
            widest = Math.max(widest, TextLayout.width(tick.label()));
        }
        Frame frame = new Frame(canvas, chart.x(), chart.y(), labelEnd + widest + 10, top, width - 10, top + height);
        SvgPath grid = new SvgPath();
        for (Axis.Tick tick : ticks) {
            double y = frame.y(tick.value());
            grid.from(frame.left(), y).to(frame.right(), y);
            canvas.text(frame.left() - 5, y, "end", false, tick.label());
        }
        canvas.stroke(grid, "#e6e9ee", 1);
        return frame;
    }

    private double drawLegend(double top) {
        double x = width;
        double bottom = top;
        for (Series series : chart.series()) {
            if (series.name().isEmpty() || series.data().isEmpty()) {
                continue;
            }
            double length = KEY_WIDTH + 5 + TextLayout.width(series.name());
            if (x + length > width) {
                x = Canvas.MARGIN;
                bottom += TextLayout.LINE + 2;
            }
            new Frame(canvas, UNIT, UNIT, x, bottom - 13, x + KEY_WIDTH, bottom - 3).draw(key(series));
            canvas.text(x + KEY_WIDTH + 5, bottom - 8, "start", false, series.name());
            x += length + 8;
        }
        return bottom;
    }

    /** A sample of the series, on unit axes. */
    private static Series key(Series series) {
        return switch (series.mark()) {
            case BARS, OUTLINES -> new Series("", series.mark(), series.colour(), 0.35, List.of(Datum.bar(0.5, 1)));
            case DOTS, SQUARES -> new Series("", series.mark(), series.colour(), List.of(Datum.at(0.5, 0.5)));
            case LINE, TRACE, GUIDE, BAND ->
                new Series(
                        "",
                        series.mark() == Series.Mark.TRACE ? Series.Mark.LINE : series.mark(),
                        series.colour(),
                        List.of(new Datum(0, 0.5, 0, 1), new Datum(1, 0.5, 0, 1)));
        };
    }
}
