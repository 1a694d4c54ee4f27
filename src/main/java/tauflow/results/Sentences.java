package tauflow.results;

import java.util.Locale;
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
