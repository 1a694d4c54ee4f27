package tauflow.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/** A dataset's tables in memory, made by applying its segments in order. It is for one thread at a time. */
@Internal
public final class DatasetRows {
    private final Map<String, KeyedRows> rows = new TreeMap<>();
    private final Map<String, Columns> columns = new HashMap<>();

    public void apply(byte[] segment) {
        for (Block block : Block.decode(segment)) {
            if (block.clears()) {
                rows.remove(block.table());
            }
            columns.put(block.table(), block.columns());
            block.rows().forEach(rows(block.table())::put);
        }
    }

    KeyedRows rows(String table) {
        return rows.computeIfAbsent(table, absent -> new KeyedRows());
    }

    Columns columns(String table) {
        return columns.getOrDefault(table, Columns.none());
    }

    public int count(String table) {
        return rows(table).liveCount();
    }

    /** About how much memory it takes. */
    public long bytes() {
        return rows.values().stream().mapToLong(KeyedRows::bytes).sum();
    }

    /** A table as it is, with nothing of its past, and without the people whom a test picks. */
    public List<Segment> rewritten(DatasetDefinition definition, String table, @Nullable Predicate<String> leftOut) {
        Function<byte[], String> whose = whose(definition, columns(table));
        Stream<byte[]> kept = rows(table).live();
        return Block.segments(
                table,
                true,
                columns(table),
                leftOut == null ? kept : kept.filter(row -> !leftOut.test(whose.apply(row))));
    }

    /**
     * An undo's segment with no trace of some people. Its deletions name rows by their keys, so those of the people's rows go too.
     */
    public Segment without(DatasetDefinition definition, byte[] undo, Predicate<String> leftOut) {
        return Block.decode(undo).stream()
                .map(block -> {
                    Function<byte[], String> before = whose(definition, block.columns());
                    Function<byte[], String> now = whose(definition, columns(block.table()));
                    List<byte[]> kept = new ArrayList<>();
                    for (byte[] row : block.rows()) {
                        byte[] current = rows(block.table()).findLive(row);
                        if (!RowBytes.deleted(row) && !leftOut.test(before.apply(row))) {
                            kept.add(row);
                        } else if (current != null && !leftOut.test(now.apply(current))) {
                            kept.add(RowBytes.deletionOf(row));
                        }
                    }
                    return new Block(block.table(), block.clears(), block.columns(), kept).encode();
                })
                .reduce(Segment::followedBy)
                .orElseThrow();
    }

    /** Those of some ids that have a row now, or in an undo's segments. */
    public Set<String> present(DatasetDefinition definition, Set<String> ids, List<byte[]> undo) {
        return Stream.concat(
                        rows.keySet().stream()
                                .flatMap(table -> rows(table).live().map(whose(definition, columns(table)))),
                        undo.stream()
                                .flatMap(segment -> Block.decode(segment).stream())
                                .flatMap(block -> block.rows().stream().map(whose(definition, block.columns()))))
                .filter(ids::contains)
                .collect(Collectors.toSet());
    }

    static Function<byte[], String> whose(DatasetDefinition definition, Columns columns) {
        int[] id = definition.id().stream().mapToInt(columns::indexOf).toArray();
        return row -> RowBytes.deleted(row) ? "" : Cells.identity(Arrays.asList(RowBytes.cells(row, id)));
    }
}
