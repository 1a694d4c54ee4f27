package tauflow.cohort;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * Counts the people in each of the tables that were joined. The joined table names a person's tables in a column of its
 * own, so the counts stay right when its rows are stored, added to or erased.
 */
@Internal
public final class TableCounts {
    public static final String COLUMN = "{tables}";

    private TableCounts() {}

    public static Cell cell(Stream<String> tables) {
        return Cell.text(tables.collect(Collectors.joining("\n")));
    }

    /**
     * Null unless tables of different columns were joined.
     *
     * @param whose by row, the person's id
     */
    public static @Nullable List<Flow.TableCount> of(Table table, IntFunction<String> whose, int everyone) {
        Map<String, Set<String>> byTable = new LinkedHashMap<>();
        table.field(COLUMN)
                .ifPresent(column -> IntStream.range(0, table.rows())
                        .forEach(row -> column.cell(row)
                                .text()
                                .lines()
                                .forEach(name -> byTable.computeIfAbsent(name, absent -> new HashSet<>())
                                        .add(whose.apply(row)))));
        return byTable.isEmpty()
                ? null
                : byTable.entrySet().stream()
                        .map(held -> new Flow.TableCount(
                                held.getKey(),
                                held.getValue().size(),
                                everyone - held.getValue().size()))
                        .toList();
    }
}
