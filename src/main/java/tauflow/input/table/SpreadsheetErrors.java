package tauflow.input.table;

import java.util.Optional;
import java.util.regex.Pattern;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Text;

/** What a spreadsheet leaves in a cell that it could not work out. These survive into any format that it is saved in. */
@Internal
public final class SpreadsheetErrors {
    /** Stands for a formula that has no stored result. */
    public static final String NOT_CALCULATED = "#FORMULA!";

    /** #REF! and #NAME? in any language, a column too narrow to show, and LibreOffice's Err:502. */
    private static final Pattern ERROR = Pattern.compile(
            "#[\u00a1\u00bf]?\\p{Lu}[\\p{Lu}/0_.]{1,20}[!?]|#{3,}|Err:\\d{3}|#(NV|N/[BD]|I/T|\u041d/\u0414|GETTING_DATA)");

    private SpreadsheetErrors() {}

    /** The rest of a sentence that starts with the text, if it is such an error. */
    static Optional<String> problem(String text, String column) {
        if (text.equals(NOT_CALCULATED)) {
            return Optional.of(
                    "stands for a formula that was never calculated. Open the workbook in Excel and save it.");
        }
        return (text.startsWith("#") || text.startsWith("Err:"))
                        && ERROR.matcher(text).matches()
                        && !Cell.parse(text).missing()
                ? Optional.of("is a spreadsheet's error, not a value. Mend the cell, or if it means \"missing\", list"
                        + " it in quotes under missing." + Text.brief(column) + ".")
                : Optional.empty();
    }
}
