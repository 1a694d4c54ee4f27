package tauflow.dataset;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules.Decimal;
import tauflow.cohort.Field;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.ValueLabels;
import tauflow.cohort.layout.DataProblems;
import tauflow.error.DataException;
import tauflow.input.Tables;
import tauflow.input.table.DecimalMarks;
import tauflow.input.table.Request;

/** A file's rows, with every column, on their way into a dataset's table. */
@Internal
public final class TableUpload {
    /** A number that either mark could have written. */
    private static final Pattern GROUPED = Pattern.compile("[-+]?\\d{1,3}[.,]\\d{3}");

    private final Table file;
    private final Request request;

    public TableUpload(Path path, String shownName) {
        request = Request.whole(shownName);
        file = Tables.read(path, request);
    }

    /**
     * Puts the rows in a batch, and returns warnings.
     *
     * @param replace whether the rows and columns that the file lacks are removed
     * @param allowBlanks whether a column that the file lacks, or leaves blank throughout, may erase stored values
     */
    public List<String> into(Batch batch, DatasetDefinition definition, boolean replace, boolean allowBlanks) {
        List<String> names = file.fields().stream().map(Field::name).toList();
        List<String> identifying = Stream.concat(batch.table().key().stream(), definition.id().stream())
                .toList();
        for (String needed : identifying) {
            if (!DatasetDefinition.folded(names).contains(Text.fold(needed))) {
                throw request.fault("it has no column " + Text.quote(needed)
                        + ", which the dataset file names as an id or a key. Check that it is the right file for the table "
                        + batch.table().name() + ".");
            }
        }
        if (replace) {
            batch.reset();
        }
        List<String> before = List.copyOf(batch.columns().names());
        batch.writtenIn(
                before.isEmpty() ? request.notation() : joined(batch.columns().notation()));
        try {
            batch.declare(names);
        } catch (DataException refused) {
            throw request.fault(refused.getMessage() + ".");
        }
        requireSameDecimalMarks(batch);
        keepLabels(batch.columns(), DatasetDefinition.folded(identifying));
        List<String> unfilled = before.stream().filter(name -> !fills(name)).toList();
        putRows(batch, allowBlanks ? List.of() : unfilled);

        List<String> warnings = new ArrayList<>(file.warnings());
        List<String> added = batch.columns().names().stream()
                .skip(before.size())
                .map(Text::quote)
                .toList();
        List<String> lacking = before.stream()
                .filter(name -> !DatasetDefinition.folded(names).contains(Text.fold(name)))
                .map(Text::quote)
                .toList();
        if (!before.isEmpty() && !added.isEmpty()) {
            warnings.add("The table gains " + Text.list(added, "and") + ", which its other rows have blank.");
        }
        if (!lacking.isEmpty()) {
            warnings.add("The file lacks the table's " + Text.list(lacking, "and") + ", which its rows have blank.");
        }
        return warnings;
    }

    private boolean fills(String column) {
        return file.fields().stream()
                .anyMatch(field -> Text.fold(field.name()).equals(Text.fold(column))
                        && !field.distinct().stream().allMatch(RowBytes::blank));
    }

    /** A table's text is read as one file's would be, so 1.043 must mean the same in all of it. */
    private void requireSameDecimalMarks(Batch batch) {
        for (Field field : file.fields()) {
            List<String> texts = field.distinct().stream()
                    .filter(cell -> cell.kind() == Cell.Kind.TEXT)
                    .map(cell -> Text.clean(cell.text()))
                    .toList();
            Decimal mark = DecimalMarks.shown(texts.stream());
            if (mark == Decimal.AUTO && texts.stream().noneMatch(GROUPED.asMatchPredicate())) {
                continue;
            }
            Decimal likely = mark != Decimal.AUTO ? mark : request.notation().decimal();
            boolean comma = likely == Decimal.AUTO ? request.notation().commaIsUsual() : likely == Decimal.COMMA;
            if (batch.columns()
                    .has(
                            batch.columns().names().get(batch.columns().indexOf(field.name())),
                            comma ? Trait.DECIMAL_POINT : Trait.DECIMAL_COMMA)) {
                throw request.fault(
                        "the decimal mark of column " + Text.quote(field.name())
                                + " is not that of the table's earlier files. Save it as they were, or send the whole table with --replace.");
            }
            batch.note(field.name(), comma ? Trait.DECIMAL_COMMA : Trait.DECIMAL_POINT);
        }
    }

    private Request.Notation joined(Request.Notation stored) {
        Request.Notation own = request.notation();
        return new Request.Notation(
                stored.decimal() == Decimal.AUTO ? own.decimal() : stored.decimal(),
                stored.commaIsUsual() || own.commaIsUsual(),
                stored.naIsText() && own.naIsText());
    }

    /** Not those of ids, which could name people whom the dataset later forgets. */
    private void keepLabels(Columns columns, Set<String> identifying) {
        for (Field field : file.fields()) {
            if (!field.labels().isEmpty() && !identifying.contains(Text.fold(field.name()))) {
                columns.labels()
                        .merge(
                                columns.names().get(columns.indexOf(field.name())),
                                field.labels(),
                                (old, fresh) -> ValueLabels.union(field.name(), old, fresh));
            }
        }
    }

    private void putRows(Batch batch, List<String> guarded) {
        DataProblems problems = new DataProblems();
        int[] places = guarded.stream().mapToInt(batch.columns()::indexOf).toArray();
        for (int row = 0; row < file.rows(); row++) {
            Map<String, Cell> cells = new LinkedHashMap<>();
            for (Field field : file.fields()) {
                cells.put(field.name(), field.cell(row));
            }
            String key = batch.key(cells);
            if (batch.has(key)) {
                problems.add(
                        file.place(row) + ": its key repeats an earlier row's",
                        "One upload may not hold a key twice. Delete one of the rows, or give the table a key that tells them apart.");
                continue;
            }
            for (int k = 0; k < places.length; k++) {
                if (batch.storedCell(key, places[k])
                        .filter(cell -> !RowBytes.blank(cell))
                        .isPresent()) {
                    problems.add(
                            "Column " + Text.quote(guarded.get(k))
                                    + " is absent or blank throughout the file, and stored values would be erased",
                            "A row replaces the stored one whole. Send every column, or erase the values with --allow-blanks (over HTTP, allow_blanks=true).");
                }
            }
            try {
                batch.put(cells);
            } catch (DataException refused) {
                problems.add(file.place(row) + ": " + refused.getMessage(), "Fill it in, or delete the row.");
            }
        }
        problems.refuseIfAny();
    }
}
