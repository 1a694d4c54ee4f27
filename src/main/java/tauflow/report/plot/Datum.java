package tauflow.report.plot;

/** A point, with the interval or bar that runs from {@code low} to {@code high}. */
public record Datum(double x, double y, double low, double high) {
    public static Datum at(double x, double y) {
        return new Datum(x, y, y, y);
    }

    public static Datum bar(double x, double height) {
        return new Datum(x, height, 0, height);
    }

    public boolean finite() {
        return Double.isFinite(x) && Double.isFinite(y) && Double.isFinite(low) && Double.isFinite(high);
    }
}
