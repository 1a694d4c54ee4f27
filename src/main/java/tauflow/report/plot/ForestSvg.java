package tauflow.report.plot;

/** Draws a forest plot: in three columns, or where it is narrow, with each interval under its label and figures. */
public final class ForestSvg {
    private static final int NARROWEST_IN_COLUMNS = 560;
    private static final int GAP = 14;

    private final ForestPlot plot;
    private final Canvas canvas;
    private final int width;
    private final boolean stacked;
    private final double labelRoom;
    private final double left;
    private final double right;

    private ForestSvg(ForestPlot plot, int width) {
        this.plot = plot;
        this.width = width;
        canvas = new Canvas(width, plot.title());
        stacked = width < NARROWEST_IN_COLUMNS;
        double labels = 0;
        double figures = TextLayout.width(plot.heading());
        for (ForestPlot.Row row : plot.rows()) {
            labels = Math.max(labels, TextLayout.width(row.label()) * (row.strong() ? 1.16 : 1));
            figures = Math.max(figures, TextLayout.width(row.figures()));
        }
        double rest = width - 2 * Canvas.MARGIN - figures;
        labelRoom = stacked ? Math.max(width / 4.0, rest - 4) : Math.min(labels + 1, rest * 0.45);
        left = Canvas.MARGIN + (stacked ? 0 : labelRoom + GAP);
        right = width - Canvas.MARGIN - (stacked ? 0 : figures + GAP);
    }

    public static String draw(ForestPlot plot, int width) {
        return new ForestSvg(plot, width).draw();
    }

    private String draw() {
        double top = canvas.drawTitle();
        canvas.text(width - Canvas.MARGIN, top + 6, "end", false, plot.heading());
        top += TextLayout.LINE + 2;
        canvas.stroke(new SvgPath().from(Canvas.MARGIN, top).to(width - Canvas.MARGIN, top), Colours.PALE, 1);
        double bottom = top + 4;
        for (ForestPlot.Row row : plot.rows()) {
            bottom = drawRow(row, bottom);
        }
        if (!stacked) {
            canvas.dashes(new SvgPath().from(x(0), top).to(x(0), bottom), Colours.GREY);
        }
        return canvas.finish(canvas.drawAxis(plot.x(), left, right, bottom));
    }

    private double drawRow(ForestPlot.Row row, double top) {
        double middle = top + 4 + TextLayout.LINE / 2.0;
        double bottom = canvas.paragraph(Canvas.MARGIN, top + 4, labelRoom, "start", row.strong(), row.label());
        canvas.text(width - Canvas.MARGIN, middle, "end", row.strong(), row.figures());
        Datum estimate = row.estimate();
        if (estimate != null) {
            if (stacked) {
                // In pieces, so that it crosses no text.
                canvas.dashes(new SvgPath().from(x(0), bottom).to(x(0), bottom + 18), Colours.GREY);
                middle = bottom + 9;
                bottom += 14;
            }
            drawEstimate(estimate, middle, row.strong());
        }
        return bottom + 4;
    }

    private void drawEstimate(Datum estimate, double y, boolean strong) {
        double x = x(estimate.y());
        String colour = strong ? Colours.INK : Colours.BLUE;
        canvas.stroke(new SvgPath().from(x(estimate.low()), y).to(x(estimate.high()), y), colour, 1.8);
        if (strong) {
            canvas.fill(
                    new SvgPath()
                            .from(x - 6, y)
                            .to(x, y - 6)
                            .to(x + 6, y)
                            .to(x, y + 6)
                            .closed(),
                    colour,
                    1);
        } else {
            canvas.dot(x, y, colour);
        }
    }

    private double x(double value) {
        return left + (right - left) * plot.x().share(value);
    }
}
