package tauflow.compare.weighting;

import java.util.HashMap;
import java.util.Map;

/** Fits one wave's regressions. A resample's fits start from the cohort's own, which halves their cost. */
final class WaveRegressions {
    private final Map<Name, double[]> starts;
    private final Map<Name, double[]> fitted = new HashMap<>();

    WaveRegressions() {
        this(Map.of());
    }

    private WaveRegressions(Map<Name, double[]> starts) {
        this.starts = starts;
    }

    /** Regressions that start from the ones fitted so far. */
    WaveRegressions warm() {
        return new WaveRegressions(fitted);
    }

    /** The coefficients of the first so many columns, on as many rows as there are weights. */
    double[] fit(Name name, Survivors table, double[] response, double[] weights) {
        double[] start = starts.getOrDefault(name, new double[name.columns()]);
        double[] coefficients = new LogisticFit(table.columns(), response, weights, start, null).coefficients();
        fitted.put(name, coefficients);
        return coefficients;
    }

    enum Target {
        RESPONSE,
        EXPOSURE,
        OUTCOME,
        MEAN_IF_EXPOSED,
        MEAN_IF_UNEXPOSED
    }

    /** A regression is known by what it predicts, and from how many columns. */
    record Name(Target target, int columns) {}
}
