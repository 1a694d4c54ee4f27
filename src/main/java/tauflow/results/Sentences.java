package tauflow.results;

import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.summary.Estimate;

/** Numbers in words. */
public final class Sentences {
    private Sentences() {}

    /** A wave's number, and its name in the data if that differs. */
    @Internal
    public static String wave(int wave, String label) {
        return label.equals(Integer.toString(wave)) ? label : wave + " (" + Text.brief(label) + ")";
    }

    /** How far back a model sees; 0 is all the way. */
    @Internal
    public static String history(int measurements) {
        if (measurements == 0) {
            return "all earlier measurements";
        }
        return "each variable's " + (measurements == 1 ? "last measurement" : "last " + measurements + " measurements");
    }

    /** The mean with its interval. */
    @Internal
    public static String estimate(@Nullable Estimate estimate, int decimals) {
        return estimate != null && Double.isFinite(estimate.mean())
                ? fixed(estimate.mean(), decimals) + " (" + interval(estimate, decimals) + ")"
                : "NA";
    }

    /** Only for the program's own words: a column's name keeps its case. */
    @Internal
    public static String capital(String words) {
        return Character.toUpperCase(words.charAt(0)) + words.substring(1);
    }

    @Internal
    public static String count(double count) {
        return Double.isFinite(count) ? String.format(Locale.ROOT, "%,d", Math.round(count)) : "NA";
    }

    public static String interval(Estimate estimate, int decimals) {
        return fixed(estimate.lower(), decimals) + " to " + fixed(estimate.upper(), decimals);
    }

    /** Enough decimals to show an uncertainty to two significant figures. */
    public static int decimals(double sd) {
        return sd > 0 && Double.isFinite(sd) ? Math.max(0, 1 - (int) Math.floor(Math.log10(sd))) : 2;
    }

    public static String fixed(double value, int decimals) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + decimals + "f", value) : "NA";
    }

    /** As the analyst wrote it. */
    @Internal
    public static String exact(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** To two significant figures. */
    @Internal
    public static String brief(double value) {
        return value == Math.rint(value) ? fixed(value, 0) : fixed(value, decimals(Math.abs(value)));
    }

    @Internal
    public static String percent(double share) {
        return fixed(100 * share, share < 0.0995 ? 1 : 0) + "%";
    }
}
