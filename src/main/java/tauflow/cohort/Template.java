package tauflow.cohort;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import tauflow.api.Internal;

/** Column names with a place for the wave, such as {@code r{wave}memory}. */
public final class Template {
    public static final String WAVE = "{wave}";

    private Template() {}

    public static boolean is(String name) {
        return name.contains(WAVE);
    }

    public static String fill(String template, String wave) {
        return template.replace(WAVE, wave);
    }

    /** A name for a sentence: wt for {@code wt{wave}} or {@code wt_w{wave}}, and memory for {@code r{wave}memory}. */
    public static String readable(String name) {
        int at = name.indexOf(WAVE);
        if (at < 0) {
            return name;
        }
        String before = name.substring(0, at).replaceFirst("(?i)([ _.-]+(wave|visit|[wvt]))?[ _.-]*$", "");
        String after = name.substring(at + WAVE.length()).replaceFirst("^[ _.-]+", "");
        if (after.isEmpty()) {
            return before.isEmpty() ? name : before;
        }
        return before.matches("(?i)|wave|visit|[rwvt]") ? after : before + "_" + after;
    }

    /** The wave that a column is for. The whole name must match, so r1 is never taken for r10. */
    public static OptionalInt wave(String template, String column) {
        int at = template.indexOf(WAVE);
        if (at < 0) {
            return OptionalInt.empty();
        }
        String before = template.substring(0, at);
        String after = template.substring(at + WAVE.length());
        int end = column.length() - after.length();
        boolean matches = end > at
                && end - at <= 8
                && column.regionMatches(true, 0, before, 0, at)
                && column.regionMatches(true, end, after, 0, after.length())
                && column.substring(at, end).chars().allMatch(c -> c >= '0' && c <= '9');
        return matches ? OptionalInt.of(Integer.parseInt(column.substring(at, end))) : OptionalInt.empty();
    }

    /** Whether a word of the analysis names a column: as it is written, or a template without its wave. */
    @Internal
    public static boolean names(String word, String column) {
        return word.equals(column) || word.equals(readable(column));
    }

    /** The entry whose key {@link #names} a column. */
    @Internal
    public static <T> Optional<T> entry(Map<String, T> byName, String column) {
        return Optional.ofNullable(byName.get(column)).or(() -> Optional.ofNullable(byName.get(readable(column))));
    }
}
