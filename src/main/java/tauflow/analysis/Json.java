package tauflow.analysis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Writes settings as JSON that is also YAML, and is the same text on every JDK. */
public final class Json {
    private Json() {}

    /** A string as a quoted scalar of JSON and YAML alike, with anything unprintable escaped. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' || c == '\\') {
                quoted.append('\\').append(c);
            } else if ((c >= ' ' && c <= '~') || Character.isLetterOrDigit(c)) {
                quoted.append(c);
            } else {
                quoted.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
            }
        }
        return quoted.append('"').toString();
    }

    /** An object from alternating names and values, in that order. */
    static Map<String, Object> object(Object... namesAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            object.put((String) namesAndValues[i], namesAndValues[i + 1]);
        }
        return object;
    }

    static String write(Object value) {
        return write(value, Json::quote);
    }

    /** As the user would write it in YAML, for messages and the manual. */
    static String show(Object value) {
        return write(value, text -> text);
    }

    private static String write(Object value, UnaryOperator<String> string) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> write(entry.getKey(), string) + ": " + write(entry.getValue(), string))
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(item -> write(item, string)).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Double number) {
            return shortest(number);
        }
        return value instanceof String text
                ? string.apply(text)
                : value == Yaml.Blank.BLANK ? "null" : value.toString();
    }

    private static String shortest(double number) {
        for (int digits = 15; ; digits++) {
            BigDecimal rounded =
                    new BigDecimal(number).round(new MathContext(digits)).stripTrailingZeros();
            if (rounded.doubleValue() == number) {
                return Math.abs(rounded.scale()) > 20 ? rounded.toString() : rounded.toPlainString();
            }
        }
    }
}
