package tauflow.cohort.layout;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.ValueLabels;

/** Identifies each row's person, by one column or by several together. */
@Internal
public final class PersonIds {
    private final List<Field> parts;
    private final List<List<String>> identities;

    /** @param labels a column's value labels, by which a site's name and its code are the same site */
    public PersonIds(List<Field> parts, Function<Field, Map<Double, String>> labels) {
        this.parts = parts;
        identities = parts.stream()
                .map(part -> parts.size() == 1
                        ? part.distinct().stream().map(Cell::identity).toList()
                        : joinable(part, labels.apply(part)))
                .toList();
    }

    /** The first of the columns that is blank in this row. */
    public Optional<Field> blank(int row) {
        return parts.stream().filter(part -> part.cell(row).missing()).findFirst();
    }

    /** The id, with a slash between its parts; empty if any is blank. */
    public String of(int row) {
        if (parts.size() == 1) {
            return part(0, row);
        }
        return blank(row).isPresent()
                ? ""
                : IntStream.range(0, parts.size()).mapToObj(i -> part(i, row)).collect(Collectors.joining("/"));
    }

    private String part(int i, int row) {
        return identities.get(i).get(parts.get(i).rows()[row]);
    }

    /** Escaped, so that a/b with c is not a with b/c. */
    private static List<String> joinable(Field part, Map<Double, String> labels) {
        return part.distinct().stream()
                .map(cell -> ValueLabels.coded(cell, labels).identity())
                .map(id -> id.replace("\\", "\\\\").replace("/", "\\/"))
                .toList();
    }
}
