package tauflow.cohort.coding;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Roles;
import tauflow.cohort.Value;

/** How one variable's values become numbers: as they are, as 0 and 1, or as the levels of a category. */
@Internal
public final class ValueCoding {
    public static final String MISSING_LEVEL = "(missing)";

    public enum Kind {
        NUMBER,
        YES_NO,
        CATEGORY,
        /** Mostly text, with numbers that may be codes from another scheme. Those are refused. */
        TEXT_WITH_STRAYS
    }

    private final Kind kind;
    private final Set<Value> distinct;
    private final Map<String, Integer> levelOfKey = new HashMap<>();
    private final List<String> labels = new ArrayList<>();

    private ValueCoding(Kind kind, Set<Value> distinct) {
        this.kind = kind;
        this.distinct = distinct;
        if (kind == Kind.CATEGORY) {
            listLevels();
        }
    }

    /** The coding of a baseline column or confounder, from the values that the cohort will use. */
    public static ValueCoding of(String name, List<Value> values, Roles roles) {
        Set<Value> distinct = distinct(values);
        if (roles.continuous().contains(name)) {
            return new ValueCoding(Kind.NUMBER, distinct);
        }
        boolean anyText = distinct.stream().anyMatch(value -> !value.cell().numeric());
        boolean respelled = distinct.stream().map(Value::key).distinct().count()
                > distinct.stream().map(Value::flag).distinct().count();
        boolean mixed =
                anyText && distinct.stream().anyMatch(value -> value.cell().numeric());
        if (anyText && allFlags(distinct) && (respelled || mixed)) {
            return new ValueCoding(Kind.YES_NO, distinct);
        }
        boolean named = distinct.stream()
                .allMatch(value -> value.cell().kind() == Cell.Kind.TEXT
                        || (!value.label().isEmpty()
                                && !Cell.parse(value.label()).numeric()));
        if (named || roles.categorical().contains(name)) {
            return new ValueCoding(Kind.CATEGORY, distinct);
        }
        boolean mostlyText = mixed && count(values, Cell.Kind.TEXT) > count(values, Cell.Kind.NUMBER);
        return new ValueCoding(mostlyText ? Kind.TEXT_WITH_STRAYS : Kind.NUMBER, distinct);
    }

    public static ValueCoding ofOutcome(List<Value> values) {
        Set<Value> distinct = distinct(values);
        long flags = values.stream()
                .filter(value -> !value.cell().numeric() && !Double.isNaN(value.flag()))
                .count();
        long filled = values.stream().filter(value -> !value.missing()).count();
        boolean labelledFlags = distinct.stream()
                .filter(value -> !value.label().isEmpty())
                .map(value -> Value.flag(value.words()))
                .distinct()
                .sorted()
                .toList()
                .equals(List.of(0.0, 1.0));
        return new ValueCoding(
                allFlags(distinct) || labelledFlags || 2 * flags > filled ? Kind.YES_NO : Kind.NUMBER, distinct);
    }

    public Kind kind() {
        return kind;
    }

    public Set<Value> distinct() {
        return distinct;
    }

    /** Empty unless the variable is a category. */
    public List<String> labels() {
        return labels;
    }

    public int levels() {
        return kind == Kind.YES_NO
                ? 2
                : (int) distinct.stream().map(Value::key).distinct().count();
    }

    public boolean discrete() {
        return kind != Kind.NUMBER || levels() <= 2;
    }

    /** The same variable as a category, so that "missing" can join its levels. */
    public ValueCoding asCategory() {
        if (kind != Kind.YES_NO) {
            return kind == Kind.NUMBER
                            && distinct.stream().allMatch(value -> value.cell().numeric())
                    ? new ValueCoding(Kind.CATEGORY, distinct)
                    : this;
        }
        ValueCoding named = new ValueCoding(Kind.YES_NO, distinct);
        named.labels.addAll(List.of("no", "yes"));
        return named;
    }

    /** The same variable as a number, whatever labels its values have. */
    public ValueCoding asNumber() {
        return new ValueCoding(Kind.NUMBER, distinct);
    }

    /** What a value that does not fit should have been. */
    public String expected() {
        return switch (kind) {
            case NUMBER -> "a number";
            case YES_NO -> "yes or no";
            case CATEGORY, TEXT_WITH_STRAYS -> "text, as most of the column is";
        };
    }

    /** NaN for a missing value, and for one that does not fit. */
    public double number(Value value) {
        if (value.missing()) {
            return Double.NaN;
        }
        return switch (kind) {
            case NUMBER -> value.cell().numeric() ? value.cell().number() : Double.NaN;
            case YES_NO -> value.flag();
            case TEXT_WITH_STRAYS -> value.cell().numeric() ? Double.NaN : 0;
            case CATEGORY -> requireNonNull(levelOfKey.get(value.key()));
        };
    }

    private void listLevels() {
        Comparator<Value> order = Comparator.<Value>comparingDouble(
                        value -> value.cell().number())
                .thenComparing(Value::key)
                .thenComparing(value -> value.cell().shown());
        Set<String> taken = new HashSet<>();
        for (Value value : distinct.stream().sorted(order).toList()) {
            if (levelOfKey.putIfAbsent(value.key(), labels.size()) == null) {
                String plain =
                        value.cell().numeric() ? value.key() : value.cell().shown();
                String label = value.label().isEmpty() ? plain : value.label();
                labels.add(taken.add(label) ? label : label + " (" + plain + ")");
            }
        }
    }

    private static Set<Value> distinct(List<Value> values) {
        Set<Value> distinct = Collections.newSetFromMap(new IdentityHashMap<>());
        distinct.addAll(values);
        distinct.remove(Value.MISSING);
        return distinct;
    }

    private static long count(List<Value> values, Cell.Kind kind) {
        return values.stream().filter(value -> value.cell().kind() == kind).count();
    }

    private static boolean allFlags(Set<Value> values) {
        return values.stream().noneMatch(value -> Double.isNaN(value.flag()));
    }
}
