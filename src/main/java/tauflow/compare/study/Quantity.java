package tauflow.compare.study;

import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.Series;
import tauflow.compare.Interval;

/**
 * Something that a posterior draw estimates, with its true value.
 *
 * @param highInDraw where a draw only bounds it, the high bound, and {@code inDraw} is then the low one
 */
record Quantity(
        String name,
        double truth,
        ToDoubleFunction<DrawResult> inDraw,
        @Nullable ToDoubleFunction<DrawResult> highInDraw) {
    Quantity(String name, double truth, ToDoubleFunction<DrawResult> inDraw) {
        this(name, truth, inDraw, null);
    }

    /** The bounds on τ. Their interval runs from the low one's lower limit to the high one's upper limit. */
    static Quantity bounds(double truth) {
        return new Quantity(
                "bounds (bias of their middle)",
                truth,
                last(Series.TAU, null, Measure.BOUND_LOW),
                last(Series.TAU, null, Measure.BOUND_HIGH));
    }

    static Quantity tau(double truth) {
        return new Quantity("tau", truth, DrawResult::tau);
    }

    static Quantity atLastWave(Series truth) {
        return new Quantity(
                truth.regime() + " less " + truth.reference() + ": "
                        + truth.measure().key(),
                truth.last(),
                last(truth.regime(), truth.reference(), truth.measure()));
    }

    private static ToDoubleFunction<DrawResult> last(String regime, @Nullable String reference, Measure measure) {
        return draw -> draw.series().stream()
                .filter(series -> series.measure() == measure
                        && series.regime().equals(regime)
                        && Objects.equals(series.reference(), reference))
                .mapToDouble(Series::last)
                .findFirst()
                .orElse(Double.NaN);
    }

    Interval in(List<DrawResult> draws) {
        Interval low = Interval.of(draws.stream().mapToDouble(inDraw).toArray());
        if (highInDraw == null) {
            return low;
        }
        Interval high = Interval.of(draws.stream().mapToDouble(highInDraw).toArray());
        return new Interval((low.mean() + high.mean()) / 2, low.lower(), high.upper());
    }

    Quantity less(Quantity other) {
        return new Quantity(
                name + " less " + other.name,
                truth - other.truth,
                draw -> inDraw.applyAsDouble(draw) - other.inDraw.applyAsDouble(draw));
    }
}
