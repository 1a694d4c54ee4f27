package tauflow.dataset;

import java.util.List;
import java.util.StringJoiner;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Text;
import tauflow.input.table.TableBuilder;

/** Stand-ins for values that a dataset cannot hold. They matter only in a column that an analysis uses. */
@Internal
public final class Cells {
    public static final Cell UNAVAILABLE = unusable(
            "Debezium left out an unchanged large value. Set the table's REPLICA IDENTITY to FULL, and update the row.");
    public static final Cell NESTED =
            unusable("A value is a list, an object or bytes, and not a number, text or date.");
    public static final Cell BASE64 = unusable(
            "It seems to hold decimals in base64, whose scale is lost without a schema. Set decimal.handling.mode=string on the connector, and take a new snapshot.");
    static final Cell TOO_LONG =
            unusable("A value is longer than the limit of " + TableBuilder.LONGEST_CELL + " characters.");

    private Cells() {}

    /** No reader gives text a number. */
    private static Cell unusable(String reason) {
        return new Cell(Cell.Kind.TEXT, Double.POSITIVE_INFINITY, reason);
    }

    /** If so, its text is the reason. */
    static boolean isUnusable(Cell cell) {
        return cell.number() == Double.POSITIVE_INFINITY && cell.kind() == Cell.Kind.TEXT;
    }

    /** An id or a key, the same however its source spells it; empty if any part is blank. */
    static String identity(List<Cell> parts) {
        StringJoiner joined = new StringJoiner("/");
        for (Cell part : parts) {
            Cell read = part.kind() == Cell.Kind.TEXT ? Cell.parse(part.text()) : part;
            String text = read.missing() ? Text.clean(part.text()) : read.identity();
            if (part.missing() || text.isEmpty() || isUnusable(part) || text.length() > TableBuilder.LONGEST_CELL) {
                return "";
            }
            joined.add(parts.size() == 1 ? text : text.replace("\\", "\\\\").replace("/", "\\/"));
        }
        return joined.toString();
    }
}
