package tauflow.compare.study;

import java.util.Objects;
import java.util.function.ToDoubleFunction;
import tauflow.causal.DrawResult;
import tauflow.causal.Series;

/** Something that a posterior draw estimates, with its true value. */
record Quantity(String name, double truth, ToDoubleFunction<DrawResult> inDraw) {
    static Quantity tau(double truth) {
        return new Quantity("tau", truth, DrawResult::tau);
    }

    static Quantity atLastWave(Series truth) {
        return new Quantity(
                truth.regime() + " less " + truth.reference() + ": "
                        + truth.measure().key(),
                truth.last(),
                draw -> draw.series().stream()
                        .filter(series -> series.measure() == truth.measure()
                                && series.regime().equals(truth.regime())
                                && Objects.equals(series.reference(), truth.reference()))
                        .mapToDouble(Series::last)
                        .findFirst()
                        .orElse(Double.NaN));
    }

    Quantity less(Quantity other) {
        return new Quantity(
                name + " less " + other.name,
                truth - other.truth,
                draw -> inDraw.applyAsDouble(draw) - other.inDraw.applyAsDouble(draw));
    }
}
