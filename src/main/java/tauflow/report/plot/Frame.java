package tauflow.report.plot;

import java.util.List;

/** A rectangle of a canvas, with the two axes that span it. It draws series. */
record Frame(Canvas canvas, Axis across, Axis up, double left, double top, double right, double bottom) {
    private static final double HALF_SQUARE = 3.2;

    double x(double value) {
        return left + (right - left) * across.share(value);
    }

    double y(double value) {
        return bottom - (bottom - top) * up.share(value);
    }

    void draw(Series series) {
        if (series.data().isEmpty()) {
            return;
        }
        String colour = series.colour();
        switch (series.mark()) {
            case LINE -> canvas.stroke(line(series), colour, 1.6);
            case TRACE -> canvas.stroke(line(series), colour, 0.7);
            case GUIDE -> canvas.dashes(line(series), colour);
            case BAND -> {
                canvas.fill(band(series), colour, 0.2);
                canvas.stroke(line(series), colour, 1.6);
            }
            case DOTS, SQUARES -> points(series);
            case BARS -> canvas.fill(bars(series), colour, 1);
            case OUTLINES -> canvas.stroke(bars(series), colour, 1.4);
        }
    }

    private SvgPath line(Series series) {
        SvgPath line = new SvgPath();
        for (Datum datum : series.data()) {
            line.to(x(datum.x() + series.offset()), y(datum.y()));
        }
        return line;
    }

    private SvgPath band(Series series) {
        List<Datum> data = series.data();
        SvgPath band = new SvgPath();
        for (Datum datum : data) {
            band.to(x(datum.x()), y(datum.high()));
        }
        for (int k = data.size() - 1; k >= 0; k--) {
            band.to(x(data.get(k).x()), y(data.get(k).low()));
        }
        return band.closed();
    }

    private void points(Series series) {
        for (Datum datum : series.data()) {
            double x = x(datum.x() + series.offset());
            double y = y(datum.y());
            if (datum.low() < datum.high()) {
                canvas.stroke(new SvgPath().from(x, y(datum.low())).to(x, y(datum.high())), series.colour(), 1.6);
            }
            if (series.mark() == Series.Mark.DOTS) {
                canvas.dot(x, y, series.colour());
            } else {
                SvgPath square = new SvgPath().box(x - HALF_SQUARE, y - HALF_SQUARE, x + HALF_SQUARE, y + HALF_SQUARE);
                canvas.fill(square, "#fff", 1);
                canvas.stroke(square, series.colour(), 1.6);
            }
        }
    }

    private SvgPath bars(Series series) {
        SvgPath bars = new SvgPath();
        for (Datum bar : series.data()) {
            if (bar.low() < bar.high()) {
                bars.box(x(bar.x() - series.offset()), y(bar.high()), x(bar.x() + series.offset()), y(bar.low()));
            }
        }
        return bars;
    }
}
