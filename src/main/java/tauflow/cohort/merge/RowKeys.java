package tauflow.cohort.merge;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tauflow.cohort.Field;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.ValueLabels;
import tauflow.cohort.layout.NumericDates;
import tauflow.cohort.layout.PersonIds;
import tauflow.cohort.layout.WaveOrder;

/** What identifies a row: its person, and its wave or visit time. Value labels of the tables are read together. */
final class RowKeys {
    private final List<Table> tables;
    private final Roles roles;

    RowKeys(List<Table> tables, Roles roles) {
        this.tables = tables;
        this.roles = roles;
    }

    Map<Double, String> labels(String name) {
        return tables.stream()
                .flatMap(table -> table.field(name).stream())
                .map(Field::labels)
                .reduce(Map.of(), (first, second) -> ValueLabels.union(name, first, second));
    }

    PersonIds ids(Table table) {
        return new PersonIds(roles.ids().stream().map(table::require).toList(), part -> labels(part.name()));
    }

    List<List<String>> of(Table table) {
        PersonIds ids = ids(table);
        String when = roles.wave() != null ? roles.wave() : roles.time();
        if (when == null) {
            return IntStream.range(0, table.rows())
                    .mapToObj(row -> List.of(ids.of(row)))
                    .toList();
        }
        Field wave = table.require(when);
        Map<Double, String> labels = labels(when);
        List<String> waves = wave.distinct().stream()
                .map(cell -> roles.wave() == null ? NumericDates.yearFirst(cell) : cell)
                .map(cell -> WaveOrder.key(ValueLabels.coded(cell, labels)))
                .toList();
        return IntStream.range(0, table.rows())
                .mapToObj(row -> List.of(ids.of(row), waves.get(wave.rows()[row])))
                .toList();
    }
}
