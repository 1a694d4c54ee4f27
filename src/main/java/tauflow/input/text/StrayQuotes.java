package tauflow.input.text;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import tauflow.cohort.Cell;
import tauflow.error.DataException;
import tauflow.input.table.Header;
import tauflow.input.table.Request;
import tauflow.input.table.TableBuilder;

/** Finds the rows that two stray quotes, such as ditto marks, have turned into one cell. */
final class StrayQuotes {
    static final String REMEDY = "Remove a stray quote; inside a quoted cell, write a quote twice.";

    private final Dialect dialect;
    private final BitSet kept;
    private final Request request;
    private final Pattern separator;
    /** The first warning about rows that were saved, and the first about rows that may be lost. */
    private final Map<Boolean, String> warnings = new LinkedHashMap<>();

    StrayQuotes(Dialect dialect, BitSet kept, Request request) {
        this.dialect = dialect;
        this.kept = kept;
        this.request = request;
        separator = Pattern.compile(String.valueOf(dialect.separator()), Pattern.LITERAL);
    }

    /** The record itself; or its lines, if each is a whole row once the quotes are taken as text. */
    List<TextRecord> rows(TextRecord record) {
        for (TextRecord.Multiline cell : record.multiline()) {
            List<List<String>> lines = ('"' + cell.text() + '"')
                    .lines()
                    .map(line -> List.of(separator.split(line, -1)))
                    .toList();
            boolean onlyRows = onlyRows(lines, cell.column(), record.size());
            if (onlyRows && record.multiline().size() == 1 && record.line() > dialect.headerLine()) {
                warnings.putIfAbsent(
                        true,
                        "The quote on line " + record.line() + " would make one cell of " + lines.size()
                                + " lines that look like rows. They are read as rows. Remove stray quotes, such as ditto marks.");
                return split(record, cell.column(), lines);
            }
            if (onlyRows) {
                throw fault(record.line(), "a quote makes one cell of " + lines.size() + " lines that look like rows.");
            }
            if (lines.stream().skip(1).anyMatch(line -> looksLikeRow(line, cell.column(), record.size()))) {
                warnings.putIfAbsent(
                        false,
                        "A quoted cell on line " + record.line() + " spans " + lines.size()
                                + " lines, and some look like"
                                + " rows. They are not read as rows. If they are, remove the stray quote.");
            }
        }
        return List.of(record);
    }

    void report(TableBuilder table) {
        warnings.values().forEach(table::warn);
    }

    /** Prose has commas and spaces too, but seldom a number alone between them. */
    private static boolean looksLikeRow(List<String> line, int column, int size) {
        return line.size() > Math.max(1, Math.min(column, size - 1))
                && line.stream().anyMatch(cell -> Cell.parse(cell).numeric());
    }

    private boolean onlyRows(List<List<String>> lines, int column, int size) {
        return size >= Math.max(2, Header.width(dialect.header()))
                && lines.get(0).size() == size - column
                && lines.get(lines.size() - 1).size() == column + 1
                && lines.subList(1, lines.size() - 1).stream()
                        .allMatch(line -> line.size() == size || Header.filled(line) == 0);
    }

    private List<TextRecord> split(TextRecord record, int column, List<List<String>> lines) {
        List<TextRecord> rows = new ArrayList<>();
        int[] columns = kept.stream().toArray();
        for (int i = 0; i < lines.size(); i++) {
            List<String> line = lines.get(i);
            int start = i == 0 ? column : 0;
            List<String> cells = new ArrayList<>();
            for (int k = 0; k < columns.length && Header.filled(line) > 0; k++) {
                boolean inside = columns[k] >= start && columns[k] - start < line.size();
                cells.add(inside ? line.get(columns[k] - start) : record.cells().get(k));
                if (inside && cells.get(k).indexOf('"') >= 0 && !request.preview()) {
                    throw fault(
                            record.line() + i,
                            "a column in use holds a stray quote. If it is a ditto mark, write the value.");
                }
            }
            int width = cells.isEmpty()
                    ? 0
                    : Math.min(record.size(), dialect.header().size());
            rows.add(new TextRecord(record.line() + i, cells, "", record.size(), width, List.of()));
        }
        return rows;
    }

    private DataException fault(long line, String problem) {
        return new DataException(request.file() + ", line " + line + ": " + problem + " " + REMEDY);
    }
}
