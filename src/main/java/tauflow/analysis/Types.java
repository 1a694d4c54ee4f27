package tauflow.analysis;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import tauflow.cohort.Roles;
import tauflow.cohort.Text;

/** The plain types of settings. YAML's scalars all arrive as text, so only the setting decides what one means. */
final class Types {
    static final Type<String> TEXT =
            new Type<>("text", Json.object("type", List.of("string", "number")), Types::text, text -> text);

    /** Text that is kept exactly, as a file system tells composed accents from decomposed ones. */
    static final Type<List<String>> PATHS =
            listOf(new Type<>("path", TEXT.schema(), Types::verbatim, path -> path), "path, or a list of paths");

    static final Type<String> COLUMN = new Type<>("column", TEXT.schema(), Types::text, text -> text);

    static final Type<String> CODE =
            new Type<>("value", Json.object("type", List.of("string", "number", "boolean")), Types::text, text -> text);

    static final Type<Double> NUMBER =
            new Type<>("number", Json.object("type", "number"), Types::number, number -> number);

    static final Type<Boolean> BOOLEAN =
            new Type<>("`true` or `false`", Json.object("type", "boolean"), Types::bool, value -> value);

    static final Type<List<String>> COLUMNS = listOf(COLUMN, "list of columns");

    /** A single column is written without brackets, as the settings that earlier releases stored have it. */
    static final Type<List<String>> IDS = new Type<List<String>>(
                    "column, or a list of columns",
                    COLUMNS.schema(),
                    COLUMNS.reader(),
                    ids -> ids.size() == 1 ? ids.get(0) : ids)
            .where(ids -> !ids.isEmpty(), "must name a column")
            .where(ids -> ids.size() == 1 || !ids.contains(Roles.ROW), "takes " + Roles.ROW + " only by itself");

    static final Type<List<String>> CODES = listOf(CODE, "list of values");

    private static final Type<String> DURATION_TEXT =
            matching("[0-9]{1,5}[smhd]", "a time such as `30s`, `10m`, `6h` or `1d`");
    static final Type<Duration> DURATION = new Type<>(
            DURATION_TEXT.words(),
            DURATION_TEXT.schema(),
            yaml -> Duration.parse((DURATION_TEXT.read(yaml).endsWith("d") ? "P" : "PT") + DURATION_TEXT.read(yaml)),
            Types::inLargestUnit);

    private Types() {}

    private static String inLargestUnit(Duration time) {
        long seconds = time.toSeconds();
        if (seconds % 3600 == 0) {
            return time.toHours() % 24 == 0 ? time.toDays() + "d" : time.toHours() + "h";
        }
        return seconds % 60 == 0 ? time.toMinutes() + "m" : seconds + "s";
    }

    static Type<Long> wholeLong(long min, long max, String words) {
        return new Type<>(
                words,
                Json.object("type", "integer", "minimum", min, "maximum", max),
                yaml -> {
                    BigDecimal number = decimal(yaml);
                    if (number.compareTo(BigDecimal.valueOf(min)) < 0
                            || number.compareTo(BigDecimal.valueOf(max)) > 0) {
                        throw new InvalidValue(String.format(Locale.ROOT, "must be from %,d to %,d", min, max));
                    }
                    if (number.stripTrailingZeros().scale() > 0) {
                        throw new InvalidValue("must be a whole number");
                    }
                    return number.longValue();
                },
                number -> number);
    }

    static Type<Integer> whole(int min, int max) {
        Type<Long> wide = wholeLong(min, max, String.format(Locale.ROOT, "%,d to %,d", min, max));
        return new Type<>(wide.words(), wide.schema(), yaml -> wide.read(yaml).intValue(), number -> number);
    }

    /** A whole number, or empty for {@code auto}. */
    static Type<OptionalInt> wholeOrAuto(int min, int max) {
        Type<Integer> whole = whole(min, max);
        return new Type<>(
                whole.words() + ", or `auto`",
                anyOf(whole.schema(), Json.object("enum", List.of("auto"))),
                yaml -> text(yaml).equalsIgnoreCase("auto") ? OptionalInt.empty() : OptionalInt.of(whole.read(yaml)),
                number -> number.isPresent() ? (Object) number.getAsInt() : "auto");
    }

    /** A whole number, or a word that stands for one beyond the range. */
    static Type<Integer> wholeOr(String word, int meaning, int min, int max) {
        Type<Integer> whole = whole(min, max);
        return new Type<>(
                whole.words() + ", or `" + word + "`",
                anyOf(whole.schema(), Json.object("enum", List.of(word))),
                yaml -> text(yaml).equalsIgnoreCase(word) ? meaning : whole.read(yaml),
                number -> number == meaning ? word : (Object) number);
    }

    static Type<Double> above(int bound) {
        return new Type<Double>(
                        "number above " + bound,
                        Json.object("type", "number", "exclusiveMinimum", bound),
                        Types::number,
                        number -> number)
                .where(number -> number > bound, "must be above " + bound);
    }

    static Type<String> matching(String regex, String words) {
        return new Type<String>(
                        words, Json.object("type", "string", "pattern", "^" + regex + "$"), Types::text, text -> text)
                .where(text -> text.matches(regex), "must be " + words);
    }

    static <E extends Enum<E>> Type<E> choice(Class<E> choices) {
        Map<String, E> byName = new LinkedHashMap<>();
        Arrays.stream(choices.getEnumConstants()).forEach(choice -> byName.put(name(choice), choice));
        return new Type<>(
                "`" + String.join("`, `", byName.keySet()) + "`",
                Json.object("enum", List.copyOf(byName.keySet())),
                yaml -> {
                    String name = text(yaml).toLowerCase(Locale.ROOT);
                    InvalidValue.requireKnown("a choice", name, byName.keySet());
                    return requireNonNull(byName.get(name));
                },
                Types::name);
    }

    /** A list; a single item may stand without brackets. */
    static <T> Type<List<T>> listOf(Type<T> item, String words) {
        return new Type<>(
                words,
                anyOf(item.schema(), Json.object("type", "array", "items", item.schema())),
                yaml -> items(yaml).stream().map(item::read).toList(),
                list -> list.stream().map(item::write).toList());
    }

    /** A value for each of some columns. */
    static <T> Type<Map<String, T>> byColumn(Type<T> value, String words) {
        return new Type<>(
                words,
                Json.object("type", "object", "additionalProperties", value.schema()),
                yaml -> {
                    Map<String, T> values = new TreeMap<>();
                    entries(yaml, words).forEach((column, given) -> values.put(column, value.read(given)));
                    return values;
                },
                values -> {
                    Map<String, Object> written = new LinkedHashMap<>();
                    values.forEach((column, given) -> written.put(column, value.write(given)));
                    return written;
                });
    }

    static Map<String, Object> anyOf(Object... schemas) {
        return Json.object("anyOf", List.of(schemas));
    }

    static Map<String, Object> closedObject(Map<String, Object> properties) {
        return Json.object("type", "object", "properties", properties, "additionalProperties", false);
    }

    static List<?> items(Object yaml) {
        return yaml instanceof List<?> list ? list : List.of(yaml);
    }

    static Map<String, Object> entries(Object yaml, String expected) {
        if (!(yaml instanceof Map<?, ?> map)) {
            throw new InvalidValue("must be " + expected);
        }
        Map<String, Object> entries = new LinkedHashMap<>();
        map.forEach((key, value) -> entries.put(key.toString(), value));
        return entries;
    }

    static boolean ascending(List<Double> numbers) {
        return IntStream.range(1, numbers.size()).allMatch(i -> numbers.get(i - 1) < numbers.get(i));
    }

    static String name(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT);
    }

    private static String text(Object yaml) {
        return Text.clean(verbatim(yaml));
    }

    private static String verbatim(Object yaml) {
        if (!(yaml instanceof String text)) {
            throw new InvalidValue(yaml == Yaml.Blank.BLANK ? "has an empty item" : "must be a single value");
        }
        if (Text.clean(text).isEmpty()) {
            throw new InvalidValue("must not be empty");
        }
        return text;
    }

    private static BigDecimal decimal(Object yaml) {
        String text = text(yaml).replace("_", "").replace('\u2212', '-');
        if (text.length() > 400 || !text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?")) {
            throw new InvalidValue(Text.quote(text(yaml)) + " is not a number"
                    + (text.contains(",") ? "; write it with a decimal point and no thousands separator" : ""));
        }
        return new BigDecimal(text);
    }

    private static double number(Object yaml) {
        double number = decimal(yaml).doubleValue();
        if (Math.abs(number) > 1e100) {
            throw new InvalidValue("is too large; it must be within 1e100 of zero");
        }
        return number + 0.0;
    }

    private static boolean bool(Object yaml) {
        return switch (text(yaml).toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new InvalidValue("must be true or false");
        };
    }
}
