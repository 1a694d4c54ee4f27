package tauflow.cohort.merge;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Field;
import tauflow.cohort.Filter;
import tauflow.cohort.Limits;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.cohort.layout.DataProblems;
import tauflow.cohort.layout.WaveOrder;
import tauflow.cohort.layout.WideWaves;
import tauflow.error.DataException;

/** Lays an update over a stored table. */
public final class TableMerge {
    private static final int NONE = -1;

    private final Table stored;
    private final Table update;
    private final CohortRules rules;
    private final RowKeys rowKeys;
    private final DataProblems problems = new DataProblems();
    /** For each merged row, its row in the update. Stored rows keep their places, and new ones follow. */
    private final int[] updateRow;

    private TableMerge(Table stored, Table update, CohortRules rules) {
        this.stored = stored;
        this.update = update;
        this.rules = rules;
        rowKeys = new RowKeys(List.of(stored, update), rules.columns());
        if (update.rows() == 0) {
            throw new DataException(
                    "The update has a header but no rows. Check that it is the right file, and was saved whole.");
        }
        if (rules.columns().id().equals(Roles.ROW)) {
            throw new DataException(
                    "The analysis has no id column, so an update's rows cannot be matched to its people."
                            + " Submit the whole file as a new analysis.");
        }
        updateRow = matchRows();
        requireColumns();
        problems.refuseIfAny();
    }

    /**
     * A stored table with an update's new waves, new people and corrections. Rows are matched by person and wave or
     * visit time (by person alone in a wide table), and the update's columns replace the stored ones, blanks included.
     */
    public static Table merge(Table stored, Table update, CohortRules rules) {
        Table merged = new TableMerge(stored, update, rules).table();
        requireSameReading(stored, merged, rules);
        return merged;
    }

    /** An update may not turn a trial into another question, or the reverse. */
    private static void requireSameReading(Table stored, Table merged, CohortRules rules) {
        boolean single = CohortBuilder.singleAssignment(stored, rules);
        if (single == CohortBuilder.singleAssignment(merged, rules)) {
            return;
        }
        throw new DataException(
                single
                        ? CohortBuilder.firstChange(merged, rules).orElse("With this update ")
                                + "the exposure changes, but the analysis reads it as a single assignment. Correct the update, or"
                                + " submit the whole file as a new analysis, with regimes for an exposure that changes."
                        : "With this update the exposure never changes within a person, which would make it a single"
                                + " assignment. Correct the update, or submit the whole file as a new analysis.");
    }

    private Table table() {
        BitSet changed = new BitSet();
        changed.set(stored.rows(), updateRow.length);
        List<Field> fields = Stream.concat(stored.fields().stream(), update.fields().stream())
                .map(Field::name)
                .distinct()
                .map(name -> field(name, changed))
                .toList();
        // A row that did not change keeps its source, so that a repeated update changes nothing.
        Map<String, Integer> sources = new LinkedHashMap<>();
        int[] sourceOfRow = new int[updateRow.length];
        int[] lineOfRow = new int[updateRow.length];
        for (int row = 0; row < updateRow.length; row++) {
            Table from = changed.get(row) ? update : stored;
            int there = changed.get(row) ? updateRow[row] : row;
            sources.putIfAbsent(from.sources().get(from.sourceOfRow()[there]), sources.size());
            sourceOfRow[row] = sources.getOrDefault(from.sources().get(from.sourceOfRow()[there]), 0);
            lineOfRow[row] = from.lineOfRow()[there];
        }
        List<String> warnings = Stream.concat(stored.warnings().stream(), update.warnings().stream())
                .distinct()
                .toList();
        return new Table(fields, List.copyOf(sources.keySet()), sourceOfRow, lineOfRow, stored.nearMisses(), warnings);
    }

    private Field field(String name, BitSet changed) {
        Field old = stored.field(name).orElse(null);
        Field fresh = update.field(name).orElse(null);
        Field.Builder merged = new Field.Builder();
        for (int row = 0; row < updateRow.length; row++) {
            Cell before = old != null && row < stored.rows() ? old.cell(row) : Cell.MISSING;
            Cell after = fresh != null && updateRow[row] != NONE ? fresh.cell(updateRow[row]) : before;
            if (!after.equals(before)) {
                changed.set(row);
            }
            merged.add(after);
        }
        return merged.build(name, rowKeys.labels(name));
    }

    private int[] matchRows() {
        Map<List<String>, Integer> places = new HashMap<>();
        List<List<String>> storedKeys = rowKeys.of(stored);
        IntStream.range(0, stored.rows()).forEach(row -> places.put(storedKeys.get(row), row));
        List<Integer> matched = new ArrayList<>(Collections.nCopies(stored.rows(), NONE));
        List<List<String>> keys = rowKeys.of(update);
        for (int row = 0; row < keys.size(); row++) {
            List<String> key = keys.get(row);
            Integer place = places.putIfAbsent(key, matched.size());
            if (place == null) {
                matched.add(row);
            } else if (matched.get(place) == NONE) {
                matched.set(place, row);
            } else if (!key.contains("")) {
                problems.add(
                        update.place(row) + ", person " + Text.brief(key.get(0))
                                + (key.size() > 1 ? ", wave or visit " + Text.brief(key.get(1)) : "") + ": repeats "
                                + update.place(matched.get(place)),
                        "One upload may not hold the same row twice: delete one.");
            }
        }
        if (matched.size() > Limits.ROWS) {
            throw new DataException("The data would exceed the limit of " + Text.count(Limits.ROWS, "row", "rows")
                    + ". Start a new analysis with fewer people or waves.");
        }
        return matched.stream().mapToInt(row -> row).toArray();
    }

    /** People who first appear after the baseline are excluded whatever their columns hold, so they do not count. */
    private boolean bringsBaselines() {
        Roles roles = rules.columns();
        Set<String> known = IntStream.range(0, stored.rows())
                .mapToObj(rowKeys.ids(stored)::of)
                .collect(Collectors.toSet());
        Stream<List<String>> strangers = rowKeys.of(update).stream().filter(key -> !known.contains(key.get(0)));
        if (roles.wave() != null) {
            String baseline =
                    new WaveOrder(stored.require(roles.wave()), rules.waves().use()).firstKey();
            return strangers.anyMatch(key -> key.get(1).equals(baseline));
        }
        return strangers.findAny().isPresent()
                && (!roles.wide()
                        || atBaseline(roles.items()).stream()
                                .anyMatch(name -> update.field(name).isPresent()));
    }

    /** The stored columns that hold these names' values at wave 0. */
    private List<String> atBaseline(List<String> names) {
        if (!rules.columns().wide()) {
            return names;
        }
        WideWaves waves = WideWaves.of(stored, rules);
        return names.stream()
                .map(waves::baselineColumn)
                .filter(column -> stored.field(column).isPresent())
                .toList();
    }

    /** A wide update's new wave needs the columns of the last stored one, and moves what is known only at the end. */
    private List<String> newWaveColumns() {
        Roles roles = rules.columns();
        List<Integer> known = WideWaves.of(stored, rules).all();
        int last = known.get(known.size() - 1);
        return update.fields().stream()
                .flatMapToInt(field ->
                        roles.timeVarying().stream().flatMapToInt(name -> Template.wave(name, field.name()).stream()))
                .filter(wave -> wave > last && rules.waves().use().isEmpty())
                .distinct()
                .boxed()
                .flatMap(wave -> roles.timeVarying().stream()
                        .filter(name -> roles.atEndOnly(name)
                                || (Template.is(name)
                                        && stored.field(Template.fill(name, String.valueOf(last)))
                                                .isPresent()))
                        .map(name -> Template.fill(name, wave.toString())))
                .toList();
    }

    /** An absent column would otherwise turn new rows into dropouts, or new people into exclusions. */
    private void requireColumns() {
        Roles roles = rules.columns();
        boolean newPeople = bringsBaselines();
        boolean newRows = updateRow.length > stored.rows();
        Set<String> needed = new LinkedHashSet<>();
        if (newPeople) {
            needed.addAll(atBaseline(Stream.concat(
                            roles.byRole().values().stream().flatMap(List::stream),
                            Stream.concat(
                                    rules.filters().stream().map(Filter::column), rules.design().tested().stream()))
                    .toList()));
        } else if (newRows && !roles.wide()) {
            needed.addAll(roles.timeVarying());
            if (update.field(roles.exposure()).isEmpty() && CohortBuilder.singleAssignment(stored, rules)) {
                roles.exposures().forEach(needed::remove);
            }
        }
        for (String name : roles.wide() ? newWaveColumns() : List.<String>of()) {
            if (update.field(name).isEmpty()) {
                problems.add(
                        "the new wave has no column " + Text.quote(name),
                        "Every wave needs all its columns. If one was not measured, add it and leave it blank.");
            }
        }
        for (String name : needed) {
            if (update.field(name).isEmpty()) {
                problems.add(
                        update.absence(name),
                        newPeople
                                ? "The update brings new people, so it needs every column of the baseline."
                                : "The update brings new rows, so it needs every column that changes between waves.");
            }
        }
        if (needed.isEmpty() && update.fields().size() == roles.ids().size() + (roles.wide() ? 0 : 1)) {
            problems.add(
                    "The update has none of the analysis's columns beyond those that identify a row.",
                    "Name its columns as in the first file.");
        }
    }
}
