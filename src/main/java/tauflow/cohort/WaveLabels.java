package tauflow.cohort;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names that files give to waves: numbers, dates, or names like "w3". */
public final class WaveLabels {
    private static final Pattern NUMBERED =
            Pattern.compile("(?i)(?:wave|visit|round|year|time|[wvrt])[ _.-]?(\\d{1,8})");

    private WaveLabels() {}

    /** The number in a wave's name; NaN if it has none. */
    public static double number(Cell cell) {
        Matcher numbered = NUMBERED.matcher(cell.text());
        return numbered.matches() ? Integer.parseInt(numbered.group(1)) : cell.number();
    }
}
