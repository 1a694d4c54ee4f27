package tauflow.cli.terminal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.report.tables.Tabulation;

/** Rows of text in aligned columns. */
@Internal
public final class TextTable {
    private final int leftAligned;
    private final List<List<String>> rows = new ArrayList<>();

    /** The first {@code leftAligned} columns are words, and the rest numbers. */
    public TextTable(int leftAligned) {
        this.leftAligned = leftAligned;
    }

    public static TextTable of(Tabulation tabulation) {
        TextTable table = new TextTable(tabulation.wordColumns());
        table.add(tabulation.headings().toArray(String[]::new));
        tabulation.rows().forEach(row -> table.add(row.toArray(String[]::new)));
        return table;
    }

    public void add(String... cells) {
        rows.add(Stream.of(cells).map(Text::safe).toList());
    }

    /** The rows, all equally long. A column with no text takes no room. */
    public List<String> lines() {
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .filter(column -> widths[column] > 0)
                        .mapToObj(column -> pad(row.get(column), widths[column], column < leftAligned))
                        .collect(Collectors.joining("  ")))
                .toList();
    }

    private static String pad(String cell, int width, boolean left) {
        String space = " ".repeat(width - cell.length());
        return left ? cell + space : space + cell;
    }
}
