package tauflow.draft;

import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.every;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.Limits;
import tauflow.cohort.Spellings;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.draft.Question.Option;

/**
 * One column or template, a person after another and each in time order. All the series of a layout number their people
 * and their rows alike.
 */
final class Series {
    private static final int MOST_CODES = 12;

    private final String name;
    private final String words;
    /** Each person's first row, and then the number of rows. */
    private final int[] starts;

    private final Value[] values;
    private final List<Value> levels;
    private final boolean varies;

    private Series(String name, int[] starts, IntFunction<Value> row) {
        this.name = name;
        this.starts = starts;
        words = Hint.words(name);
        values = rows().mapToObj(row).toArray(Value[]::new);
        Set<String> seen = new HashSet<>();
        levels = Arrays.stream(values)
                .filter(value -> !value.missing() && seen.add(value.key()))
                .limit(Limits.LEVELS + 1L)
                .sorted(Comparator.<Value>comparingDouble(Series::number).thenComparing(Value::key))
                .toList();
        varies = rows().anyMatch(
                        at -> !opens(at) && !blank(at) && !is(first(owner(at))).test(at));
    }

    /** @param people each one's rows in the table */
    static Series of(Field field, List<int[]> people) {
        Spellings spellings = new Spellings(List.of(field));
        Map<Cell, Value> read = new HashMap<>();
        Function<Cell, Value> reader = cell -> spellings.merged(Value.of(cell, field.labels()));
        int[] rows = people.stream().flatMapToInt(Arrays::stream).toArray();
        int[] starts = new int[people.size() + 1];
        Arrays.setAll(starts, k -> k == 0 ? 0 : starts[k - 1] + people.get(k - 1).length);
        return new Series(field.name(), starts, row -> read.computeIfAbsent(field.cell(rows[row]), reader));
    }

    /** Of a table with a row a person, these columns as each one's waves. Null is a wave that was not measured. */
    Series across(String name, List<? extends @Nullable Series> waves) {
        int[] longer = Arrays.stream(starts).map(start -> start * waves.size()).toArray();
        return new Series(name, longer, row -> {
            Series column = waves.get(row % waves.size());
            return column == null ? Value.MISSING : column.at(row / waves.size());
        });
    }

    /** With other values in the same rows. */
    Series with(IntFunction<Value> row) {
        return new Series(name, starts, row);
    }

    String name() {
        return name;
    }

    /** Its name for a sentence. */
    @Override
    public String toString() {
        return Text.brief(name);
    }

    boolean named(Hint... hints) {
        return Arrays.stream(hints).anyMatch(hint -> hint.inWords(words));
    }

    /** Its different values in order, up to just over the most that a category may have. */
    List<Value> levels() {
        return levels;
    }

    /** Whether it changes within anyone. */
    boolean varies() {
        return varies;
    }

    boolean dates() {
        return !levels.isEmpty() && every(levels, value -> value.cell().kind() == Cell.Kind.DATE);
    }

    boolean numeric() {
        return !levels.isEmpty() && every(levels, value -> value.cell().numeric());
    }

    boolean flag() {
        return levels.size() > 1 && every(levels, value -> !Double.isNaN(value.flag()));
    }

    /** Whether it has few enough values for them to be codes. */
    boolean coded() {
        return levels.size() > 1 && levels.size() <= MOST_CODES && !dates();
    }

    /** Whether it is a number with too many values for them all to be codes. */
    boolean measurement() {
        return levels.size() > 5
                && numeric()
                && any(levels, value -> value.label().isEmpty());
    }

    IntStream rows() {
        return IntStream.range(0, starts[starts.length - 1]);
    }

    IntStream rows(int person) {
        return IntStream.range(starts[person], starts[person + 1]);
    }

    int owner(int row) {
        int found = Arrays.binarySearch(starts, row);
        return found >= 0 ? found : -found - 2;
    }

    /** A row's place among its person's, from 0. */
    int place(int row) {
        return row - starts[owner(row)];
    }

    boolean opens(int row) {
        return Arrays.binarySearch(starts, row) >= 0;
    }

    Value at(int row) {
        return values[row];
    }

    boolean blank(int row) {
        return values[row].missing();
    }

    double number(int row) {
        return number(values[row]);
    }

    static double number(Value value) {
        return value.cell().number();
    }

    /** The change since the person's row before; NaN in their first. */
    double step(int row) {
        return opens(row) ? Double.NaN : number(row) - number(row - 1);
    }

    /** The change since the person's first row. */
    double elapsed(int row) {
        return number(row) - number(row - place(row));
    }

    /** The rows that hold a value. */
    IntPredicate is(Value level) {
        return row -> values[row].key().equals(level.key());
    }

    IntPredicate in(List<String> codes) {
        Set<String> keys = Value.keys(codes);
        return row -> values[row].in(keys);
    }

    /** The people who have any of some rows. */
    IntPredicate ever(IntPredicate row) {
        return person -> rows(person).anyMatch(row);
    }

    /** The value in a person's first row, blank or not. */
    Value opening(int person) {
        return values[starts[person]];
    }

    Value closing(int person) {
        return values[starts[person + 1] - 1];
    }

    /** A person's first value that is not blank. */
    Value first(int person) {
        return filled(starts[person], starts[person + 1], 1);
    }

    Value last(int person) {
        return filled(starts[person + 1] - 1, starts[person] - 1, -1);
    }

    private Value filled(int from, int until, int step) {
        int row = from;
        while (row != until && blank(row)) {
            row += step;
        }
        return row == until ? Value.MISSING : values[row];
    }

    double start(int person) {
        return number(opening(person));
    }

    /** A person's last number or date; NaN if they have none. */
    double end(int person) {
        return number(last(person));
    }

    /** The people whose first value is this one. */
    IntPredicate startsAt(Value level) {
        return person -> first(person).key().equals(level.key());
    }

    /** The share of people who have no value. */
    double absent() {
        return share(person -> first(person).missing());
    }

    /** The share of people whose first row is blank. */
    double blankAtFirst() {
        return share(person -> opening(person).missing());
    }

    IntStream everyone() {
        return IntStream.range(0, starts.length - 1);
    }

    int count(IntPredicate person) {
        return (int) everyone().filter(person).count();
    }

    double share(IntPredicate person) {
        return share(anyone -> true, person);
    }

    /** The share of some people who pass a test; NaN if there are none, which passes no comparison. */
    double share(IntPredicate among, IntPredicate person) {
        return count(among.and(person)) / (double) count(among);
    }

    int countRows(IntPredicate row) {
        return (int) rows().filter(row).count();
    }

    double shareOfRows(IntPredicate among, IntPredicate row) {
        return countRows(among.and(row)) / (double) countRows(among);
    }

    double[] each(IntToDoubleFunction person) {
        return everyone().mapToDouble(person).toArray();
    }

    double[] eachRow(IntToDoubleFunction row) {
        return rows().mapToDouble(row).toArray();
    }

    double[] numbers() {
        return eachRow(this::number);
    }

    int holders(Value level) {
        return count(ever(is(level)));
    }

    /** A value as an analysis file writes it. */
    static String code(Value value) {
        return value.cell().numeric() ? value.key() : value.cell().shown();
    }

    List<String> codes(Predicate<Value> level) {
        return map(where(levels, level), Series::code);
    }

    /** The levels as choices. A text that few people hold could point to one of them, and is left out. */
    List<Option> options(String prefix) {
        List<Option> options = new ArrayList<>();
        for (Value level : levels) {
            boolean few = holders(level) < Limits.PUBLIC_COUNT;
            String label = level.label().isEmpty() ? "" : Text.brief(level.label()) + "; ";
            String note = label + (few ? "a few people" : Text.people(holders(level)));
            if (!few || level.cell().numeric() || !Double.isNaN(level.flag())) {
                options.add(new Option(prefix + code(level), note));
            }
        }
        return options;
    }
}
