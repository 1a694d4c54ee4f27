package tauflow.report.tables;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;

/**
 * A table of text, for the report and the terminal alike. Each row's first cell names it.
 *
 * @param wordColumns how many columns, from the left, hold words; the rest hold numbers
 */
@Internal
public record Tabulation(String caption, int wordColumns, List<String> headings, List<List<String>> rows) {
    /** Longer studies show evenly spaced waves. */
    public static final int MOST_WAVES = 12;

    public Tabulation(String caption, int wordColumns, String... headings) {
        this(caption, wordColumns, List.of(headings), new ArrayList<>());
    }

    public void row(String... cells) {
        rows.add(List.of(cells));
    }

    static <T> List<String> cells(String header, Collection<T> columns, Function<T, String> cell) {
        return Stream.concat(Stream.of(header), columns.stream().map(cell)).toList();
    }

    /** At most so many items, evenly spaced back from the last. */
    public static <T> List<T> spaced(List<T> items, int most) {
        int step = Math.max(1, (items.size() + most - 1) / most);
        return IntStream.range(0, items.size())
                .filter(k -> (items.size() - 1 - k) % step == 0)
                .mapToObj(items::get)
                .toList();
    }
}
