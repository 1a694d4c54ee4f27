package tauflow.cohort.intake;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Field;
import tauflow.cohort.Table;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.DataProblems;
import tauflow.cohort.layout.LateEntry;
import tauflow.cohort.layout.NumericDates;
import tauflow.cohort.layout.RowArranger;
import tauflow.cohort.layout.RowLayout;
import tauflow.cohort.layout.TimeScale;
import tauflow.error.DataException;

/** What every step of building one cohort works from, and reports to. */
final class IntakeContext {
    final Table table;
    final CohortRules rules;
    final DataProblems problems = new DataProblems();
    final List<String> warnings = new ArrayList<>();
    final PolicyTally tally = new PolicyTally();
    final TimeScale clock;
    final RowLayout layout;
    /** How many of the layout's waves the data hold. Any others are only times, to which people are followed. */
    final int wavesWithRows;

    final LateEntry lateEntry;
    final WhoIsDue due;
    final Attendance attendance;
    private final Map<String, ColumnReader> variables = new HashMap<>();
    private final List<String> absentCodes = new ArrayList<>();

    IntakeContext(Table raw, CohortRules rules, LocalDate today) {
        this.rules = rules;
        warnings.addAll(rules.notices());
        warnings.addAll(raw.warnings());
        requireColumns(raw);
        if (raw.rows() == 0) {
            throw new DataException(
                    "The data have a header but no rows. Check that it is the right file, and was saved whole.");
        }
        table = NumericDates.read(withoutMissingTimes(raw), rules);
        clock = new TimeScale(table, rules, problems);
        lateEntry = new LateEntry(table, rules);
        RowLayout rows = new RowArranger(table, rules, clock, problems, warnings).arrange(lateEntry::applyTo);
        wavesWithRows = rows.waves();
        layout = WavesWithoutRows.add(rows, table, rules, warnings);
        due = new WhoIsDue(this, today);
        attendance = new Attendance(rules.columns(), layout.waves());
        rules.columnsInUse().stream()
                .filter(name ->
                        Template.is(name) && !rules.columns().timeVarying().contains(name))
                .forEach(name ->
                        table.require(Template.fill(name, layout.labels().get(0))));
        warnOfAbsentMissingCodes(raw);
    }

    ColumnReader variable(String name) {
        return variables.computeIfAbsent(name, column -> {
            ColumnReader reader = new ColumnReader(
                    table,
                    rules.missing(),
                    layout,
                    column,
                    rules.columns().timeVarying().contains(column)
                            && !rules.columns().exposures().contains(column));
            if (reader.respelled()) {
                warnings.add("Column " + label(column) + " has values that differ only in punctuation, such as a"
                        + " trailing period or a hyphen for a space. They are taken as the same.");
            }
            return reader;
        });
    }

    /** A wave's time in {@code waves.at}. */
    double nominalTime(int wave) {
        return rules.waves().at().get(wave).number();
    }

    /** What to call a column in a message. */
    String label(String column) {
        return Text.brief(rules.columns().label(column));
    }

    /** Warns of listed codes that never occur, since a mistyped one would silently select nobody. */
    void warnOfAbsentCodes(String setting, String column, List<String> codes) {
        warnOfAbsent(setting, column, variable(column).absent(codes));
    }

    /** What was said of codes that match nothing, which often explains a refusal. */
    List<String> absentCodes() {
        return absentCodes;
    }

    private void warnOfAbsent(String setting, String column, List<String> codes) {
        if (!codes.isEmpty()) {
            boolean asMissing = !setting.startsWith("missing.")
                    && !Collections.disjoint(
                            Value.keys(codes), Value.keys(rules.missing().getOrDefault(column, List.of())));
            String warning = Text.brief(setting) + " lists "
                    + Text.list(codes.stream().distinct().map(Text::quote).toList(), "and")
                    + ", which column " + label(column) + " never holds"
                    + (asMissing ? " once missing." + Text.brief(column) + " is applied." : ".");
            warnings.add(warning);
            absentCodes.add(warning);
        }
    }

    /** A mark such as NA is missing already, so no cell is left to show that it occurred. */
    private void warnOfAbsentMissingCodes(Table raw) {
        rules.missing()
                .forEach((column, codes) -> warnOfAbsent(
                        "missing." + column,
                        column,
                        new ColumnReader(raw, Map.of(), layout, column)
                                .absent(codes).stream()
                                        .filter(code -> !Cell.parse(code).missing())
                                        .toList()));
    }

    private void requireColumns(Table raw) {
        for (String name : rules.columnsInUse()) {
            if (!Template.is(name) && raw.field(name).isEmpty()) {
                problems.add(
                        raw.absence(name),
                        Stream.concat(raw.warnings().stream(), Stream.of(Table.NAME_REMEDY))
                                .collect(Collectors.joining("\n")));
            }
        }
        problems.refuseIfAny();
    }

    // Times are read before there is a layout, so no ColumnReader can apply their missing codes.
    private Table withoutMissingTimes(Table raw) {
        List<Field> fields = new ArrayList<>();
        for (Field field : raw.fields()) {
            Set<String> codes = Value.keys(rules.missing().getOrDefault(field.name(), List.of()));
            fields.add(
                    codes.isEmpty() || !rules.times().contains(field.name())
                            ? field
                            : field.map(cell -> Value.of(cell, field.labels()).in(codes) ? Cell.MISSING : cell));
        }
        return raw.with(fields, raw.warnings());
    }
}
