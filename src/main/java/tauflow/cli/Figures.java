package tauflow.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.Locale;

/** Numbers for people and for JSON. */
final class Figures {
    private Figures() {}

    /** How many decimals show a number of this size to so many significant digits. */
    static int decimals(double size, int digits) {
        return size > 0 && Double.isFinite(size)
                ? Math.max(0, digits - 1 - (int) Math.floor(Math.log10(size)))
                : digits;
    }

    static String fixed(double value, int decimals) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + decimals + "f", value) : "NA";
    }

    /** JSON has no NaN, so a number that could not be computed is null. */
    static JsonNode json(double value) {
        return Double.isFinite(value)
                ? JsonNodeFactory.instance.numberNode(value)
                : JsonNodeFactory.instance.nullNode();
    }
}
