package tauflow.report.plot;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import tauflow.api.Internal;

/**
 * A linear scale.
 *
 * @param whole whether only whole numbers make sense as ticks
 */
public record Axis(String label, double from, double to, boolean whole) {
    private static final double PADDING = 0.06;
    private static final int LONGEST_PLAIN_SCALE = 6;

    public static Axis padded(String label, double least, double most) {
        // Rounding noise about a constant must not be magnified to fill the axis.
        boolean flat = most - least <= 1e-6 * Math.abs(most);
        double room = flat ? (most == 0 ? 1 : Math.abs(most) * PADDING) : (most - least) * PADDING;
        return new Axis(label, least - room, most + room, false);
    }

    /** Spans the series' values and intervals. */
    public static Axis over(String label, List<Series> series) {
        return over(label, series, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    }

    public static Axis overZeroAnd(String label, List<Series> series) {
        return over(label, series, 0, 0);
    }

    /** For bars, whose lengths mislead unless they start at the axis. */
    public static Axis fromZero(String label, List<Series> series) {
        return new Axis(label, 0, overZeroAnd(label, series).to, false);
    }

    public static Axis waves(int first, int last) {
        return new Axis("Wave", first - 0.5, last + 0.5, true);
    }

    private static Axis over(String label, List<Series> series, double least, double most) {
        for (Series layer : series) {
            for (Datum datum : layer.data()) {
                least = Math.min(least, Math.min(datum.y(), datum.low()));
                most = Math.max(most, Math.max(datum.y(), datum.high()));
            }
        }
        return least > most ? padded(label, 0, 1) : padded(label, least, most);
    }

    /** A value's place, from 0 at one end to 1 at the other. */
    @Internal
    public double share(double value) {
        return (value - from) / (to - from);
    }

    /** Multiples of the smallest round step that gives at most so many. */
    @Internal
    public List<Tick> ticks(int most) {
        int power = (int) Math.floor(Math.log10((to - from) / (most + 1)));
        for (power = whole ? Math.max(0, power) : power; ; power++) {
            for (int digit : new int[] {1, 2, 5}) {
                BigDecimal step = BigDecimal.valueOf(digit, -power);
                long first = BigDecimal.valueOf(from)
                        .divide(step, 0, RoundingMode.CEILING)
                        .longValue();
                long last = BigDecimal.valueOf(to)
                        .divide(step, 0, RoundingMode.FLOOR)
                        .longValue();
                if (last - first < most) {
                    return multiples(step, first, last);
                }
            }
        }
    }

    private static List<Tick> multiples(BigDecimal step, long first, long last) {
        List<Tick> ticks = new ArrayList<>();
        for (long k = first; k <= last; k++) {
            BigDecimal value = step.multiply(BigDecimal.valueOf(k));
            String label = Math.abs(step.scale()) > LONGEST_PLAIN_SCALE
                    ? value.stripTrailingZeros().toString()
                    : value.toPlainString();
            ticks.add(new Tick(value.doubleValue(), label));
        }
        return ticks;
    }

    @Internal
    public record Tick(double value, String label) {}
}
