package tauflow.input.sas;

import java.util.Locale;
import java.util.regex.Pattern;
import tauflow.cohort.Cell;
import tauflow.cohort.Text;
import tauflow.input.table.DeclaredMissing;
import tauflow.input.table.TableBuilder;

/** What a SAS column's format makes of its numbers. */
enum SasNumbers {
    PLAIN,
    DAYS,
    SECONDS;

    private static final int DAYS_FROM_1960 = 3653;
    private static final Pattern DAILY = Pattern.compile(
            "DATE|DAY|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|([BE]|IS)8601DA|JULIAN|MONYY|YYMON|YEAR|NLDATEW?|EURDF(DD|DE)|(WEEK|WORD)DAT[EX]");
    private static final Pattern CLOCK =
            Pattern.compile("DATETIME|DATEAMPM|DTDATE|MDYAMPM|NLDATM|([BE]|IS)8601D[NTXZ]");
    private static final Pattern UNLABELLED =
            Pattern.compile("|BESTD?|[DEFZ]|COMMAX?|DOLLARX?|EUROX?|NUMX|PERCENTN?|NLNUM|TIME|HHMM");

    /** Warns of a format that the user defined, since its labels are elsewhere. */
    static SasNumbers of(String column, String writtenFormat, TableBuilder table) {
        String format = writtenFormat.toUpperCase(Locale.ROOT).replaceFirst("[\\d.]+$", "");
        if (DAILY.matcher(format).matches()) {
            return DAYS;
        }
        if (CLOCK.matcher(format).matches()) {
            return SECONDS;
        }
        if (!UNLABELLED.matcher(format).matches()) {
            table.warn("Column " + Text.brief(column) + " has the SAS format " + Text.brief(format)
                    + ", whose labels are not in the data file, so its values are read as plain numbers. If it is a"
                    + " category, list it in columns.categorical.");
        }
        return PLAIN;
    }

    /** The missing value with this tag: a capital letter, an underscore, or anything else for the plain dot. */
    static Cell missing(int tag) {
        return tag == '_' || (tag >= 'A' && tag <= 'Z')
                ? DeclaredMissing.of(Double.NaN, "." + (char) tag)
                : Cell.MISSING;
    }

    Cell cell(double number) {
        return this == PLAIN
                ? Cell.of(number)
                : Cell.date(Math.floor(this == DAYS ? number : number / 86_400) - DAYS_FROM_1960);
    }
}
