package tauflow.cohort.layout;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Dates;
import tauflow.cohort.Field;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** Dates that are written without separators, such as 20150301. Their differences as numbers mean nothing. */
@Internal
public final class NumericDates {
    private static final String MONTH = "(?:0[1-9]|1[0-2])";
    private static final String DAY = "(?:0[1-9]|[12]\\d|3[01])";
    private static final Pattern YEAR_FIRST =
            Pattern.compile("((?:1[89]|2[01])\\d\\d)(\\d\\d)(\\d\\d)(?:[0-2]\\d(?:[0-5]\\d){1,2})?");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d\\d?)(\\d\\d)((?:19|20)\\d\\d)");
    private static final Pattern YEAR_AND_MONTH = Pattern.compile("(?:19|20)\\d\\d" + MONTH);
    private static final Pattern SHORT_YEAR_FIRST = Pattern.compile("\\d\\d" + MONTH + DAY);
    private static final List<Pattern> SHORT_YEAR =
            List.of(SHORT_YEAR_FIRST, Pattern.compile(DAY + MONTH + "\\d\\d"), Pattern.compile(MONTH + DAY + "\\d\\d"));

    private NumericDates() {}

    /** The table with such dates read in its time columns. Refuses those that lack a day, a century or an order. */
    public static Table read(Table table, CohortRules rules) {
        Predicate<Field> isTime = field -> rules.times().contains(field.name());
        Table dated = read(table, isTime, rules.file().dates());
        dated.fields().stream().filter(isTime).forEach(field -> refuseUnread(field, rules));
        return dated;
    }

    /** The table with such dates read in some columns, where they leave no doubt. */
    public static Table read(Table table, Predicate<Field> mayHoldDates, Dates.Order given) {
        List<Field> dated = table.fields().stream()
                .filter(mayHoldDates)
                .filter(NumericDates::holdsDates)
                .toList();
        Dates.Order order = given != Dates.Order.AUTO
                ? given
                : Dates.orderOf(dated.stream()
                        .flatMap(field -> numbers(field).flatMap(cell -> separated(cell).stream()))
                        .toList());
        return table.with(
                table.fields().stream()
                        .map(field -> dated.contains(field) ? field.map(cell -> date(cell, order)) : field)
                        .toList(),
                table.warnings());
    }

    /** The date that a number such as 20150301 stands for; any other cell as it is. */
    public static Cell yearFirst(Cell cell) {
        return cell.numeric() && YEAR_FIRST.matcher(cell.key()).matches() ? date(cell, Dates.Order.AUTO) : cell;
    }

    /** A column still counts as dates if a few of its numbers, such as 99999999, are not dates. */
    private static boolean holdsDates(Field field) {
        long dates = numbers(field).filter(cell -> separated(cell).isPresent()).count();
        return dates > 0 && 2 * dates >= numbers(field).count();
    }

    private static Cell date(Cell cell, Dates.Order order) {
        double day = separated(cell).map(text -> Dates.parse(text, order)).orElse(Double.NaN);
        return Double.isNaN(day) ? cell : Cell.date(day);
    }

    /** The date with separators, if the number is one in any order. */
    private static Optional<String> separated(Cell cell) {
        if (!(cell.numeric() && cell.number() >= 1e6)) {
            return Optional.empty();
        }
        Matcher m = YEAR_FIRST.matcher(cell.key());
        Optional<String> yearFirst = parts(m);
        return yearFirst.isPresent() ? yearFirst : parts(m.usePattern(YEAR_LAST));
    }

    private static Optional<String> parts(Matcher m) {
        return m.matches()
                ? Optional.of(m.group(1) + "/" + m.group(2) + "/" + m.group(3)).filter(Dates::looksLikeDate)
                : Optional.empty();
    }

    private static void refuseUnread(Field field, CohortRules rules) {
        String column = "Column " + Text.brief(field.name());
        if (holdsDates(field) && rules.file().dates() == Dates.Order.AUTO) {
            throw new DataException(
                    column + " holds dates such as 01022024, which could have the day or the month first,"
                            + " and the file's other dates do not settle it. Set file.dates to dmy or mdy.");
        }
        List<String> digits = numbers(field).map(NumericDates::sixDigits).toList();
        Optional<Pattern> form = Stream.concat(Stream.of(YEAR_AND_MONTH), SHORT_YEAR.stream())
                .filter(pattern -> fits(digits, pattern))
                .findFirst();
        if (form.isPresent() && !onlyCompared(form.get(), rules)) {
            throw new DataException(
                    column + " holds dates with no day or no century, such as 201503 or 150301, and their"
                            + " differences as numbers are not times. Write them as 2015-03-01, or as a count of days or months.");
        }
    }

    /** A count of days or hours may fit by chance within a narrow range, but not over several months or years. */
    private static boolean fits(List<String> digits, Pattern form) {
        List<String> fitting = digits.stream().filter(form.asMatchPredicate()).toList();
        int leading = form.equals(YEAR_AND_MONTH) ? 6 : form.equals(SHORT_YEAR_FIRST) ? 4 : 2;
        return fitting.size() >= 0.8 * digits.size()
                && fitting.stream()
                                .map(date -> date.substring(0, leading))
                                .distinct()
                                .count()
                        >= 6;
    }

    /** Such dates are in the right order as numbers, which is enough where none is subtracted from another. */
    private static boolean onlyCompared(Pattern form, CohortRules rules) {
        CohortRules.Schedule waves = rules.waves();
        return (form.equals(YEAR_AND_MONTH) || form.equals(SHORT_YEAR_FIRST))
                && rules.columns().entry() == null
                && waves.from() == CohortRules.Origin.AUTO
                && (waves.window() == null || waves.window() == 0)
                && waves.at().stream().map(NumericDates::sixDigits).allMatch(form.asMatchPredicate());
    }

    /** With the first zero that a number loses; empty for a number of another size. */
    private static String sixDigits(Cell cell) {
        double number = cell.number();
        return cell.numeric() && number >= 1e4 && number < 1e6 && number == Math.rint(number)
                ? String.format(Locale.ROOT, "%06d", (int) number)
                : "";
    }

    private static Stream<Cell> numbers(Field field) {
        return field.distinct().stream().filter(Cell::numeric);
    }
}
