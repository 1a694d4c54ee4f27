package tauflow.cohort;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates as people write them, in days since 1970. */
public final class Dates {
    private static final int SHORTEST = "1/1/2000".length();
    private static final String CLOCK =
            "(?:[T :]\\s*(\\d{1,2}):(\\d{2})(?::(\\d{2})(?:\\.\\d+)?)?\\s*([ap]m)?\\s*(?:Z|UTC|[+-]\\d\\d:?\\d\\d)?)?";
    private static final Pattern YEAR_FIRST = date("(\\d{4})[-/.](\\d{1,2})[-/.](\\d{1,2})");
    private static final Pattern YEAR_LAST = date("(\\d{1,2})[-/.](\\d{1,2})[-/.](\\d{4})");
    private static final Pattern DAY_THEN_NAME = date("(\\d{1,2})[-/. ]*([a-z]{3,9})[-/., ]*(\\d{4})");
    private static final Pattern NAME_THEN_DAY = date("([a-z]{3,9})\\.? (\\d{1,2}),? (\\d{4})");

    /** How to read 01/02/2024. */
    public enum Order {
        AUTO,
        DMY,
        MDY
    }

    private Dates() {}

    /** NaN for text that is no date, or one that could be two dates while the order is {@code AUTO}. */
    public static double parse(String text, Order order) {
        Matcher m = YEAR_FIRST.matcher(text);
        if (m.matches()) {
            return days(m, 1, 2, 3);
        }
        if (m.usePattern(DAY_THEN_NAME).matches()) {
            return days(m, 3, 2, 1);
        }
        if (m.usePattern(NAME_THEN_DAY).matches()) {
            return days(m, 3, 1, 2);
        }
        if (!m.usePattern(YEAR_LAST).matches()) {
            return Double.NaN;
        }
        double dayFirst = days(m, 3, 2, 1);
        double monthFirst = days(m, 3, 1, 2);
        return switch (order) {
            case DMY -> dayFirst;
            case MDY -> monthFirst;
            case AUTO -> dayFirst == monthFirst ? dayFirst : Double.NaN;
        };
    }

    /** The order that some of these dates need and none contradicts; {@code AUTO} where they do not settle it. */
    public static Order orderOf(Collection<String> texts) {
        boolean dayFirst = texts.stream().anyMatch(text -> only(text, Order.DMY, Order.MDY));
        boolean monthFirst = texts.stream().anyMatch(text -> only(text, Order.MDY, Order.DMY));
        return dayFirst == monthFirst ? Order.AUTO : dayFirst ? Order.DMY : Order.MDY;
    }

    public static boolean looksLikeDate(String text) {
        return text.length() >= SHORTEST
                && (!Double.isNaN(parse(text, Order.DMY)) || !Double.isNaN(parse(text, Order.MDY)));
    }

    public static String show(double days) {
        return Math.abs(days) < 1e7
                ? LocalDate.ofEpochDay((long) Math.floor(days)).toString()
                : Numbers.plain(days);
    }

    private static boolean only(String text, Order fits, Order fails) {
        return looksLikeDate(text) && !Double.isNaN(parse(text, fits)) && Double.isNaN(parse(text, fails));
    }

    private static Pattern date(String day) {
        return Pattern.compile(day + CLOCK, Pattern.CASE_INSENSITIVE);
    }

    // The time of day is dropped, since windows and deaths are counted in whole days.
    private static double days(Matcher m, int year, int month, int day) {
        try {
            return (double)
                    LocalDate.of(Integer.parseInt(m.group(year)), month(m.group(month)), Integer.parseInt(m.group(day)))
                            .toEpochDay();
        } catch (DateTimeException notADay) {
            return Double.NaN;
        }
    }

    private static int month(String written) {
        if (Character.isDigit(written.charAt(0))) {
            return Integer.parseInt(written);
        }
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(written.toUpperCase(Locale.ROOT)))
                .mapToInt(Month::getValue)
                .findFirst()
                .orElse(0);
    }
}
