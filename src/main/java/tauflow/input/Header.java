package tauflow.input;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the header among the first rows of a text file or sheet, which may start with a title. */
final class Header {
    static final int ROWS_SEARCHED = 200;

    private Header() {}

    /**
     * The first row that names the most wanted columns; failing that, the first that is about as full as the fullest.
     */
    static int find(List<List<String>> rows, Request request) {
        int[] matches = rows.stream().mapToInt(request::matches).toArray();
        int most = Arrays.stream(matches).max().orElse(0);
        if (most > 0) {
            return IntStream.range(0, matches.length)
                    .filter(row -> matches[row] == most)
                    .findFirst()
                    .orElseThrow();
        }
        int fullest = rows.stream().mapToInt(Header::filled).max().orElse(0);
        return IntStream.range(0, rows.size())
                .filter(row -> filled(rows.get(row)) >= Math.min(fullest, Math.max(2, fullest - 1)))
                .findFirst()
                .orElse(0);
    }

    static int filled(List<String> row) {
        return (int) row.stream().filter(cell -> !cell.isBlank()).count();
    }

    /** The number of cells up to the last that is filled. */
    static int width(List<String> row) {
        int width = row.size();
        while (width > 0 && row.get(width - 1).isBlank()) {
            width--;
        }
        return width;
    }
}
