package tauflow.compare.study;

import java.util.function.ToDoubleFunction;
import tauflow.causal.DrawResult;

/** Something that a posterior draw estimates, with its true value. */
record Quantity(String name, double truth, ToDoubleFunction<DrawResult> inDraw) {
    static Quantity tau(double truth) {
        return new Quantity("tau", truth, DrawResult::tau);
    }

    Quantity less(Quantity other) {
        return new Quantity(
                name + " less " + other.name,
                truth - other.truth,
                draw -> inDraw.applyAsDouble(draw) - other.inDraw.applyAsDouble(draw));
    }
}
