package tauflow.dataset;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.layout.DataProblems;
import tauflow.input.table.Request;
import tauflow.input.table.TableBuilder;

/** One table as it was at a moment, as an analysis reads it. Later changes do not reach it. */
final class TableSnapshot {
    /** Milliseconds since 1970 pass this within four months, and no count of days or months does. */
    private static final double LARGEST_TIME = 1e10;

    private static final String BARE_DATES =
            "Without a schema, Debezium sends dates and times as bare numbers. Set time.precision.mode=isostring on the connector, or schemas.enable=true on its converter, and take a new snapshot.";

    private final DatasetDefinition.TableDefinition table;
    private final CohortRules rules;
    private final Columns columns;
    private final List<byte[]> rows;
    private final Function<byte[], String> whose;
    private final int[] kept;
    /** The kept columns, as the analysis spells them. */
    private final List<String> used;

    TableSnapshot(
            DatasetDefinition definition, DatasetDefinition.TableDefinition table, DatasetRows all, CohortRules rules) {
        this.table = table;
        this.rules = rules;
        columns = all.columns(table.name());
        whose = DatasetRows.whose(definition, columns);
        TableBuilder builder = builder();
        kept = builder.kept();
        used = builder.names();
        rows = inUse() ? all.rows(table.name()).live().toList() : List.of();
    }

    private TableBuilder builder() {
        return new TableBuilder(new Request(table.name(), rules), columns.names(), "row");
    }

    String name() {
        return table.name();
    }

    List<String> columnNames() {
        return columns.names();
    }

    /** False until its first row or header has come. */
    boolean known() {
        return !columns.names().isEmpty();
    }

    /** Whether the analysis reads more of it than what identifies a row. */
    boolean inUse() {
        Roles roles = rules.columns();
        return used.stream()
                .anyMatch(name ->
                        !roles.ids().contains(name) && !name.equals(roles.wave()) && !name.equals(roles.time()));
    }

    /** Whether it has a row a person, with something that the analysis needs of everyone. */
    boolean listsEveryone() {
        Roles roles = rules.columns();
        return DatasetDefinition.folded(table.key()).equals(DatasetDefinition.folded(roles.ids()))
                && used.stream()
                        .anyMatch(name ->
                                name.equals(roles.entry()) || roles.baseline().contains(name));
    }

    Stream<String> people() {
        return rows.stream().map(whose);
    }

    /** @param row counted from 1, as messages give it */
    String personAt(int row) {
        return whose.apply(rows.get(row - 1));
    }

    Stream<Cell> cells() {
        return rows.stream().flatMap(row -> Arrays.stream(RowBytes.cells(row, kept)));
    }

    /** The columns in use, read as a file of them would be. */
    Table read(Set<String> setAside) {
        TableBuilder builder = builder();
        DataProblems problems = new DataProblems();
        for (int row = 0; row < rows.size(); row++) {
            if (setAside.isEmpty() || !setAside.contains(whose.apply(rows.get(row)))) {
                Cell[] cells = RowBytes.cells(rows.get(row), kept);
                for (int i = 0; i < cells.length; i++) {
                    check(cells[i], i, row, problems);
                }
                builder.add(row + 1L, cells);
            }
        }
        problems.refuseIfAny();
        for (int i = 0; i < kept.length; i++) {
            String stored = columns.names().get(kept[i]);
            String start = "Column " + Text.quote(used.get(i)) + ": ";
            builder.label(i, columns.labels().getOrDefault(stored, Map.of()));
            builder.takeAsLevels(i, word -> columns.notation().naIsText() && word.equals("NA"));
            columns.warnings(stored)
                    .filter(warning -> !warning.equals(Cells.BASE64.text()))
                    .forEach(warning -> builder.warn(start + warning));
            if (untypedTime(i)) {
                builder.warn(start + "If it is a date, its numbers count days since 1970. " + BARE_DATES);
            }
        }
        return builder.build(columns.notation().decimal(), columns.notation().commaIsUsual());
    }

    private void check(Cell cell, int i, int row, DataProblems problems) {
        if (Cells.isUnusable(cell)) {
            problems.add(
                    (cell.equals(Cells.BASE64) ? name() : name() + ", row " + (row + 1)) + ", column "
                            + Text.quote(used.get(i)) + " cannot be used",
                    cell.text());
        } else if (table.topic() != null
                && Math.abs(cell.number()) > LARGEST_TIME
                && rules.times().contains(used.get(i))) {
            problems.add(
                    name() + ", column " + Text.quote(used.get(i)) + " holds times in an unknown unit", BARE_DATES);
        }
    }

    private boolean untypedTime(int i) {
        return rules.times().contains(used.get(i))
                && columns.has(columns.names().get(kept[i]), Trait.UNTYPED_NUMBERS);
    }

    /** What may explain a refusal about times. */
    Optional<String> adviceOnTimes() {
        return IntStream.range(0, kept.length).anyMatch(this::untypedTime) ? Optional.of(BARE_DATES) : Optional.empty();
    }
}
