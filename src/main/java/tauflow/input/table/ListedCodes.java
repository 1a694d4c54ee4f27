package tauflow.input.table;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Filter;
import tauflow.cohort.Roles;
import tauflow.cohort.Template;
import tauflow.cohort.Text;

/** The codes that an analysis lists for each column or template, as {@link Cell#key} spells them. */
record ListedCodes(Map<String, Set<String>> meaningful, Map<String, Set<String>> missing) {
    static final ListedCodes NONE = new ListedCodes(Map.of(), Map.of());

    /** In a column of vital status these have a meaning without being listed. */
    private static final List<String> DEATH = List.of("dead", "died", "deceased");

    static ListedCodes of(CohortRules rules) {
        Roles roles = rules.columns();
        CohortRules.Codes codes = rules.codes();
        Map<String, Set<String>> meaningful = new HashMap<>();
        // Not codes.unknown, which says what a missing status already does.
        Stream.of(codes.seen(), codes.aliveUnseen(), codes.dead(), codes.notEnrolled(), DEATH)
                .forEach(list -> add(meaningful, roles.vital(), list));
        add(meaningful, roles.died(), codes.died().isEmpty() ? DEATH : codes.died());
        add(meaningful, roles.exposure(), codes.exposed());
        add(meaningful, roles.exposure(), codes.unexposed());
        add(meaningful, roles.outcome(), codes.event());
        add(meaningful, roles.wave(), rules.waves().use());
        for (Filter filter : rules.filters()) {
            add(meaningful, filter.column(), filter.in());
            add(meaningful, filter.column(), filter.not());
        }
        rules.file().notMissing().forEach((column, list) -> add(meaningful, column, list));
        Map<String, Set<String>> missing = new HashMap<>();
        rules.missing().forEach((column, list) -> add(missing, column, list));
        roles.byWave()
                .forEach((name, columns) -> columns.forEach(column -> {
                    add(meaningful, column, List.copyOf(meaningful.getOrDefault(name, Set.of())));
                    add(missing, column, List.copyOf(missing.getOrDefault(name, Set.of())));
                }));
        return new ListedCodes(meaningful, missing);
    }

    Set<String> meaningfulIn(String column) {
        return in(meaningful, column);
    }

    Set<String> missingIn(String column) {
        return in(missing, column);
    }

    private static Set<String> in(Map<String, Set<String>> codes, String column) {
        return codes.entrySet().stream()
                .filter(entry -> entry.getKey().equals(column)
                        || Template.wave(entry.getKey(), column).isPresent())
                .flatMap(entry -> entry.getValue().stream())
                .collect(Collectors.toSet());
    }

    private static void add(Map<String, Set<String>> codes, @Nullable String column, List<String> written) {
        if (column != null) {
            written.stream()
                    .map(code -> Cell.parse(code).missing()
                            ? Text.fold(code)
                            : Cell.parse(code).key())
                    .filter(key -> !key.isEmpty())
                    .forEach(codes.computeIfAbsent(column, name -> new HashSet<>())::add);
        }
    }
}
