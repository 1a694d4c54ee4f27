package tauflow.cohort.layout;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Field;
import tauflow.cohort.Limits;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/** Arranges long, visit-level and wide tables by person and wave. */
@Internal
public final class RowArranger {
    private static final String SEVERAL_IDS =
            " If they are two people, name them by several columns, as in columns.id: [site, number].";

    private final Table table;
    private final CohortRules rules;
    private final DataProblems problems;
    private final List<String> warnings;
    private final TimeScale clock;

    public RowArranger(Table table, CohortRules rules, TimeScale clock, DataProblems problems, List<String> warnings) {
        this.table = table;
        this.rules = rules;
        this.clock = clock;
        this.problems = problems;
        this.warnings = warnings;
    }

    /** With the waves as the file has them. */
    public RowLayout arrange() {
        return arrange(UnaryOperator.identity());
    }

    /** Arranges the rows, with a step that may move people's rows to other waves. */
    public RowLayout arrange(UnaryOperator<RowLayout> aligned) {
        return checked(aligned.apply(rows()));
    }

    private RowLayout rows() {
        Map<String, List<Integer>> rows = rowsByPerson();
        Roles roles = rules.columns();
        if (rules.design().carryForward()) {
            Spells.check(rules);
        }
        if (roles.time() != null) {
            return visits(rows, table.require(roles.time()));
        }
        return roles.wave() != null ? numbered(rows, table.require(roles.wave())) : wide(rows);
    }

    private Map<String, List<Integer>> rowsByPerson() {
        PersonIds ids = new PersonIds(
                rules.columns().id().equals(Roles.ROW)
                        ? List.of(rowNumbers())
                        : rules.columns().ids().stream().map(table::require).toList(),
                Field::labels);
        Map<String, List<Integer>> rows = new LinkedHashMap<>();
        for (int row = 0; row < table.rows(); row++) {
            String id = ids.of(row);
            if (id.isEmpty()) {
                String column = Text.brief(ids.blank(row).orElseThrow().name());
                problems.add(
                        table.place(row) + ", column " + column + ": the id is missing",
                        "Fill in the id, or delete the row if it is a note or a total. If a text such as NA is a real id,"
                                + " list it under not_missing." + column + ".");
                continue;
            }
            rows.computeIfAbsent(id, person -> new ArrayList<>()).add(row);
            if (rows.size() > Limits.PEOPLE) {
                throw new DataException("The data hold more than the limit of " + Text.people(Limits.PEOPLE)
                        + ". Check that columns.id is the person's id, or analyse a random sample.");
            }
        }
        return rows;
    }

    private Field rowNumbers() {
        if (!rules.columns().wide()) {
            throw new UsageException(
                    "columns.id is " + Roles.ROW + ", which makes each row a person, but columns.wave or"
                            + " columns.time is set. Name the column that says whose row it is.");
        }
        Field.Builder numbers = new Field.Builder();
        IntStream.rangeClosed(1, table.rows()).forEach(row -> numbers.add(Cell.of(row)));
        return numbers.build(Roles.ROW, Map.of());
    }

    private RowLayout numbered(Map<String, List<Integer>> rows, Field wave) {
        WaveOrder labels = new WaveOrder(wave, rules.waves().use());
        List<PersonRows> people = new ArrayList<>();
        rows.forEach((id, own) -> {
            List<Occasion> occasions = new ArrayList<>();
            for (int row : own) {
                double position = labels.position(row);
                if (Double.isNaN(position)) {
                    problems.add(where(row, id, wave) + notA("wave", wave.cell(row)), labels.remedy());
                } else {
                    occasions.add(new Occasion(row, 0, position, labels.described(row)));
                }
            }
            people.add(person(id, occasions, labels.positions(), 0, clock.origin(id, own, Double.NaN)));
        });
        problems.refuseIfAny();
        warnings.addAll(labels.warnings());
        return new RowLayout(people, labels.names(), labels.positions(), Map.of());
    }

    private RowLayout visits(Map<String, List<Integer>> rows, Field time) {
        List<Cell> at = rules.waves().at();
        double[] positions = at.stream().mapToDouble(Cell::number).toArray();
        double window = requireNonNull(rules.waves().window());
        List<Field> measured =
                rules.columns().timeVarying().stream().map(table::require).toList();
        List<PersonRows> people = new ArrayList<>();
        Spells spells = rules.design().carryForward() ? new Spells(table, rules.columns(), positions) : null;
        rows.forEach((id, own) -> {
            double first = own.stream()
                    .mapToDouble(row -> clock.read(time, row, id))
                    .filter(Double::isFinite)
                    .min()
                    .orElse(Double.NaN);
            double origin = clock.origin(id, own, first);
            List<Occasion> untimed = new ArrayList<>();
            List<Occasion> occasions = new ArrayList<>();
            for (int row : own) {
                if (time.cell(row).missing()
                        && measured.stream().anyMatch(field -> !field.cell(row).missing())) {
                    problems.add(
                            where(row, id, time) + "the visit's time is missing",
                            "Fill in the time, or delete the row.");
                } else if (time.cell(row).missing()) {
                    untimed.add(new Occasion(row, 0, Double.NaN, "a row with no visit"));
                } else if (!Double.isNaN(origin)
                        && Double.isFinite(time.cell(row).number())) {
                    double position = TimeScale.since(origin, time.cell(row).number());
                    occasions.add(new Occasion(
                            row, 0, position, "visit at " + time.cell(row).shown()));
                }
            }
            if (spells != null) {
                occasions.addAll(spells.carried(occasions, origin));
            }
            PersonRows timed = person(id, occasions, positions, window, origin);
            people.add(new PersonRows(id, timed.occasions(), timed.atWave(), origin, List.copyOf(untimed)));
        });
        if (spells != null) {
            warnings.addAll(spells.warnings());
        }
        if (people.stream().allMatch(person -> person.atWave()[0] == null)) {
            problems.refuseIfAny();
            throw new DataException("No visit in column " + Text.brief(time.name()) + " is within waves.window of "
                    + at.get(0).shown() + ", the first of waves.at. If each person's time starts at their own first"
                    + " visit, set waves.from: first_visit.");
        }
        return new RowLayout(people, at.stream().map(Cell::shown).toList(), positions, Map.of());
    }

    private RowLayout wide(Map<String, List<Integer>> rows) {
        Roles roles = rules.columns();
        if (table.rows() > 1.2 * rows.size() + 1 && roles.timeVarying().stream().noneMatch(roles::spansWaves)) {
            problems.refuseIfAny();
            throw new UsageException("columns.wave is required for a long file, and these data have "
                    + Text.count(table.rows(), "row", "rows") + " for " + Text.people(rows.size())
                    + ". For a file of visits set columns.time instead.");
        }
        WideWaves waves = WideWaves.of(table, rules);
        warnings.addAll(waves.warnings());
        double[] positions = waves.used().stream().mapToDouble(wave -> wave).toArray();
        List<String> described =
                waves.all().stream().map(wave -> "wave " + wave).toList();
        List<PersonRows> people = new ArrayList<>();
        rows.forEach((id, own) -> {
            own.stream()
                    .skip(1)
                    .forEach(row -> problems.add(
                            table.place(row) + ", person " + Text.brief(id) + ": repeats " + table.place(own.get(0)),
                            "A wide file has one row per person. columns.wave is required for a long file, and columns.time for a file of visits."
                                    + SEVERAL_IDS));
            List<Occasion> occasions = IntStream.range(0, described.size())
                    .mapToObj(slot -> new Occasion(own.get(0), slot, waves.all().get(slot), described.get(slot)))
                    .toList();
            people.add(person(id, occasions, positions, 0, clock.origin(id, own, Double.NaN)));
        });
        List<Cell> at = rules.waves().at();
        boolean onlyTimed = at.size() == positions.length
                && rules.waves().use().isEmpty()
                && rules.columnsInUse().stream().noneMatch(Template::is);
        List<String> labels = onlyTimed ? at.stream().map(Cell::shown).toList() : names(waves.used());
        return new RowLayout(people, labels, positions, waves.columns());
    }

    /** Each wave takes its nearest occasion within the window, the earlier of two as near. None serves two waves. */
    private PersonRows person(String id, List<Occasion> unordered, double[] positions, double window, double origin) {
        List<Occasion> occasions = new ArrayList<>();
        for (Occasion next : unordered.stream()
                .sorted(Comparator.comparingDouble(Occasion::position))
                .toList()) {
            Occasion last = occasions.isEmpty() ? null : occasions.get(occasions.size() - 1);
            if (last != null && last.position() == next.position()) {
                problems.add(
                        table.place(next.row()) + ", person " + Text.brief(id) + ", " + next.label() + ": repeats "
                                + table.place(last.row()),
                        "A person has at most one row for each wave or visit time: delete or correct one of the two."
                                + SEVERAL_IDS);
            } else {
                occasions.add(next);
            }
        }
        @Nullable Occasion[] atWave = new Occasion[positions.length];
        int next = 0;
        for (int wave = 0; wave < positions.length; wave++) {
            double nearest = Double.POSITIVE_INFINITY;
            for (int i = next; i < occasions.size(); i++) {
                double after = TimeScale.since(positions[wave], occasions.get(i).position());
                if (after > window) {
                    break;
                }
                if (Math.abs(after) <= window && Math.abs(after) < nearest) {
                    nearest = Math.abs(after);
                    atWave[wave] = occasions.get(i);
                    next = i + 1;
                }
            }
        }
        return new PersonRows(id, occasions, atWave, origin, List.of());
    }

    private RowLayout checked(RowLayout rows) {
        RowLayout layout = rules.design().intervalRows() && rows.waves() > 0 ? rows.asIntervals() : rows;
        if (layout.waves() < 2) {
            problems.refuseIfAny();
            throw new DataException(
                    "The data hold " + Text.count(layout.waves(), "wave", "waves")
                            + ". An effect needs a baseline and at least one wave after it. Check columns.wave; for a file with one row per person, remove it.");
        }
        int times = rules.waves().at().size();
        if (times > 0 && times < layout.waves()) {
            throw new DataException("The data hold " + layout.waves() + " waves, but waves.at gives the time of only "
                    + times + (rules.design().intervalRows() ? " (the last wave is the end of the last interval)" : "")
                    + ". Add the rest, or choose waves with waves.use.");
        }
        return layout;
    }

    private String where(int row, String id, Field field) {
        return table.place(row) + ", person " + Text.brief(id) + ", column " + Text.brief(field.name()) + ": ";
    }

    private static String notA(String what, Cell cell) {
        return cell.missing() ? "the " + what + " is missing" : Text.quote(cell.shown()) + " is not a " + what;
    }

    private static List<String> names(List<Integer> waves) {
        return waves.stream().map(String::valueOf).toList();
    }
}
