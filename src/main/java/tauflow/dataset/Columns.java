package tauflow.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.cohort.Text;
import tauflow.input.table.Request;

/**
 * A table's columns, in order of arrival. Only the batch that copied them changes them.
 *
 * @param labels value labels, by column
 * @param notation how the table's source writes its values
 */
record Columns(
        List<String> names,
        Map<String, Map<Double, String>> labels,
        Map<String, Set<Trait>> traits,
        Request.Notation notation) {
    static Columns none() {
        return new Columns(List.of(), Map.of(), Map.of(), Request.Notation.TYPED);
    }

    Columns copy(Request.Notation otherNotation) {
        Map<String, Set<Trait>> own = new TreeMap<>();
        traits.forEach((name, held) -> own.put(name, new TreeSet<>(held)));
        return new Columns(new ArrayList<>(names), new TreeMap<>(labels), own, otherNotation);
    }

    /** Whatever its case; negative if there is none. */
    int indexOf(String name) {
        String folded = Text.fold(name);
        return IntStream.range(0, names.size())
                .filter(i -> Text.fold(names.get(i)).equals(folded))
                .findFirst()
                .orElse(-1);
    }

    boolean has(String name, Trait trait) {
        return traits.getOrDefault(name, Set.of()).contains(trait);
    }

    /** What anyone who uses a column should know. */
    Stream<String> warnings(String name) {
        Stream.Builder<String> found = Stream.builder();
        if (has(name, Trait.HAS_DEFAULT) && !has(name, Trait.KEEPS_NULL)) {
            found.add(
                    "It has a default, and Kafka Connect sends the default in place of NULL unless its converter has replace.null.with.default=false.");
        }
        if (has(name, Trait.IN_UTC)) {
            found.add("Its days are those of UTC, which can differ from the local ones.");
        }
        if (has(name, Trait.BASE64)) {
            found.add(Cells.BASE64.text());
        }
        return found.build();
    }
}
