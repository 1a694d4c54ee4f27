package tauflow.input.table;

import java.util.List;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.cohort.Cell;

/** Finds the header among the first rows of a text file or sheet, which may start with a title. */
@Internal
public final class Header {
    public static final int ROWS_SEARCHED = 200;

    public static final String ABSENT = "it has no header: its first row holds data. Add a row of column names.";

    private Header() {}

    /**
     * The first row that names the most wanted columns; failing that, the first that is about as full as the fullest.
     */
    public static int find(List<List<String>> rows, Request request) {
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
        int full = IntStream.range(0, rows.size())
                .filter(row -> filled(rows.get(row)) >= Math.min(fullest, Math.max(2, fullest - 1)))
                .findFirst()
                .orElse(0);
        // A header with blank cells is less full than the data below it.
        for (int row = full; row >= 0 && row < rows.size(); row--) {
            if (numbers(rows.get(row)) == 0 && filled(rows.get(row)) >= Math.max(2, (fullest + 1) / 2)) {
                return row;
            }
        }
        return full;
    }

    /** Whether the row that was taken for the header names no wanted column, and is mostly numbers. */
    public static boolean isData(List<String> row, Request request) {
        return request.matches(row) == 0
                && 2 * numbers(row) > filled(row)
                && (!request.everyColumn() || Cell.parse(row.get(0)).numeric());
    }

    private static long numbers(List<String> row) {
        return row.stream().filter(cell -> Cell.parse(cell).numeric()).count();
    }

    public static int filled(List<String> row) {
        return (int) row.stream().filter(cell -> !cell.isBlank()).count();
    }

    /** The number of cells up to the last that is filled. */
    public static int width(List<String> row) {
        int width = row.size();
        while (width > 0 && row.get(width - 1).isBlank()) {
            width--;
        }
        return width;
    }
}
