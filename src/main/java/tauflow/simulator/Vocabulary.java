package tauflow.simulator;

import java.util.Map;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Column;
import tauflow.cohort.Filter;
import tauflow.cohort.Value;

/** What the words in a question's regimes mean in one cohort. */
@Internal
public interface Vocabulary {
    /** A code as a number: itself, or 1 for yes and 0 for no. NaN for any other. */
    static double number(String code) {
        Cell cell = Cell.parse(code);
        return cell.numeric() ? cell.number() : Value.of(cell, Map.of()).flag();
    }

    /** An exposure as it is written, as 0 or 1, an amount or the index of a level. */
    double value(String exposure);

    /** Whether one of a column's values meets a condition. */
    boolean matches(Filter condition, Column column, double value);
}
