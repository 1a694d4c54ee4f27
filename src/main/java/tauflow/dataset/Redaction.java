package tauflow.dataset;

import java.util.Comparator;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tauflow.cohort.Cell;
import tauflow.cohort.Limits;
import tauflow.cohort.Text;

/**
 * Takes stored cells out of a message that was written for someone who holds the data. Settings and the names of columns stay.
 *
 * @param known text in which each thing that may be quoted is between quotes
 * @param cells every cell of the columns in use
 */
record Redaction(String known, Supplier<Stream<Cell>> cells) {
    private static final String HIDDEN = "(a stored value)";
    private static final Pattern QUOTED = Pattern.compile("\"([^\"\\n]*)\"");

    /** Counts and wave numbers look like these, which tell nothing without a person. */
    private static final Pattern SMALL_NUMBER = Pattern.compile("\\d{1,3}");

    /** As much as a message shows of a long value. */
    private static final int SHOWN = 50;

    String apply(String message) {
        String plain = QUOTED.matcher(message)
                .replaceAll(quoted -> Matcher.quoteReplacement(ours(quoted.group(1)) ? quoted.group() : HIDDEN));
        // Messages list some values without quotes. A short word that many rows hold, such as no, is part of the
        // sentence.
        Map<String, Long> mentioned = cells.get()
                .filter(cell -> !Cells.isUnusable(cell))
                .flatMap(Redaction::spellings)
                .filter(value -> !value.isEmpty() && plain.contains(value))
                .collect(Collectors.groupingBy(value -> value, Collectors.counting()));
        String hidden = mentioned.keySet().stream()
                .filter(value -> !ours(value) && !SMALL_NUMBER.matcher(value).matches())
                .filter(value ->
                        mentioned.getOrDefault(value, 0L) < Limits.PUBLIC_COUNT || !value.matches("\\p{Ll}{1,4}"))
                .sorted(Comparator.comparingInt(String::length).reversed())
                .map(value -> Pattern.quote(value) + (value.length() < SHOWN ? "(?![\\p{L}\\p{N}])" : "\\S*"))
                .collect(Collectors.joining("|"));
        return hidden.isEmpty() ? plain : plain.replaceAll("(?<![\\p{L}\\p{N}])(?:" + hidden + ")", HIDDEN);
    }

    private boolean ours(String text) {
        return known.contains('"' + text + '"') || text.equals("missing");
    }

    private static Stream<String> spellings(Cell cell) {
        Cell read = cell.kind() == Cell.Kind.TEXT ? Cell.parse(cell.text()) : cell;
        return Stream.of(read.shown(), read.key())
                .distinct()
                .map(Text::safe)
                .map(value -> value.substring(0, Math.min(SHOWN, value.length())));
    }
}
