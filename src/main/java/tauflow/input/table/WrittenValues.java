package tauflow.input.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules.Decimal;
import tauflow.cohort.Dates;
import tauflow.cohort.Field;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** Reads the numbers and dates in a table's text, refusing any that could be read in two ways. */
final class WrittenValues {
    /** A line break from Excel, as tools that do not decode it pass it on. */
    private static final String ESCAPED_RETURN = "_x000D_";

    private final Table table;
    private final Request request;
    private final Decimal shownAtTop;
    private final boolean commaIsUsual;
    private final Map<String, Decimal> marks = new HashMap<>();
    private final List<String> doubtful = new ArrayList<>();
    private final MissingWords missingWords = new MissingWords();

    WrittenValues(Table table, Request request, Decimal shownAtTop, boolean commaIsUsual) {
        this.table = table;
        this.request = request;
        this.shownAtTop = shownAtTop;
        this.commaIsUsual = commaIsUsual;
    }

    /** @param realWords for a column, which words for a missing value are levels if it is a category */
    Table parsed(Map<String, Predicate<String>> realWords) {
        table.fields().stream()
                .filter(field -> !request.verbatim(field.name()))
                .forEach(field -> marks.put(field.name(), DecimalMarks.shown(texts(field))));
        marks.values().removeIf(mark -> mark == Decimal.AUTO);
        Dates.Order order = request.options().dates() != Dates.Order.AUTO
                ? request.options().dates()
                : Dates.orderOf(table.fields().stream()
                        .filter(field -> request.mayHoldDates(field.name()))
                        .flatMap(WrittenValues::texts)
                        .toList());
        Set<Decimal> inFile = Set.copyOf(marks.values());
        SwappedDates swapped = new SwappedDates(table.fields().stream()
                .filter(field -> request.mayHoldDates(field.name()))
                .toList());
        List<Field> fields = table.fields().stream()
                .map(swapped::restored)
                .map(field -> withLevels(
                        field,
                        realWords.getOrDefault(field.name(), word -> false),
                        levels -> parse(field, inFile, order, levels)))
                .toList();
        List<String> warnings = new ArrayList<>(table.warnings());
        warnings.addAll(swapped.warnings());
        warnings.addAll(missingWords.warnings());
        if (!doubtful.isEmpty()) {
            warnings.add("In " + Text.list(doubtful, "and") + ", every point has three digits after it, and is read as"
                    + " a decimal point. If it marks thousands, set file.decimal to comma; if not, to point.");
        }
        return table.with(fields, warnings);
    }

    /** @param parse reads the column, keeping the texts with these keys though they look missing */
    private Field withLevels(Field field, Predicate<String> real, Function<Set<String>, Field> parse) {
        Set<String> kept = new HashSet<>(request.codes().meaningfulIn(field.name()));
        Field read = parse.apply(kept);
        Set<String> words = MissingWords.in(field);
        words.removeIf(word -> kept.contains(Text.fold(word)));
        if (!request.takesAnyText(field.name()) || !MissingWords.isCategory(read)) {
            missingWords.certain(words);
            return read;
        }
        words.removeIf(word -> request.codes().missingIn(field.name()).contains(Text.fold(word)));
        words.stream()
                .filter(real.negate())
                .forEach(word -> missingWords.doubtful(request.wantedAs(field.name()), word, field));
        return kept.addAll(words.stream().filter(real).map(Text::fold).toList()) ? parse.apply(kept) : read;
    }

    private Field parse(Field field, Set<Decimal> inFile, Dates.Order order, Set<String> meaningful) {
        boolean verbatim = request.verbatim(field.name());
        boolean timed = request.mayHoldDates(field.name());
        Decimal mark = mark(field, inFile);
        boolean pointFirst =
                mark == Decimal.POINT || (mark == Decimal.AUTO && (verbatim || assumePoint(field, inFile)));
        Set<String> missing = request.codes().missingIn(field.name());
        String setting = request.wantedAs(field.name());
        return field.map(cell -> {
            if (cell.kind() != Cell.Kind.TEXT) {
                return cell;
            }
            String text = text(cell);
            Optional<String> error = SpreadsheetErrors.problem(text, setting);
            if (error.isPresent() && request.preview()) {
                return Cell.MISSING;
            }
            if (error.isPresent() && !missing.contains(cell.key()) && !meaningful.contains(cell.key())) {
                throw fault(field, cell, error.get());
            }
            if (timed && Dates.looksLikeDate(text)) {
                return date(field, cell, order);
            }
            Cell value = verbatim ? Cell.parse(text) : number(field, cell, mark, pointFirst);
            return value.missing() && meaningful.contains(cell.key()) ? Cell.text(text) : value;
        });
    }

    /** Whether to take 1.043 as a decimal in a column whose mark no number in use has settled. */
    private boolean assumePoint(Field field, Set<Decimal> inFile) {
        List<String> texts = texts(field).toList();
        if (commaIsUsual
                || shownAtTop == Decimal.COMMA
                || inFile.contains(Decimal.COMMA)
                || (shownAtTop == Decimal.AUTO && DecimalMarks.suggestThousands(texts))) {
            return false;
        }
        if (shownAtTop == Decimal.AUTO
                && texts.stream().filter(DecimalMarks::doubtfulPoint).count() > 2) {
            doubtful.add(Text.brief(field.name()));
        }
        return true;
    }

    private Cell date(Field field, Cell cell, Dates.Order order) {
        double day = Dates.parse(text(cell), order);
        if (Double.isNaN(day) && !request.preview()) {
            throw fault(
                    field,
                    cell,
                    order == Dates.Order.AUTO
                            ? "could have the day or the month first, and the file's other dates do not settle it. Set file.dates to dmy or mdy."
                            : "is not a date in the order that file.dates gives.");
        }
        return Double.isNaN(day) ? cell : Cell.date(day);
    }

    private Cell number(Field field, Cell cell, Decimal mark, boolean pointFirst) {
        String text = text(cell);
        if (pointFirst) {
            Cell plain = Cell.parse(text);
            if (plain.kind() != Cell.Kind.TEXT) {
                return plain;
            }
        }
        boolean point = DecimalMarks.WITH_POINT.matcher(text).matches();
        boolean comma = DecimalMarks.WITH_COMMA.matcher(text).matches();
        if (!point && !comma) {
            return Cell.parse(text);
        }
        Cell asPoint = point ? Cell.parse(text.replaceAll("[^-+\u2212\\deE.]", "")) : Cell.text(text);
        if (point && comma && text.indexOf('.') < 0 && text.indexOf(',') < 0) {
            return asPoint;
        }
        Cell asComma =
                comma ? Cell.parse(text.replaceAll("[^-+\u2212\\deE,]", "").replace(',', '.')) : Cell.text(text);
        if (request.preview()) {
            return comma && (!point || mark == Decimal.COMMA) ? asComma : asPoint;
        }
        if (mark == Decimal.AUTO && point && comma) {
            throw fault(
                    field,
                    cell,
                    "could be " + asPoint.key() + " or " + asComma.key()
                            + ", and the file's other numbers do not settle it. Set file.decimal to point or comma.");
        }
        if (mark == Decimal.COMMA ? !comma : !point) {
            throw fault(
                    field,
                    cell,
                    "does not fit the decimal " + (mark == Decimal.COMMA ? "comma" : "point") + " of "
                            + (request.options().decimal() == Decimal.AUTO
                                    ? "the column's other numbers."
                                    : "file.decimal."));
        }
        return mark == Decimal.COMMA ? asComma : asPoint;
    }

    /** The setting, else the mark that most of the column shows, else the one that the whole file does. */
    private Decimal mark(Field field, Set<Decimal> inFile) {
        if (request.options().decimal() != Decimal.AUTO) {
            return request.options().decimal();
        }
        return marks.getOrDefault(
                field.name(), inFile.size() == 1 ? inFile.iterator().next() : Decimal.AUTO);
    }

    private static Stream<String> texts(Field field) {
        return field.distinct().stream()
                .filter(cell -> cell.kind() == Cell.Kind.TEXT)
                .map(WrittenValues::text);
    }

    private static String text(Cell cell) {
        return Text.clean(cell.text().replace(ESCAPED_RETURN, "\r"));
    }

    private DataException fault(Field field, Cell cell, String problem) {
        int row = IntStream.range(0, table.rows())
                .filter(i -> field.cell(i).equals(cell))
                .findFirst()
                .orElseThrow();
        StringBuilder place = new StringBuilder(table.place(row));
        request.keys().forEach((word, columns) -> {
            List<String> parts = columns.stream()
                    .flatMap(column -> table.field(column).stream())
                    .map(key -> Text.clean(key.cell(row).shown()))
                    .toList();
            place.append(parts.isEmpty() ? "" : ", " + word + " " + Text.brief(String.join("/", parts)));
        });
        return new DataException(place + ", column " + Text.brief(field.name()) + ": "
                + Text.quote(Text.clean(cell.text())) + " " + problem);
    }
}
