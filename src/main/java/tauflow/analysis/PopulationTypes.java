package tauflow.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Specification.Subgrouping;
import tauflow.cohort.Filter;
import tauflow.cohort.Limits;
import tauflow.cohort.Text;

/** The types of the settings that pick people out: filters and subgroups. */
final class PopulationTypes {
    private static final String FILTER_WORDS = "column: list of values, or `{in, not, min, max}`";

    private static final Map<String, Object> CONDITION = Json.object(
            "in",
            Types.CODES.schema(),
            "not",
            Types.CODES.schema(),
            "min",
            Types.NUMBER.schema(),
            "max",
            Types.NUMBER.schema());

    static final Type<List<Filter>> FILTERS = new Type<>(
            FILTER_WORDS,
            Json.object(
                    "type",
                    "object",
                    "additionalProperties",
                    Types.anyOf(Types.CODES.schema(), Types.closedObject(CONDITION))),
            yaml -> Types.entries(yaml, FILTER_WORDS).entrySet().stream()
                    .map(entry -> filter(entry.getKey(), entry.getValue()))
                    .toList(),
            PopulationTypes::write);

    private static final Type<List<Double>> BREAKS = Types.listOf(Types.NUMBER, "breaks")
            .where(breaks -> !breaks.isEmpty() && Types.ascending(breaks), "needs breaks in ascending order")
            .where(breaks -> breaks.size() < Limits.LEVELS, "exceeds the limit of " + Limits.LEVELS + " bands");

    private static final Type<Subgrouping> SUBGROUP = new Type<>(
            "subgroup",
            Types.anyOf(
                    Types.COLUMN.schema(),
                    Json.object(
                            "type",
                            "object",
                            "additionalProperties",
                            BREAKS.schema(),
                            "minProperties",
                            1,
                            "maxProperties",
                            1)),
            PopulationTypes::subgroup,
            group -> group.breaks().isEmpty() ? group.column() : Json.object(group.column(), group.breaks()));

    static final Type<List<Subgrouping>> SUBGROUPS = Types.listOf(SUBGROUP, "list of columns, or of `{column: breaks}`")
            .where(
                    groups ->
                            groups.stream().map(Subgrouping::column).distinct().count() == groups.size(),
                    "names a column twice; keep one");

    private PopulationTypes() {}

    static boolean isCondition(String key) {
        return CONDITION.containsKey(key);
    }

    private static Filter filter(String column, Object yaml) {
        Map<String, Object> parts = yaml instanceof Map ? Types.entries(yaml, FILTER_WORDS) : Map.of("in", yaml);
        parts.keySet().forEach(key -> InvalidValue.requireKnown("a condition", key, CONDITION.keySet()));
        Filter filter = new Filter(
                column,
                Types.CODES.read(parts.getOrDefault("in", List.of())),
                Types.CODES.read(parts.getOrDefault("not", List.of())),
                bound(parts.get("min")),
                bound(parts.get("max")));
        if (filter.in().isEmpty() && filter.not().isEmpty() && filter.min() == null && filter.max() == null) {
            throw new InvalidValue(Text.brief(column) + " has no condition; give it values, or in, not, min or max");
        }
        if (filter.min() != null && filter.max() != null && filter.min() > filter.max()) {
            throw new InvalidValue(Text.brief(column) + " has min above max; swap them");
        }
        return filter;
    }

    private static @Nullable Double bound(@Nullable Object yaml) {
        return yaml == null ? null : Types.NUMBER.read(yaml);
    }

    private static Object write(List<Filter> filters) {
        Map<String, Object> written = new LinkedHashMap<>();
        for (Filter filter : filters) {
            Map<String, Object> parts = Json.object("in", filter.in(), "not", filter.not());
            parts.values().removeIf(List.of()::equals);
            Optional.ofNullable(filter.min()).ifPresent(min -> parts.put("min", min));
            Optional.ofNullable(filter.max()).ifPresent(max -> parts.put("max", max));
            written.put(filter.column(), parts);
        }
        return written;
    }

    private static Subgrouping subgroup(Object yaml) {
        if (!(yaml instanceof Map<?, ?> map)) {
            return new Subgrouping(Types.COLUMN.read(yaml), List.of());
        }
        if (map.size() != 1) {
            throw new InvalidValue("each item must be one column, as in [sex, {age: [65]}]");
        }
        Map.Entry<?, ?> entry = map.entrySet().iterator().next();
        return new Subgrouping(entry.getKey().toString(), BREAKS.read(entry.getValue()));
    }
}
