package tauflow.dataset;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.Yaml;
import tauflow.api.Internal;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Filter;
import tauflow.cohort.Roles;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/**
 * A dataset file.
 *
 * @param id the columns that name a person, in every table
 */
@Internal
public record DatasetDefinition(String name, List<String> id, List<TableDefinition> tables) {
    /** It has no dot, so that NAME.anything belongs to one dataset only. */
    public static final String NAME_PATTERN = "[A-Za-z0-9][A-Za-z0-9_-]{0,63}";

    private static final int MOST_TABLES = 50;
    private static final int MOST_KEY_COLUMNS = 16;
    private static final int LONGEST_NAME = 200;
    private static final String SOURCE = "The dataset file";

    /**
     * One of its tables.
     *
     * @param key the columns that name a row
     * @param topic null for a table that is uploaded
     */
    public record TableDefinition(
            String name, List<String> key, @Nullable String topic) {}

    public static DatasetDefinition parse(String text) {
        Map<?, ?> top = block(Yaml.parse(text, SOURCE), "its top level", List.of("dataset", "id", "tables"));
        if (!(top.get("tables") instanceof Map<?, ?> tables) || tables.isEmpty() || tables.size() > MOST_TABLES) {
            throw refusal(
                    "tables must name from 1 to " + MOST_TABLES + " tables, as in tables: {people: {key: patient}}");
        }
        DatasetDefinition definition = new DatasetDefinition(
                validName(top.get("dataset") instanceof String name ? name : "", "dataset"),
                columns(top.get("id"), "id"),
                tables.entrySet().stream()
                        .map(table -> table(table.getKey().toString(), table.getValue()))
                        .toList());
        if (Set.copyOf(definition.topics()).size() < definition.topics().size()) {
            throw refusal("two tables name the same topic, and a topic holds the rows of one");
        }
        return definition;
    }

    /** Of a dataset or a table, as {@code what} says. */
    public static String validName(String name, String what) {
        if (!name.matches(NAME_PATTERN)) {
            throw new UsageException(Text.quote(name) + " cannot name a " + what
                    + ": use up to 64 letters, digits, dashes and underscores, starting with a letter or digit");
        }
        return name;
    }

    private static TableDefinition table(String name, Object yaml) {
        String place = "tables." + validName(name, "table");
        Map<?, ?> fields = block(yaml, place, List.of("key", "topic"));
        Object topic = fields.get("topic");
        if (topic != null && !(topic instanceof String text && text.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,248}"))) {
            throw refusal(place
                    + ".topic must be a topic's name, with no address: letters, digits, dots, dashes and underscores");
        }
        return new TableDefinition(name, columns(fields.get("key"), place + ".key"), (String) topic);
    }

    private static Map<?, ?> block(Object yaml, String place, List<String> keys) {
        if (!(yaml instanceof Map<?, ?> fields)) {
            throw refusal(place + " must give " + Text.list(keys, "and"));
        }
        for (Object key : fields.keySet()) {
            if (!keys.contains(key.toString())) {
                throw refusal(
                        place + " has " + Text.quote(key.toString()) + ", but takes only " + Text.list(keys, "and"));
            }
        }
        return fields;
    }

    private static List<String> columns(@Nullable Object yaml, String place) {
        List<?> items = yaml instanceof List<?> list ? list : Collections.singletonList(yaml);
        List<String> names = items.stream()
                .map(item -> item instanceof String name ? Text.clean(name) : "")
                .toList();
        if (names.isEmpty()
                || names.size() > MOST_KEY_COLUMNS
                || names.stream().anyMatch(name -> name.isEmpty() || name.length() > LONGEST_NAME)
                || folded(names).size() < names.size()) {
            throw refusal(
                    place + " must be a column's name, or a list of up to " + MOST_KEY_COLUMNS + " different ones");
        }
        return names;
    }

    private static UsageException refusal(String problem) {
        return new UsageException(SOURCE + ": " + problem + ".");
    }

    public List<String> topics() {
        return tables.stream()
                .flatMap(table -> Stream.ofNullable(table.topic()))
                .toList();
    }

    public TableDefinition table(String table) {
        return tables.stream()
                .filter(known -> known.name().equals(table))
                .findFirst()
                .orElseThrow(() -> new UsageException("The dataset " + name + " has no table " + Text.quote(table)
                        + ". Its tables are "
                        + Text.list(tables.stream().map(TableDefinition::name).toList(), "and") + "."));
    }

    /** Refuses an analysis that could single people out. */
    public void admit(CohortRules rules) {
        Roles roles = rules.columns();
        if (!folded(roles.ids()).equals(folded(id))) {
            throw new UsageException("columns.id must be "
                    + Text.list(id.stream().map(Text::brief).toList(), "and") + ", which names a person in the dataset "
                    + name + ".");
        }
        // A wave or a visit's time may be part of a key, and then is also what orders the rows.
        Set<String> ordering = folded(
                Stream.of(roles.wave(), roles.time()).filter(Objects::nonNull).toList());
        List<String> identifying = Stream.concat(
                        id.stream(),
                        tables.stream()
                                .flatMap(table -> table.key().stream()
                                        .filter(column ->
                                                table.key().size() == 1 || !ordering.contains(Text.fold(column)))))
                .toList();
        Stream.concat(
                        roles.byRole().entrySet().stream()
                                .filter(role -> !role.getKey().equals("id"))
                                .flatMap(role -> role.getValue().stream()),
                        rules.filters().stream().map(Filter::column))
                .flatMap(name -> roles.columnsOf(name).stream())
                .filter(used -> identifying.stream()
                        .anyMatch(column -> Text.fold(column).equals(Text.fold(used))
                                || Template.wave(used, column).isPresent()))
                .findFirst()
                .ifPresent(used -> {
                    throw new UsageException("Column " + Text.quote(used) + " is an id or a key of the dataset " + name
                            + ", so no filter or covariate may use it: that could single a person out.");
                });
    }

    static Set<String> folded(List<String> names) {
        return names.stream().map(Text::fold).collect(Collectors.toSet());
    }
}
