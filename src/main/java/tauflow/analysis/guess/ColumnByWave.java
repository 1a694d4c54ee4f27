package tauflow.analysis.guess;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tauflow.cohort.Cell;
import tauflow.cohort.Template;
import tauflow.cohort.Value;

/**
 * One column or template, a person at a time.
 *
 * @param people each person's values in time order; one value for a wide file's plain column
 */
record ColumnByWave(String name, List<List<Value>> people) {
    boolean named(String regex) {
        return name.replace(Template.WAVE, "").toLowerCase(Locale.ROOT).matches(regex);
    }

    Stream<Value> filled() {
        return people.stream().flatMap(List::stream).filter(value -> !value.missing());
    }

    /** Its different values in order, or just over this many of them. */
    List<Value> levels(int most) {
        Set<String> seen = new HashSet<>();
        return filled().filter(value -> seen.add(value.key()))
                .limit(most + 1L)
                .sorted(Comparator.<Value>comparingDouble(value -> value.cell().number())
                        .thenComparing(Value::key))
                .toList();
    }

    boolean varies() {
        return people.stream()
                .anyMatch(own -> own.stream()
                                .filter(value -> !value.missing())
                                .map(Value::key)
                                .distinct()
                                .count()
                        > 1);
    }

    boolean numeric() {
        return filled().allMatch(value -> value.cell().numeric());
    }

    boolean dates() {
        return filled().anyMatch(value -> value.cell().kind() == Cell.Kind.DATE);
    }

    boolean flag() {
        return filled().noneMatch(value -> Double.isNaN(value.flag()));
    }

    /** Whether it could serve as a covariate: it differs between people, and is a number or has few levels. */
    boolean covariate() {
        int levels = levels(20).size();
        return levels > 1
                && !dates()
                && (numeric()
                        || (levels <= 20
                                && filled().noneMatch(value -> value.cell().numeric())));
    }

    double shareAtBaseline(Predicate<Value> test) {
        return people.stream().filter(own -> test.test(own.get(0))).count() / (double) people.size();
    }
}
