package tauflow.report.plot;

import java.util.ArrayList;
import java.util.List;

/**
 * One layer of a chart.
 *
 * @param name in the legend, which leaves out an empty one
 * @param offset in x's units: half a bar's width, or how far points are moved to clear their neighbours
 * @param data without the points that could not be computed
 */
public record Series(String name, Mark mark, String colour, double offset, List<Datum> data) {
    public Series {
        List<Datum> finite = new ArrayList<>();
        for (Datum datum : data) {
            if (datum.finite()) {
                finite.add(datum);
            }
        }
        data = finite;
    }

    public Series(String name, Mark mark, String colour, List<Datum> data) {
        this(name, mark, colour, 0, data);
    }

    public static Series horizontal(double y, Axis x) {
        return new Series("", Mark.GUIDE, Colours.GREY, List.of(Datum.at(x.from(), y), Datum.at(x.to(), y)));
    }

    public static Series vertical(String name, Mark mark, String colour, double x, Axis y) {
        return new Series(name, mark, colour, List.of(Datum.at(x, y.from()), Datum.at(x, y.to())));
    }

    public enum Mark {
        LINE,
        /** A thin line that lets others show through. */
        TRACE,
        /** A dashed line of reference. */
        GUIDE,
        /** A line within its shaded interval. */
        BAND,
        /** Filled circles with their intervals. */
        DOTS,
        /** Open squares with their intervals, to be told from dots without colour. */
        SQUARES,
        BARS,
        /** Unfilled bars, to lie over filled ones. */
        OUTLINES
    }
}
