package tauflow.cohort;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/**
 * One value of a table, whatever file it came from.
 *
 * @param number NaN for text and for a missing value; days since 1970 for a date
 * @param text the spelling in the file; empty where the file holds a binary number
 */
public record Cell(Kind kind, double number, String text) {
    public static final Cell MISSING = new Cell(Kind.MISSING, Double.NaN, "");

    private static final Pattern MISSING_MARK = Pattern.compile("|NA|(?i:n/a|#n/a|nan|null|<na>|#null!|\\.[a-z_]?)");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d{1,3})?");
    private static final Pattern WHOLE = Pattern.compile("\\d{1,40}(\\.0+)?|\\d(\\.\\d{1,20})?[eE]\\+\\d{1,2}");

    public enum Kind {
        MISSING,
        NUMBER,
        TEXT,
        DATE
    }

    public static Cell of(double number) {
        if (Double.isInfinite(number)) {
            return text(Double.toString(number));
        }
        return Double.isNaN(number) ? MISSING : new Cell(Kind.NUMBER, Numbers.settle(number), "");
    }

    public static Cell date(double daysSince1970) {
        return Double.isFinite(daysSince1970) ? new Cell(Kind.DATE, daysSince1970, "") : MISSING;
    }

    /** Text as it stands, with no attempt to read a number in it. */
    public static Cell text(String text) {
        return new Cell(Kind.TEXT, Double.NaN, text);
    }

    /** Text that may be a mark for a missing value, or a number with a decimal point. */
    public static Cell parse(String written) {
        String text = Text.clean(written);
        if (isPlainInteger(text)) {
            return new Cell(Kind.NUMBER, (double) Long.parseLong(text), text);
        }
        if (MISSING_MARK.matcher(text).matches()) {
            return MISSING;
        }
        String signed = text.replace('\u2212', '-');
        double number = NUMBER.matcher(signed).matches() ? Double.parseDouble(signed) : Double.NaN;
        return Double.isFinite(number) ? new Cell(Kind.NUMBER, Numbers.settle(number), signed) : text(text);
    }

    public boolean missing() {
        return kind == Kind.MISSING;
    }

    public boolean numeric() {
        return kind == Kind.NUMBER;
    }

    /** The same for every spelling of one value: 1 and 1.0, Male and male. */
    public String key() {
        return numeric() ? Numbers.plain(number) : Text.fold(shown());
    }

    /** The value as a person's id: 007, 7 and 7.0 are one person, but 1.1 and 1.10 are two, and no digit is lost. */
    public String identity() {
        return !isPlainInteger(text) && WHOLE.matcher(text).matches()
                ? new BigDecimal(text).stripTrailingZeros().toPlainString()
                : shown();
    }

    public String shown() {
        return switch (kind) {
            case MISSING, TEXT -> text;
            case NUMBER -> text.isEmpty() ? Numbers.plain(number) : text;
            case DATE -> Dates.show(number);
        };
    }

    /** The commonest kind of cell, which needs no pattern matching. */
    private static boolean isPlainInteger(String text) {
        boolean plain = !text.isEmpty() && text.length() <= 15 && text.charAt(0) != '0';
        for (int i = 0; plain && i < text.length(); i++) {
            plain = text.charAt(i) >= '0' && text.charAt(i) <= '9';
        }
        return plain;
    }
}
