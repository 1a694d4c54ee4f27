package tauflow.report.plot;

import java.util.List;
import tauflow.report.markup.Markup;

/** An SVG image, in presentation attributes alone so that editors and typesetters read it as browsers do. */
final class Canvas {
    static final int MARGIN = 6;

    private static final int TICK = 4;
    private static final int MOST_TICKS = 10;
    private static final double BOLD_WIDENING = 1.15;

    final Markup shapes = new Markup();
    private final int width;
    private final String title;

    Canvas(int width, String title) {
        this.width = width;
        this.title = title;
    }

    /** To a tenth of a pixel. */
    static String number(double value) {
        long tenths = Math.round(value * 10);
        return tenths % 10 == 0 ? Long.toString(tenths / 10) : Double.toString(tenths / 10.0);
    }

    /** Returns where the title ends. */
    double drawTitle() {
        return paragraph(MARGIN, 4, width - 2 * MARGIN, "start", true, title) + 6;
    }

    /** Returns where the text ends. */
    double paragraph(double x, double top, double room, String anchor, boolean bold, String text) {
        double bottom = top;
        for (String line : TextLayout.wrap(text, bold ? room / BOLD_WIDENING : room)) {
            text(x, bottom + TextLayout.LINE / 2.0, anchor, bold, line);
            bottom += TextLayout.LINE;
        }
        return bottom;
    }

    void text(double x, double middle, String anchor, boolean bold, String text) {
        String y = number(middle + TextLayout.SIZE / 3.0);
        String weight = bold ? "bold" : "normal";
        shapes.element("text", text, "x", number(x), "y", y, "text-anchor", anchor, "font-weight", weight);
    }

    void stroke(SvgPath path, String colour, double thickness) {
        shapes.empty("path", "d", path.toString(), "fill", "none", "stroke", colour, "stroke-width", number(thickness));
    }

    void dashes(SvgPath path, String colour) {
        shapes.open("g", "stroke-dasharray", "4 3");
        stroke(path, colour, 1.1);
        shapes.close("g");
    }

    void fill(SvgPath path, String colour, double opacity) {
        shapes.empty("path", "d", path.toString(), "fill", colour, "fill-opacity", number(opacity));
    }

    void dot(double x, double y, String colour) {
        shapes.empty("circle", "cx", number(x), "cy", number(y), "r", "3.6", "fill", colour);
    }

    /** Draws a horizontal axis with its label, and returns where they end. */
    double drawAxis(Axis axis, double left, double right, double y) {
        int most = MOST_TICKS;
        while (most > 3 && crowded(axis, most, right - left)) {
            most--;
        }
        SvgPath rule = new SvgPath().from(left, y).to(right, y);
        for (Axis.Tick tick : axis.ticks(most)) {
            double x = left + (right - left) * axis.share(tick.value());
            double half = TextLayout.width(tick.label()) / 2;
            rule.from(x, y).to(x, y + TICK);
            text(Math.max(half, Math.min(width - half, x)), y + 13, "middle", false, tick.label());
        }
        stroke(rule, Colours.GREY, 1);
        double centre = (left + right) / 2;
        return paragraph(
                centre, y + 23, 2 * (Math.min(centre, width - centre) - MARGIN), "middle", false, axis.label());
    }

    private static boolean crowded(Axis axis, int most, double length) {
        List<Axis.Tick> ticks = axis.ticks(most);
        double widest = 0;
        for (Axis.Tick tick : ticks) {
            widest = Math.max(widest, TextLayout.width(tick.label()));
        }
        return ticks.size() * (widest + (axis.whole() ? 12 : 24)) > length;
    }

    String finish(double bottom) {
        String across = Integer.toString(width);
        String down = Long.toString(Math.round(bottom + MARGIN));
        return new Markup()
                .open(
                        "svg",
                        "xmlns",
                        "http://www.w3.org/2000/svg",
                        "width",
                        across,
                        "height",
                        down,
                        "viewBox",
                        String.join(" ", "0 0", across, down),
                        "role",
                        "img")
                .element("title", title)
                .empty("rect", "width", across, "height", down, "fill", "#fff")
                .open(
                        "g",
                        "font-family",
                        "Helvetica, Arial, sans-serif",
                        "font-size",
                        number(TextLayout.SIZE),
                        "fill",
                        Colours.INK)
                .trusted(shapes.toString())
                .close("g")
                .close("svg")
                .toString();
    }
}
