package tauflow.cohort.describe;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Figures are stored as they are shown, since further digits of a mean would tell how many people it is of. */
final class Rounding {
    private Rounding() {}

    static double toFigures(double value, int figures) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).round(new MathContext(figures)).doubleValue()
                : value;
    }

    static double toDecimals(double value, int decimals) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_UP)
                        .doubleValue()
                : value;
    }
}
