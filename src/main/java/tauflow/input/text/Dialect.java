package tauflow.input.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import tauflow.cohort.CohortRules.Decimal;
import tauflow.cohort.CohortRules.Separator;
import tauflow.input.table.DecimalMarks;
import tauflow.input.table.Header;
import tauflow.input.table.Request;

/**
 * How a text file is laid out, as its first lines show.
 *
 * @param padded whether there are spaces between separators and quotes
 * @param headerLine where the header starts, counting from 1
 * @param rowNames whether each row starts with a cell that has no header, as R's write.table has it
 * @param decimal the mark that the numbers below the header show
 */
record Dialect(
        char separator, boolean padded, long headerLine, List<String> header, boolean rowNames, Decimal decimal) {
    private static final Map<Separator, Character> SEPARATORS = new EnumMap<>(Map.of(
            Separator.COMMA,
            ',',
            Separator.SEMICOLON,
            ';',
            Separator.TAB,
            '\t',
            Separator.PIPE,
            '|',
            Separator.SPACE,
            ' '));

    static Dialect of(String sample, UnaryOperator<String> decode, Request request) {
        Separator chosen = request.options().separator();
        Comparator<Dialect> better = Comparator.<Dialect>comparingInt(dialect -> request.matches(dialect.header))
                .thenComparing(dialect -> dialect.separator != ' ' && Header.filled(dialect.header) > 1)
                .thenComparingInt(dialect -> Header.filled(dialect.header))
                .thenComparingLong(dialect -> -dialect.headerLine);
        List<Dialect> tried = new ArrayList<>();
        for (Map.Entry<Separator, Character> entry : SEPARATORS.entrySet()) {
            if (chosen == Separator.AUTO || chosen == entry.getKey()) {
                Optional<Dialect> dialect = with(entry.getValue(), sample, decode, request);
                if (!request.everyColumn()
                        && dialect.isPresent()
                        && request.matches(dialect.get().header)
                                == request.wanted().size()) {
                    return dialect.get();
                }
                dialect.ifPresent(tried::add);
            }
        }
        return tried.stream()
                .max(better)
                .orElseThrow(() -> request.fault("it holds no table: no header could be found."));
    }

    CsvReader.CsvReaderBuilder parser() {
        // Empty lines are wanted, so that endless ones can be counted and refused.
        return parser(separator, padded).skipEmptyLines(false);
    }

    /** Whether the header's names have runs of spaces between them. */
    boolean aligned() {
        return separator == ' ' && Header.width(header) > Header.filled(header);
    }

    private static CsvReader.CsvReaderBuilder parser(char separator, boolean padded) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(padded);
    }

    private static Optional<Dialect> with(
            char separator, String sample, UnaryOperator<String> decode, Request request) {
        if (sample.indexOf(separator) < 0 && separator != ',') {
            return Optional.empty();
        }
        String mark = Pattern.quote(String.valueOf(separator));
        boolean padded = separator != ' '
                && sample.indexOf('"') >= 0
                && Pattern.compile("(?m)(?:^|" + mark + ") ++\"|\" ++(?:$|" + mark + ")")
                        .matcher(sample)
                        .find();
        List<Long> lines = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        try {
            Iterator<TextRecord> records =
                    parser(separator, padded).build(TextRecord.all(), sample).iterator();
            while (rows.size() < Header.ROWS_SEARCHED && records.hasNext()) {
                TextRecord record = records.next();
                lines.add(record.line());
                rows.add(record.cells().stream().map(decode).toList());
            }
        } catch (CsvParseException wrongSeparatorOrBadLine) {
            // The rows so far are enough to judge by. A real fault is reported when the file is read.
            if (rows.isEmpty()) {
                return Optional.empty();
            }
        }
        if (rows.isEmpty()) {
            return Optional.empty();
        }
        int at = Header.find(rows, request);
        // The sample may end in mid-row.
        List<List<String>> body = rows.subList(at + 1, Math.max(Math.min(at + 2, rows.size()), rows.size() - 1));
        Decimal decimal = DecimalMarks.shown(body.stream().flatMap(List::stream).map(String::strip));
        return Optional.of(
                new Dialect(separator, padded, lines.get(at), rows.get(at), hasRowNames(rows.get(at), body), decimal));
    }

    private static boolean hasRowNames(List<String> header, List<List<String>> body) {
        List<List<String>> rows =
                body.stream().filter(row -> Header.filled(row) > 0).toList();
        return rows.stream().allMatch(row -> row.size() == header.size() + 1)
                && rows.stream().anyMatch(row -> !row.get(header.size()).isBlank())
                && rows.stream().map(row -> row.get(0)).distinct().count() == rows.size();
    }
}
