package tauflow.input.table;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import tauflow.cohort.Cell;
import tauflow.cohort.Dates;
import tauflow.cohort.Field;
import tauflow.cohort.Text;

/**
 * Dates that a spreadsheet read in the wrong order. Where it expects the month first, it makes 2 March of 03/02/2024, and
 * leaves 13/02/2024 as text. So no converted date has a day over 12, and all the others do.
 */
final class SwappedDates {
    private static final Pattern YEAR_LAST = Pattern.compile("\\d{1,2}[-/.]\\d{1,2}[-/.]\\d{4}.*");
    /** So many different dates all fall on days up to 12 by chance less than once in 10,000 files. */
    private static final int CONCLUSIVE = 10;

    private final List<String> restored = new ArrayList<>();
    private final List<String> doubtful = new ArrayList<>();

    /** @param written the columns that may hold dates, before their text is read */
    SwappedDates(List<Field> written) {
        Set<LocalDate> converted = new HashSet<>();
        Set<String> left = new HashSet<>();
        for (Field field : written) {
            if (field.distinct().stream()
                    .anyMatch(cell -> converted(cell)
                            .filter(date -> date.getDayOfMonth() > 12)
                            .isPresent())) {
                continue;
            }
            List<LocalDate> dates = field.distinct().stream()
                    .flatMap(cell -> converted(cell).stream())
                    .toList();
            if (dates.isEmpty()) {
                continue;
            }
            List<String> texts = field.distinct().stream()
                    .map(cell -> Text.clean(cell.text()))
                    .filter(text -> YEAR_LAST.matcher(text).matches())
                    .toList();
            List<String> overTwelve = texts.stream()
                    .filter(text -> Dates.orderOf(List.of(text)) != Dates.Order.AUTO)
                    .toList();
            left.addAll(overTwelve);
            if (!texts.isEmpty() && overTwelve.size() == texts.size()) {
                converted.addAll(dates);
                restored.add(field.name());
            } else if (dates.stream().anyMatch(date -> date.getDayOfMonth() != date.getMonthValue())) {
                doubtful.add(field.name());
            }
        }
        // Dates that were rounded to the first of the month, or visits held early in it, also have no day over 12.
        if (converted.size() < CONCLUSIVE
                || converted.stream().map(LocalDate::getDayOfMonth).distinct().count() < 4
                || 2 * left.size() < converted.size()) {
            doubtful.addAll(restored);
            restored.clear();
        }
        if (left.isEmpty()) {
            doubtful.clear();
        }
    }

    /** The column with day and month changed back, where the file shows that they were swapped. */
    Field restored(Field written) {
        return !restored.contains(written.name())
                ? written
                : written.map(cell -> converted(cell)
                        .map(date -> LocalDate.of(date.getYear(), date.getDayOfMonth(), date.getMonthValue()))
                        .map(date -> Cell.date((double) date.toEpochDay()))
                        .orElse(cell));
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (!restored.isEmpty()) {
            warnings.add(
                    "In " + names(restored) + ", text dates whose day is over 12 are mixed with converted dates whose"
                            + " day never is. A spreadsheet swapped the day and month of those, and they are swapped back here."
                            + " Check some against the source.");
        }
        if (!doubtful.isEmpty()) {
            warnings.add(
                    "In " + names(doubtful) + ", no converted date has a day over 12, while text dates in the file do."
                            + " A spreadsheet may have swapped their day and month, but they are read as they stand. Check them"
                            + " against the source, and write every date as 2024-01-31.");
        }
        return warnings;
    }

    /** A date cell, or the text that an export makes of one, such as 2024-03-02. */
    private static Optional<LocalDate> converted(Cell cell) {
        String text = Text.clean(cell.text());
        double day = cell.kind() == Cell.Kind.DATE
                ? cell.number()
                : !Dates.looksLikeDate(text) || YEAR_LAST.matcher(text).matches()
                        ? Double.NaN
                        : Dates.parse(text, Dates.Order.AUTO);
        return Math.abs(day) < 1e7 ? Optional.of(LocalDate.ofEpochDay((long) Math.floor(day))) : Optional.empty();
    }

    private static String names(List<String> columns) {
        return Text.list(columns.stream().map(Text::brief).toList(), "and");
    }
}
