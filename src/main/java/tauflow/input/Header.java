package tauflow.input;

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
        int best = 0;
        int most = 0;
        for (int row = 0; row < rows.size() && most < request.wanted().size(); row++) {
            int matches = request.matches(rows.get(row));
            if (matches > most) {
                most = matches;
                best = row;
            }
        }
        if (most > 0) {
            return best;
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
