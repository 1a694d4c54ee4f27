package tauflow.cohort.layout;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Field;
import tauflow.cohort.Spellings;
import tauflow.cohort.Table;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.cohort.ValueLabels;

/** A column or template of the analysis, read at any occasion, with its missing codes and labels applied. */
@Internal
public final class ColumnReader {
    private final Table table;
    private final String name;
    private final boolean ofVisits;
    private final List<@Nullable Field> fields = new ArrayList<>();
    private final List<List<Value>> values = new ArrayList<>();
    private final Spellings spellings;

    public ColumnReader(Table table, Map<String, List<String>> missingCodes, RowLayout layout, String name) {
        this(table, missingCodes, layout, name, false);
    }

    /** @param ofVisits whether it has a value only at visits that happened */
    public ColumnReader(
            Table table, Map<String, List<String>> missingCodes, RowLayout layout, String name, boolean ofVisits) {
        this.ofVisits = ofVisits;
        this.table = table;
        this.name = name;
        Map<Double, String> labels = Map.of();
        for (String column : layout.columns().getOrDefault(name, List.of(name))) {
            Field field = table.field(column).orElse(null);
            fields.add(field);
            if (field != null) {
                labels = ValueLabels.union(name, labels, field.labels());
            }
        }
        spellings = new Spellings(fields.stream().flatMap(Stream::ofNullable).toList());
        for (Field field : fields) {
            values.add(field == null ? List.of() : read(field, labels, missingCodes));
        }
    }

    public String name() {
        return name;
    }

    /** Whether some of its values were taken as other spellings of one level. */
    public boolean respelled() {
        return spellings.any();
    }

    public Value at(@Nullable Occasion occasion) {
        if (occasion == null || (ofVisits && occasion.missed())) {
            return Value.MISSING;
        }
        Field field = fields.get(slot(occasion));
        return field == null ? Value.MISSING : values.get(slot(occasion)).get(field.rows()[occasion.row()]);
    }

    /** How many of a person's cells in the file hold the value with this key. */
    public long cellsHolding(PersonRows person, String key) {
        return person.occasions().stream()
                .filter(occasion -> at(occasion).key().equals(key))
                .map(occasion -> List.of(occasion.row(), slot(occasion)))
                .distinct()
                .count();
    }

    /** The codes that match no value anywhere in the column. */
    public List<String> absent(List<String> codes) {
        Set<String> names = new HashSet<>();
        values.forEach(slot -> slot.forEach(value -> names.addAll(value.names())));
        return codes.stream().filter(code -> !names.contains(Value.keyOf(code))).toList();
    }

    /** The line, person, wave and column of a cell, to start a message with. */
    public String place(PersonRows person, Occasion occasion) {
        Field field = fields.get(slot(occasion));
        return table.place(occasion.row()) + ", person " + Text.brief(person.id()) + ", " + occasion.label()
                + ", column " + Text.brief(field == null ? name : field.name()) + ": ";
    }

    public String missingCodeRemedy() {
        return "If a value of " + Text.brief(Template.readable(name)) + " means \"missing\", list it under missing."
                + Text.brief(name) + ".";
    }

    private int slot(Occasion occasion) {
        return fields.size() == 1 ? 0 : occasion.slot();
    }

    private List<Value> read(Field field, Map<Double, String> labels, Map<String, List<String>> missingCodes) {
        Set<String> missing = new HashSet<>(Value.keys(missingCodes.getOrDefault(name, List.of())));
        missing.addAll(Value.keys(missingCodes.getOrDefault(field.name(), List.of())));
        return field.distinct().stream()
                .map(cell -> Value.of(ValueLabels.coded(cell, labels), labels))
                .map(value -> spellings.listed(value, missing) ? Value.MISSING : spellings.merged(value))
                .toList();
    }
}
