package tauflow.cohort.coding;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Limits;
import tauflow.cohort.Numbers;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.PersonRows;

/** Warns of values that are legal but probably not what the analyst means. Nothing is changed on a guess. */
@Internal
public final class SuspectValues {
    private static final Pattern NON_ANSWER = Pattern.compile(
            "(missing|refus(ed|al)|unknown|not known|(don.?t|do not) know|dk|no answer|not (applicable|asked|available)|na|nan|null|n/a|n\\.a)[.,;]?|[?-]+");

    private final ColumnReader reader;
    private final String label;
    private final List<PersonRows> people;
    private final Set<String> declaredReal;

    /** @param people those whose values are given: each one's at wave 0, then at wave 1, and so on */
    public SuspectValues(ColumnReader reader, CohortRules rules, List<PersonRows> people) {
        this.reader = reader;
        this.people = people;
        label = Text.brief(rules.columns().label(reader.name()));
        declaredReal = Value.keys(rules.file().notMissing().getOrDefault(reader.name(), List.of()));
    }

    public List<String> in(List<Value> values, ValueCoding coding) {
        List<String> warnings = new ArrayList<>(missingCodes(values));
        String column = "Column " + label;
        Set<Value> distinct = coding.distinct();
        if (coding.kind() == ValueCoding.Kind.CATEGORY) {
            long spellings = distinct.stream()
                    .map(value ->
                            value.cell().numeric() ? value.key() : value.cell().shown())
                    .distinct()
                    .count();
            if (spellings > coding.levels()) {
                warnings.add(column + " has levels that differ only in case or spacing. They are taken as the same.");
            }
            if (hasMisspelling(values)) {
                warnings.add(column + " has a level that only one or two cells hold, or a rare one spelled almost like"
                        + " another. Each spelling is a level of its own: check it for typing errors.");
            }
            if (!hasMisspelling(values) && hasLookalikes(distinct)) {
                warnings.add(
                        column + " has levels that are spelled almost alike, or one that is another's initial."
                                + " Each spelling is a level of its own: if they mean the same, make them the same in the file.");
            }
            if (coding.levels() > 20) {
                warnings.add(column + " is taken as a category with " + coding.levels()
                        + " levels. If it holds measurements, list it in columns.continuous.");
            }
        } else if (coding.kind() == ValueCoding.Kind.NUMBER && !coding.discrete()) {
            long labelled = distinct.stream()
                    .filter(value -> !value.label().isEmpty())
                    .map(Value::key)
                    .distinct()
                    .count();
            if (labelled > 0 && labelled < coding.levels()) {
                warnings.add(column + " has value labels for only " + labelled + " of its " + coding.levels()
                        + " values, and is taken as a number. If it is a category, list it in columns.categorical.");
            }
        }
        return warnings;
    }

    /** For an exposure in which every value that is not listed counts as unexposed. */
    public List<String> inExposure(List<Value> values, List<String> exposedCodes) {
        Set<String> exposed = Value.keys(exposedCodes);
        List<Value> others = values.stream()
                .map(value -> value.in(exposed) ? Value.MISSING : value)
                .toList();
        List<String> warnings = new ArrayList<>(missingCodes(others));
        boolean nearMiss = others.stream()
                .filter(value -> value.cell().kind() == Cell.Kind.TEXT)
                .map(Value::key)
                .distinct()
                .sorted()
                .limit(Limits.LEVELS)
                .anyMatch(key -> exposed.stream()
                        .sorted()
                        .limit(Limits.LEVELS)
                        .anyMatch(code -> code.length() > 3 && Text.distance(key, code) <= 2));
        if (nearMiss) {
            warnings.add("Column " + label + " has a value spelled almost like one in codes.exposed, and it"
                    + " counts as unexposed. To have unlisted values refused, set codes.unexposed.");
        }
        return warnings;
    }

    private static boolean hasMisspelling(List<Value> values) {
        Map<String, Long> counts = values.stream()
                .filter(value -> value.cell().kind() == Cell.Kind.TEXT)
                .collect(Collectors.groupingBy(Value::key, Collectors.counting()));
        return counts.entrySet().stream()
                .anyMatch(rare -> counts.entrySet().stream()
                        .anyMatch(usual -> usual.getValue() > 3 * rare.getValue()
                                && (rare.getValue() <= 2
                                        || (usual.getKey().length() > 3
                                                && Text.distance(rare.getKey(), usual.getKey()) == 1))));
    }

    /** However common each is, as when two sites or two years typed a level in two ways. */
    private static boolean hasLookalikes(Set<Value> distinct) {
        List<String> levels = distinct.stream()
                .filter(value -> value.cell().kind() == Cell.Kind.TEXT)
                .map(Value::key)
                .distinct()
                .sorted()
                .limit(Limits.LEVELS)
                .toList();
        return levels.stream()
                .anyMatch(one -> levels.stream().anyMatch(other -> !one.equals(other) && lookAlike(one, other)));
    }

    /** A letter or a numeral that stands alone tells levels apart on purpose, as in "stage II" and "stage III". */
    private static boolean lookAlike(String one, String other) {
        if (unmarked(one).equals(unmarked(other))) {
            return true;
        }
        List<String> own = new ArrayList<>(List.of(one.split(" ", -1)));
        List<String> theirs = new ArrayList<>(List.of(other.split(" ", -1)));
        own.removeAll(List.of(other.split(" ", -1)));
        theirs.removeAll(List.of(one.split(" ", -1)));
        boolean oneWord = own.size() == 1 && theirs.size() == 1 && own.get(0).matches("\\p{L}{5,}");
        return (oneWord && theirs.get(0).matches("\\p{L}+") && Text.distance(own.get(0), theirs.get(0)) == 1)
                || (one.matches("\\p{L}") && other.matches("\\p{L}{4,}") && other.startsWith(one));
    }

    private static String unmarked(String key) {
        return Normalizer.normalize(key, Normalizer.Form.NFD).replaceAll("[\\p{M}?*#()]", "");
    }

    private List<String> missingCodes(List<Value> values) {
        List<String> warnings = new ArrayList<>();
        long rareCells = 0;
        for (String code : suspects(values)) {
            int[] uses = new int[people.size()];
            Value value = Value.MISSING;
            for (int i = 0; i < values.size(); i++) {
                if (values.get(i).key().equals(code)) {
                    uses[i % uses.length]++;
                    value = values.get(i);
                }
            }
            int[] holders = IntStream.range(0, uses.length)
                    .filter(person -> uses[person] > 0)
                    .toArray();
            // One cell may serve several waves, as a single assignment's or a spell's does.
            long cells = Arrays.stream(holders)
                    .mapToLong(person -> Math.min(uses[person], reader.cellsHolding(people.get(person), code)))
                    .sum();
            if (value.in(declaredReal)) {
                continue;
            }
            if (holders.length >= Limits.PUBLIC_COUNT) {
                warnings.add(usedAsReal(
                        Text.brief(value.cell().numeric() ? code : value.cell().shown()), cells));
            } else {
                rareCells += cells;
            }
        }
        if (rareCells > 0) {
            warnings.add(usedAsReal("a value like -9, 999 or \"refused\"", rareCells));
        }
        return warnings;
    }

    private String usedAsReal(String value, long cells) {
        return "Column " + label + " holds " + value + " in " + Text.count(cells, "cell", "cells")
                + ", and it is used as a real value. If it means \"missing\", list it under missing."
                + Text.brief(reader.name()) + ".";
    }

    /** The keys of the values that look like codes for a missing one. */
    private static Set<String> suspects(List<Value> values) {
        NavigableMap<Double, Integer> numbers = new TreeMap<>();
        Set<String> suspects = new TreeSet<>();
        IdentityHashMap<Value, Integer> counts = new IdentityHashMap<>();
        values.forEach(value -> counts.merge(value, 1, Integer::sum));
        counts.forEach((value, count) -> {
            if ((!value.cell().numeric() || !value.label().isEmpty())
                    && NON_ANSWER.matcher(value.words()).matches()) {
                suspects.add(value.key());
            } else if (value.cell().numeric()) {
                numbers.merge(value.cell().number(), count, Integer::sum);
            }
        });
        OutlyingCodes.in(numbers).forEach(code -> suspects.add(Numbers.plain(code)));
        return suspects;
    }
}
