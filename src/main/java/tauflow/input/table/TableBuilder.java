package tauflow.input.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules.Decimal;
import tauflow.cohort.Field;
import tauflow.cohort.Limits;
import tauflow.cohort.Numbers;
import tauflow.cohort.Table;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** Collects the wanted columns of a file, a row at a time, whatever its format. */
@Internal
public final class TableBuilder {
    public static final int MOST_COLUMNS = 1_000_000;

    public static final int LONGEST_LABEL = 1000;

    public static final int LONGEST_CELL = 2045;
    /** More than the empty rows that a spreadsheet can leave below its data. */
    private static final int MOST_EMPTY_ROWS = 2_000_000;

    private static final int PREVIEW_CELLS = 3_000_000;
    private static final int PREVIEW_VALUES = 1_000_000;

    private final Request request;
    private final String source;
    private final List<String> headers;
    private final List<String> names;
    private final int[] kept;
    private final int id;
    private final List<Field.Builder> fields = new ArrayList<>();
    private final Map<Integer, Map<Double, String>> labels = new HashMap<>();
    private final Map<Integer, Map<Cell, Cell>> replacements = new HashMap<>();
    private final Map<String, Predicate<String>> realWords = new HashMap<>();
    private final IntStream.Builder lines = IntStream.builder();
    private final List<String> warnings = new ArrayList<>();
    private int rows;
    private long emptyRows;

    /** @param rowWord what the format calls a row, such as "line" or "observation" */
    public TableBuilder(Request request, List<String> headers, String rowWord) {
        this.request = request;
        this.headers = headers.stream().map(Text::clean).toList();
        source = request.file() + ", " + rowWord;
        Map<String, List<Integer>> candidates = new LinkedHashMap<>();
        for (int column = 0; column < headers.size(); column++) {
            for (String name : request.namesFor(headers.get(column))) {
                List<Integer> columns = candidates.computeIfAbsent(name, key -> new ArrayList<>());
                if (!columns.contains(column)) {
                    columns.add(column);
                }
            }
        }
        names = List.copyOf(candidates.keySet());
        id = names.indexOf(request.ids().isEmpty() ? "" : request.ids().get(0));
        kept = candidates.entrySet().stream()
                .mapToInt(entry -> choose(entry.getKey(), entry.getValue()))
                .toArray();
        if (Arrays.stream(kept).distinct().count() < kept.length) {
            throw request.fault("two names in the analysis file match the same column: "
                    + names.stream()
                            .filter(name -> Arrays.stream(kept)
                                            .filter(column -> column == kept[names.indexOf(name)])
                                            .count()
                                    > 1)
                            .map(Text::quote)
                            .collect(Collectors.joining(" and "))
                    + ". Spell it one way, and give it one role.");
        }
        names.forEach(name -> fields.add(new Field.Builder()));
    }

    /** The places in the header of the columns to keep, in the order that {@link #add} takes them. */
    public int[] kept() {
        return kept;
    }

    /** The kept columns' names, as the analysis spells them. */
    public List<String> names() {
        return names;
    }

    /** Counts a row that holds nothing. */
    public void skip() {
        if (++emptyRows > MOST_EMPTY_ROWS + 3L * rows) {
            throw request.fault("it has over " + Text.count(MOST_EMPTY_ROWS, "row", "rows")
                    + " that are empty in every column in use. Remove them.");
        }
    }

    /** Whether a preview has all the rows it needs. */
    public boolean full() {
        return request.preview()
                && ((long) rows * kept.length >= PREVIEW_CELLS
                        || fields.stream()
                                        .mapToLong(Field.Builder::distinctCells)
                                        .sum()
                                >= PREVIEW_VALUES);
    }

    /** Adds a row's kept cells, unless all are missing. Text is parsed later, once a whole column can be seen. */
    public void add(long line, Cell[] cells) {
        if (Arrays.stream(cells).allMatch(TableBuilder::empty) || repeatsHeader(cells)) {
            skip();
            return;
        }
        if (++rows > Limits.ROWS) {
            throw request.fault("it exceeds the limit of " + Text.count(Limits.ROWS, "row", "rows")
                    + ". Keep only the waves in use, or analyse a random sample of people.");
        }
        lines.add((int) Math.min(line, Integer.MAX_VALUE));
        for (int i = 0; i < cells.length; i++) {
            fields.get(i).add(bounded(cells[i], i, line));
        }
        // Twice the limit, since one id may have several spellings. The exact count comes later.
        if (id >= 0 && fields.get(id).distinctCells() > 2 * Limits.PEOPLE) {
            throw request.fault("it exceeds the limit of " + Text.people(Limits.PEOPLE)
                    + ". Check that columns.id is the person's id, or analyse a random sample.");
        }
    }

    /** Gives value labels to the i-th kept column. */
    public void label(int i, Map<Double, String> valueLabels) {
        Map<Double, String> clean = new HashMap<>();
        valueLabels.forEach((code, label) -> {
            if (Double.isFinite(code) && !Text.clean(label).isEmpty()) {
                clean.put(Numbers.settle(code), Text.clean(label));
            }
        });
        labels.put(i, clean);
    }

    /** Swaps stand-ins in the i-th kept column for the cells that they stand for. */
    public void replace(int i, Map<Cell, Cell> cells) {
        replacements.put(i, new HashMap<>(cells));
    }

    /** Where the i-th kept column is a category, these of the words that mark a missing value are levels instead. */
    public void takeAsLevels(int i, Predicate<String> words) {
        realWords.put(names.get(i), words);
    }

    public void warn(String warning) {
        warnings.add(warning);
    }

    /** For a format that stores numbers as numbers. */
    public Table build() {
        return build(Decimal.AUTO, false);
    }

    /**
     * The table, with its numbers and dates read.
     *
     * @param shownAtTop the decimal mark that the file's first rows show, in any column
     * @param commaIsUsual whether the file is of a kind in which the decimal mark is often a comma
     */
    public Table build(Decimal shownAtTop, boolean commaIsUsual) {
        int[] lineOfRow = lines.build().toArray();
        List<Field> raw = IntStream.range(0, kept.length)
                .mapToObj(i -> field(i, lineOfRow))
                .toList();
        request.noteHeaders(headers);
        request.ignoredCluster().ifPresent(warnings::add);
        Table table = new Table(raw, List.of(source), new int[rows], lineOfRow, nearMisses(), warnings);
        request.note(new Request.Notation(shownAtTop, commaIsUsual, !realWords.isEmpty()));
        return request.whole() ? table : new WrittenValues(table, request, shownAtTop, commaIsUsual).parsed(realWords);
    }

    private static boolean empty(Cell cell) {
        return (cell.kind() == Cell.Kind.TEXT ? Cell.parse(cell.text()) : cell).missing();
    }

    /** Files joined end to end repeat their header. */
    private boolean repeatsHeader(Cell[] cells) {
        boolean same = cells.length > 1;
        for (int i = 0; same && i < cells.length; i++) {
            same = Text.clean(cells[i].text()).equalsIgnoreCase(headers.get(kept[i]));
        }
        return same;
    }

    private Cell bounded(Cell cell, int i, long line) {
        if (cell.text().length() <= LONGEST_CELL || request.whole()) {
            return cell;
        }
        if (request.preview()) {
            return Cell.text(cell.text().substring(0, LONGEST_CELL));
        }
        throw new DataException(source + " " + line + ", column " + Text.brief(names.get(i)) + ": "
                + Text.quote(cell.text()) + " is longer than the limit of " + LONGEST_CELL
                + " characters. Shorten it, or leave the column out of the analysis.");
    }

    private Field field(int i, int[] lineOfRow) {
        Field read = fields.get(i).build(names.get(i), labels.getOrDefault(i, Map.of()));
        Map<Cell, Cell> replacement = replacements.getOrDefault(i, Map.of());
        for (int row = 0; row < rows && !replacement.isEmpty(); row++) {
            long line = lineOfRow[row];
            replacement.computeIfPresent(read.cell(row), (standIn, cell) -> bounded(cell, i, line));
        }
        Field field = replacement.isEmpty() ? read : read.map(cell -> replacement.getOrDefault(cell, cell));
        return !request.whole() && field.distinct().stream().anyMatch(DeclaredMissing::is)
                ? DeclaredMissing.resolve(field, request.codes().meaningfulIn(field.name()))
                : field;
    }

    private int choose(String name, List<Integer> columns) {
        List<Integer> exact = columns.stream()
                .filter(column -> headers.get(column).equals(name))
                .toList();
        if (columns.size() > 1 && exact.size() != 1 && !request.preview()) {
            throw request.fault("columns " + (columns.get(0) + 1) + " and " + (columns.get(1) + 1) + " are both named "
                    + Text.quote(name) + ". Rename one.");
        }
        return exact.isEmpty() ? columns.get(0) : exact.get(0);
    }

    private List<String> nearMisses() {
        List<String> absent = request.wanted().stream()
                .filter(name -> names.stream()
                        .noneMatch(have ->
                                have.equals(name) || Template.wave(name, have).isPresent()))
                .toList();
        List<String> unused = headers.stream()
                .filter(header -> !header.isEmpty()
                        && (request.namesFor(header).isEmpty()
                                || absent.stream().anyMatch(header::equalsIgnoreCase)))
                .toList();
        return absent.stream()
                .limit(20)
                .flatMap(name -> Text.nearest(Template.fill(name, "1"), unused).stream())
                .map(Text::brief)
                .distinct()
                .toList();
    }
}
