package tauflow.input.table;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.Text;
import tauflow.cohort.ValueLabels;

/**
 * Values that a file declares missing but tells apart: SPSS's user-missing codes, and Stata's and SAS's .a to .z. One
 * may be the code for a death, so each is held as a stand-in until the labels are known, and is kept if the analysis
 * gives it a meaning.
 */
@Internal
public final class DeclaredMissing {
    private DeclaredMissing() {}

    /**
     * A missing cell that remembers its code.
     *
     * @param code its number, or the number that its label is filed under; NaN for neither
     */
    public static Cell of(double code, String written) {
        return new Cell(Cell.Kind.MISSING, code, written);
    }

    static boolean is(Cell cell) {
        return cell.missing() && !cell.equals(Cell.MISSING);
    }

    /** The column with each stand-in either missing or, where it or its label is listed, a value. */
    static Field resolve(Field field, Set<String> listed) {
        Map<Double, String> labels = new HashMap<>(field.labels());
        Field resolved = field.map(cell -> {
            if (!is(cell)) {
                return cell;
            }
            Cell value = cell.text().isEmpty() ? Cell.of(cell.number()) : Cell.text(cell.text());
            if (listed.contains(value.key())) {
                return value;
            }
            String label = field.labels().getOrDefault(cell.number(), "");
            if (!listed.contains(Text.fold(label)) && !listed.contains(ValueLabels.words(label))) {
                return Cell.MISSING;
            }
            if (value.numeric()) {
                return value;
            }
            // The number behind .d means nothing to a user, so its label stands for it.
            labels.remove(cell.number());
            return Cell.text(label);
        });
        return new Field(field.name(), resolved.distinct(), resolved.rows(), labels);
    }
}
