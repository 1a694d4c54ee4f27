package tauflow.draft;

import static tauflow.draft.Grouping.levels;
import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.first;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;
import static tauflow.draft.LongTable.timeLike;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import tauflow.cohort.Field;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.draft.Question.Option;

/** Finds whose each row is, and what tells a person's rows apart. */
record Roster(Table table, Interview interview, SettingLines lines) {
    private static final int MOST_KINDS = 30;
    private static final String WHOSE =
            "Which column, or which together, say whose row it is? With none, each row is a person.";

    Layout layout() {
        Grouping named = people();
        if (!named.severalRows()) {
            return new WideTable(written(named), interview, lines).layout();
        }
        Grouping people = named.clocks().isEmpty() ? unstacked(named) : named;
        List<Option> options = new ArrayList<>(Option.of(map(people.clocks(), Field::name)));
        List<Field> kinds = where(people.clocks(), clock -> people.waves(clock) && levels(clock) <= 5);
        for (Field kind : kinds) {
            List<Option> values = people.series(kind).options(kind.name() + "=");
            options.addAll(map(values, one -> new Option(one.value(), "not times: analyse only these rows")));
        }
        options.add(new Option(Question.NONE, "each row is a person of its own"));
        Field likeliest = LongTable.likeliest(people);
        boolean sure = likeliest != null && LongTable.evident(people, likeliest);
        String likely = likeliest == null || (kinds.contains(likeliest) && !sure) ? null : likeliest.name();
        String text = "People have several rows. Which column gives each row's wave or time?";
        String chosen = Objects.requireNonNullElse(interview.one("rows", text, options, likely, sure), "");
        Field when = first(people.clocks(), clock -> clock.name().equals(chosen));
        if (when != null) {
            return new LongTable(written(people), when, interview, lines).layout();
        }
        Grouping rows = written(Grouping.by(table, List.of()));
        Field kind = first(kinds, one -> chosen.startsWith(one.name() + "="));
        if (kind != null) {
            String level = chosen.substring(kind.name().length() + 1);
            lines.set("filters", Map.of(kind.name(), List.of(level)), "");
            rows = rows.keeping(row -> kind.cell(row).key().equals(Text.fold(level)));
        }
        return new WideTable(rows, interview, lines).layout();
    }

    private Grouping people() {
        List<Field> identifiers = where(Grouping.identifiers(table), field -> levels(field) > 1);
        Field unique = first(identifiers, field -> levels(field) > table.rows() / 1.1 && Hint.ID.in(field.name()));
        Grouping repeated = Grouping.repeated(table);
        Field leading = table.fields().get(0);
        boolean numbersRows = identifiers.contains(leading) && levels(leading) == table.rows() && !timeLike(leading);
        List<Field> likely = unique != null ? List.of(unique) : numbersRows ? List.of(leading) : List.of();
        boolean sure = repeated == null || (unique != null && repeated.clocks().isEmpty());
        if (repeated != null && (unique == null || any(repeated.clocks(), one -> LongTable.evident(repeated, one)))) {
            Field id = repeated.ids.get(0);
            Field site = repeated.clocks().isEmpty() ? first(kinds(repeated), one -> isSite(one, repeated)) : null;
            likely = site == null ? List.of(id) : List.of(site, id);
            boolean evident = Hint.ID.in(id.name()) || (Grouping.together(id) && repeated.fixed() > 0);
            sure = evident && unique == null && site == null;
            interview.caution(
                    "Column " + Text.brief(id.name())
                            + " looks like an id, and people have several rows, but each row is taken for a person."
                            + " Set columns.id, with columns.wave or columns.time.",
                    rules -> rules.columns().id().equals(Roles.ROW)
                            && rules.filters().isEmpty());
        }
        List<Option> options = Option.of(map(identifiers, Field::name));
        List<String> names = interview.several("id", WHOSE, options, map(likely, Field::name), sure);
        return Grouping.by(table, map(names, table::require));
    }

    /** The columns that sort rows into a few groups, other than by time. */
    private static List<Field> kinds(Grouping people) {
        List<Field> few = people.others(kind -> levels(kind) > 1 && levels(kind) <= MOST_KINDS && !timeLike(kind));
        return few.stream().sorted(Comparator.comparing(Grouping::levels)).toList();
    }

    /** Where people are numbered within sites, an id alone stands for several, who differ in what is fixed. */
    private boolean isSite(Field site, Grouping people) {
        Grouping within = Grouping.by(table, List.of(site, people.ids.get(0)));
        return within.severalRows()
                && within.fixed() > people.fixed() + 1
                && any(within.clocks(), clock -> LongTable.evident(within, clock));
    }

    private Grouping written(Grouping people) {
        List<String> ids = map(people.ids, Field::name);
        lines.set("columns.id", ids.isEmpty() ? Roles.ROW : ids.size() == 1 ? ids.get(0) : ids, "id", "");
        return people;
    }

    /** Where one column stacks several measurements, the draft goes on with the first of them. */
    private Grouping unstacked(Grouping all) {
        for (Field kind : kinds(all)) {
            Grouping one = all.keeping(row -> kind.rows()[row] == 0);
            if (one.severalRows() && one.people.size() > 0.8 * all.people.size() && any(one.clocks(), one::waves)) {
                String fault = "Column " + Text.brief(kind.name())
                        + " stacks several measurements at each visit, and one must be chosen."
                        + " Keep the rows of one of its values, or give each a column, and draft again.";
                interview.one("stacked", fault, List.of(), null, false);
                return one;
            }
        }
        return all;
    }
}
