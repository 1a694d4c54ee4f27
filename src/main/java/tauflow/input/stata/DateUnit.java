package tauflow.input.stata;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import tauflow.cohort.Cell;
import tauflow.cohort.Text;
import tauflow.input.table.Request;
import tauflow.input.table.TableBuilder;

/** What a Stata variable's display format says that it counts, from 1960 for all but years. */
enum DateUnit {
    NONE("(?!)"),
    MILLISECONDS("t[cC]"),
    DAYS("t?d"),
    WEEKS("tw"),
    MONTHS("tm"),
    QUARTERS("tq"),
    HALF_YEARS("th"),
    YEARS("ty");

    private static final LocalDate START = LocalDate.of(1960, 1, 1);

    private final Pattern format;

    DateUnit(String letters) {
        format = Pattern.compile("%-?" + letters + ".*");
    }

    static DateUnit of(String format) {
        return Arrays.stream(values())
                .filter(unit -> unit.format.matcher(format).matches())
                .findFirst()
                .orElse(NONE);
    }

    /**
     * How to read each kept variable. Months, years and the like are also good numbers, such as a year of birth, so
     * they become dates only where they are held against dates.
     */
    static List<DateUnit> choose(List<String> formats, TableBuilder table, Request request) {
        List<String> names = table.names();
        List<DateUnit> units =
                new ArrayList<>(formats.stream().map(DateUnit::of).toList());
        List<DateUnit> ofTimes = request.times().stream()
                .filter(names::contains)
                .map(name -> units.get(names.indexOf(name)))
                .toList();
        boolean besideDates = ofTimes.contains(DAYS) || ofTimes.contains(MILLISECONDS);
        for (int i = 0; i < units.size(); i++) {
            DateUnit unit = units.get(i);
            boolean time = request.times().contains(names.get(i));
            String counts = "Column " + Text.brief(names.get(i)) + " is a Stata date in " + unit.words();
            if (!unit.isPeriod()) {
                continue;
            }
            if (request.comparedWithDates(names.get(i)) || (time && besideDates)) {
                table.warn(counts + ". Each is read as its first day.");
                continue;
            }
            if (time && ofTimes.stream().anyMatch(other -> other.isPeriod() && other != unit)) {
                throw request.fault(counts + ", and another of the times has another unit. Give waves.at as dates, or"
                        + " make them all daily dates in Stata, with dofm() and its relatives.");
            }
            if (time) {
                table.warn(counts + ", so waves.at and waves.window are taken to be in " + unit.words() + " too.");
            }
            units.set(i, NONE);
        }
        return units;
    }

    Cell cell(double number) {
        if (this == NONE || (isPeriod() && Math.abs(number) > 1e6)) {
            return Cell.of(number);
        }
        long whole = (long) Math.floor(number);
        LocalDate first = switch (this) {
            // Stata's year has 52 weeks, of which the last is longer.
            case WEEKS -> START.plusYears(Math.floorDiv(whole, 52)).plusWeeks(Math.floorMod(whole, 52));
            case MONTHS -> START.plusMonths(whole);
            case QUARTERS -> START.plusMonths(3 * whole);
            case HALF_YEARS -> START.plusMonths(6 * whole);
            case YEARS -> START.withYear((int) whole);
            default -> START;
        };
        double days = isPeriod() ? 0 : Math.floor(this == DAYS ? number : number / 86_400_000);
        return Cell.date(first.toEpochDay() + days);
    }

    private boolean isPeriod() {
        return compareTo(DAYS) > 0;
    }

    private String words() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
