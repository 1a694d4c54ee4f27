package tauflow.cohort;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Makes a number the same double whichever program stored it. */
public final class Numbers {
    private static final MathContext WRITTEN_DIGITS = new MathContext(15, RoundingMode.HALF_EVEN);
    private static final int FLOAT_DIGITS = 9;

    private Numbers() {}

    /**
     * Rounds to the 15 digits that R and Excel write, and turns a widened float (27.6000003814697) back into the
     * decimal that was typed (27.6). Whole numbers are left alone, as they may be ids.
     */
    public static double settle(double value) {
        if (value == Math.rint(value) || (Math.abs(value) < 1e8 && Math.rint(value * 1e6) / 1e6 == value)) {
            return value + 0.0;
        }
        BigDecimal written = new BigDecimal(value).round(WRITTEN_DIGITS).stripTrailingZeros();
        float narrow = (float) value;
        boolean widened = written.precision() > FLOAT_DIGITS
                && Float.isFinite(narrow)
                && new BigDecimal(narrow).round(WRITTEN_DIGITS).compareTo(written) == 0;
        double settled = widened ? typed(narrow) : written.doubleValue();
        return Double.isFinite(settled) ? settled : value;
    }

    /** The shortest decimal that is stored as this float. Float.toString differs between JDKs. */
    public static double typed(float value) {
        if (!Float.isFinite(value) || value == Math.rint(value)) {
            return value;
        }
        BigDecimal exact = new BigDecimal(value);
        for (int digits = 6; ; digits++) {
            BigDecimal rounded = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
            if (digits == FLOAT_DIGITS || (float) rounded.doubleValue() == value) {
                return rounded.doubleValue();
            }
        }
    }

    /** A number as a user would write it. */
    public static String plain(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e18
                ? Long.toString((long) value)
                : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
