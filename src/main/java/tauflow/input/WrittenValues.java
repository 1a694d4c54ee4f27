package tauflow.input;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules.Decimal;
import tauflow.cohort.Dates;
import tauflow.cohort.Field;
import tauflow.cohort.Table;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** Reads the numbers and dates in a table's text, refusing any that could be read in two ways. */
final class WrittenValues {
    private static final Pattern WITH_POINT = number("[, '\u2019\u00A0\u202F]", "\\.");
    private static final Pattern WITH_COMMA = number("[. '\u2019\u00A0\u202F]", ",");

    private final Table table;
    private final Request request;
    private final boolean pointUnlessShown;
    private final Map<String, List<Decimal>> marks = new HashMap<>();

    WrittenValues(Table table, Request request, boolean pointUnlessShown) {
        this.table = table;
        this.request = request;
        this.pointUnlessShown = pointUnlessShown;
    }

    Table parsed() {
        table.fields().stream()
                .filter(field -> !verbatim(field))
                .forEach(field -> marks.put(field.name(), marksShown(field)));
        Set<Decimal> inFile = marks.values().stream().flatMap(List::stream).collect(Collectors.toSet());
        Dates.Order order = request.options().dates() != Dates.Order.AUTO
                ? request.options().dates()
                : Dates.orderOf(table.fields().stream()
                        .filter(this::timed)
                        .flatMap(WrittenValues::texts)
                        .toList());
        List<Field> fields = table.fields().stream()
                .map(field -> parse(field, inFile, order))
                .toList();
        return table.with(fields, table.warnings());
    }

    private Field parse(Field field, Set<Decimal> inFile, Dates.Order order) {
        boolean verbatim = verbatim(field);
        boolean timed = timed(field);
        Decimal mark = mark(field, inFile);
        return field.map(cell -> {
            if (cell.kind() != Cell.Kind.TEXT) {
                return cell;
            }
            String text = Text.clean(cell.text());
            if (timed && Dates.looksLikeDate(text)) {
                return date(field, cell, order);
            }
            return verbatim ? Cell.parse(text) : number(field, cell, mark);
        });
    }

    private Cell date(Field field, Cell cell, Dates.Order order) {
        double day = Dates.parse(Text.clean(cell.text()), order);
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

    private Cell number(Field field, Cell cell, Decimal mark) {
        String text = Text.clean(cell.text());
        if (mark != Decimal.COMMA && (mark == Decimal.POINT || pointUnlessShown)) {
            Cell plain = Cell.parse(text);
            if (plain.kind() != Cell.Kind.TEXT) {
                return plain;
            }
        }
        boolean point = WITH_POINT.matcher(text).matches();
        boolean comma = WITH_COMMA.matcher(text).matches();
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
        List<Decimal> shown = marks.getOrDefault(field.name(), List.of());
        if (!shown.isEmpty()) {
            return 2 * Collections.frequency(shown, Decimal.COMMA) > shown.size() ? Decimal.COMMA : Decimal.POINT;
        }
        return inFile.size() == 1 ? inFile.iterator().next() : Decimal.AUTO;
    }

    /** The mark of each number that can be read in only one way. */
    private static List<Decimal> marksShown(Field field) {
        return texts(field)
                .filter(text -> text.indexOf('.') >= 0 || text.indexOf(',') >= 0)
                .filter(text -> WITH_POINT.matcher(text).matches()
                        != WITH_COMMA.matcher(text).matches())
                .map(text -> WITH_POINT.matcher(text).matches() ? Decimal.POINT : Decimal.COMMA)
                .toList();
    }

    private static Stream<String> texts(Field field) {
        return field.distinct().stream()
                .filter(cell -> cell.kind() == Cell.Kind.TEXT)
                .map(cell -> Text.clean(cell.text()));
    }

    private boolean verbatim(Field field) {
        return request.verbatim().stream()
                .anyMatch(name -> name.equals(field.name())
                        || Template.wave(name, field.name()).isPresent());
    }

    private boolean timed(Field field) {
        return request.preview() || request.timed().contains(field.name());
    }

    private DataException fault(Field field, Cell cell, String problem) {
        int row = IntStream.range(0, table.rows())
                .filter(i -> field.cell(i).equals(cell))
                .findFirst()
                .orElseThrow();
        StringBuilder place = new StringBuilder(table.place(row));
        request.keys()
                .forEach((word, column) -> table.field(column)
                        .ifPresent(key -> place.append(", " + word + " "
                                + Text.brief(Text.clean(key.cell(row).shown())))));
        return new DataException(place + ", column " + Text.brief(field.name()) + ": "
                + Text.quote(Text.clean(cell.text())) + " " + problem);
    }

    private static Pattern number(String group, String mark) {
        return Pattern.compile("[-+\u2212]?(?:(?:[1-9]\\d{0,2}(?:" + group + "\\d{3}){1,6}|\\d++)(?:" + mark
                + "\\d*+)?|" + mark + "\\d++)(?:[eE][-+]?\\d{1,3})?");
    }
}
