package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.cohort.Cell;
import tauflow.cohort.Limits;
import tauflow.cohort.Template;
import tauflow.cohort.Value;

/** One column or template, a person at a time. */
final class ColumnByWave {
    private static final int MOST_CATEGORIES = 20;

    private final String name;
    private final String words;
    private final List<List<Value>> people;
    private final List<Value> levels;
    private final boolean varies;

    /** @param people each person's values in time order; one value for a wide file's plain column */
    ColumnByWave(String name, List<List<Value>> people) {
        this.name = name;
        this.people = people;
        words = Hint.words(name);
        Set<String> seen = new HashSet<>();
        levels = filled().filter(value -> seen.add(value.key()))
                .limit(Limits.LEVELS + 1L)
                .sorted(Comparator.<Value>comparingDouble(value -> value.cell().number())
                        .thenComparing(Value::key))
                .toList();
        varies = IntStream.range(0, people.size())
                .anyMatch(person -> course(person).stream()
                        .anyMatch(value -> !value.key().equals(first(person).key())));
    }

    String name() {
        return name;
    }

    String words() {
        return words;
    }

    List<List<Value>> people() {
        return people;
    }

    boolean hints(Hint... any) {
        return Arrays.stream(any).anyMatch(hint -> hint.inWords(words));
    }

    Stream<Value> filled() {
        return people.stream().flatMap(List::stream).filter(value -> !value.missing());
    }

    /** Its different values in order, up to just over the most that a category may have. */
    List<Value> levels() {
        return levels;
    }

    boolean varies() {
        return varies;
    }

    /** Whether it is a measurement by wave, which includes one that is recorded only after the first row. */
    boolean byWave() {
        return varies || Template.is(name) || (!levels.isEmpty() && shareAtBaseline(Value::missing) == 1);
    }

    boolean numeric() {
        return filled().allMatch(value -> value.cell().numeric());
    }

    boolean dates() {
        return levels.stream().anyMatch(value -> value.cell().kind() == Cell.Kind.DATE);
    }

    boolean flag() {
        return !levels.isEmpty() && levels.stream().noneMatch(value -> Double.isNaN(value.flag()));
    }

    /** Whether it is a number with too many values for them to be codes. */
    boolean measurement() {
        return levels.size() > 5
                && numeric()
                && levels.stream().anyMatch(value -> value.label().isEmpty());
    }

    /** Whether it could serve as a covariate: it differs between people, and is a number or has few levels. */
    boolean covariate() {
        return levels.size() > 1
                && !dates()
                && (numeric()
                        || flag()
                        || (levels.size() <= MOST_CATEGORIES
                                && levels.stream()
                                        .noneMatch(value -> value.cell().numeric())));
    }

    /** A person's values without the blanks. */
    List<Value> course(int person) {
        return people.get(person).stream().filter(value -> !value.missing()).toList();
    }

    /** A person's first value that is not blank, if they have one. */
    Value first(int person) {
        for (Value value : people.get(person)) {
            if (!value.missing()) {
                return value;
            }
        }
        return Value.MISSING;
    }

    Value last(int person) {
        List<Value> course = course(person);
        return course.isEmpty() ? Value.MISSING : course.get(course.size() - 1);
    }

    /** Each person's last number or date; NaN for those with none. */
    double[] lastNumbers() {
        return everyone().mapToDouble(person -> last(person).cell().number()).toArray();
    }

    IntStream everyone() {
        return IntStream.range(0, people.size());
    }

    double share(IntPredicate test) {
        return everyone().filter(test).count() / (double) people.size();
    }

    double shareAtBaseline(Predicate<Value> test) {
        return share(person -> test.test(people.get(person).get(0)));
    }

    /** The same column with only each person's first row. */
    ColumnByWave atBaseline() {
        return new ColumnByWave(
                name, people.stream().map(own -> own.subList(0, 1)).toList());
    }

    /** Columns of a wide file, as the waves of one. */
    static ColumnByWave across(String name, List<ColumnByWave> waves) {
        List<List<Value>> people = new ArrayList<>();
        waves.get(0)
                .everyone()
                .forEach(person -> people.add(
                        waves.stream().map(wave -> wave.first(person)).toList()));
        return new ColumnByWave(name, people);
    }
}
