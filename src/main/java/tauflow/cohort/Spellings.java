package tauflow.cohort;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tauflow.api.Internal;

/** The texts of one variable that differ only in punctuation, such as "female" and "female.", and so are one level. */
@Internal
public final class Spellings {
    private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");
    private static final Pattern AROUND = Pattern.compile("^[\"'`‘’“”„«» ]+|[\"'`‘’“”«».,;:!。 ]+$");
    private static final Pattern DASH = Pattern.compile("[\\p{Pd}−]");
    // A sign or a decimal point changes the meaning, so only what stands between letters goes.
    private static final Pattern BETWEEN_LETTERS = Pattern.compile("(?<=\\p{L})[-_ .,'’]+(?=\\p{L})");
    private static final Pattern SPACE_BY_SYMBOL = Pattern.compile("(?<!\\d)[ _]+|[ _]+(?!\\d)");
    private static final int LONGEST = 200;

    /** By the key of each text that has another spelling, all of them, plainest first. */
    private final Map<String, List<Cell>> variants = new HashMap<>();

    public Spellings(List<Field> fields) {
        Map<String, List<Cell>> groups = fields.stream()
                .flatMap(field -> field.distinct().stream())
                .filter(cell -> cell.kind() == Cell.Kind.TEXT && cell.text().length() <= LONGEST)
                .collect(Collectors.groupingBy(cell -> bare(cell.key())));
        groups.forEach((bare, cells) -> {
            if (!bare.isEmpty() && cells.stream().map(Cell::key).distinct().count() > 1) {
                List<Cell> ordered = cells.stream()
                        .sorted(Comparator.<Cell>comparingInt(cell -> cell.key().length())
                                .thenComparing(Cell::text))
                        .toList();
                cells.forEach(cell -> variants.put(cell.key(), ordered));
            }
        });
    }

    public boolean any() {
        return !variants.isEmpty();
    }

    /** The value in its plainest spelling, which a code matches by any of them. */
    public Value merged(Value value) {
        List<Cell> cells = variants.get(value.key());
        if (cells == null) {
            return value;
        }
        Value plain = Value.of(cells.get(0), Map.of());
        Set<String> names = cells.stream().map(Cell::key).collect(Collectors.toUnmodifiableSet());
        return new Value(plain.cell(), plain.key(), "", names, plain.flag());
    }

    /** Listing "unknown" covers "unknown." too, but listing a mistyped "female." leaves "female" alone. */
    public boolean listed(Value value, Set<String> codes) {
        return value.in(codes)
                || variants.getOrDefault(value.key(), List.of()).stream()
                        .map(Cell::key)
                        .anyMatch(key -> key.length() <= value.key().length() && codes.contains(key));
    }

    private static String bare(String key) {
        String text = AROUND.matcher(INVISIBLE.matcher(key).replaceAll("")).replaceAll("");
        text = DASH.matcher(text).replaceAll("-");
        // A-B and AB may be two arms, or two genotypes.
        text = text.length() <= 3
                ? text.replaceAll("(?<=\\p{L})\\.(?=\\p{L})", "")
                : BETWEEN_LETTERS.matcher(text).replaceAll("");
        return SPACE_BY_SYMBOL.matcher(text).replaceAll("");
    }
}
