package tauflow.cohort.intake;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Flow;
import tauflow.cohort.Limits;
import tauflow.cohort.Roles;
import tauflow.cohort.Text;

/** Counts the waves that people attended, the blanks that they left there, and the waves that go unused. */
final class Attendance {
    private final Roles roles;
    private final int waves;
    private final Map<String, int[]> blanks = new LinkedHashMap<>();
    private final Map<String, int[]> imputed = new LinkedHashMap<>();
    private final Map<Cause, Integer> unused = new HashMap<>();
    private int used;

    /** Why a person's waves go unused: the policy, and the first blank column if there is one. */
    record Cause(String policy, String column) {
        static final Cause MISSED_WAVE = new Cause("return_after_miss", "");
    }

    Attendance(Roles roles, int waves) {
        this.roles = roles;
        this.waves = waves;
    }

    void blank(String column, int wave) {
        blanks.computeIfAbsent(column, name -> new int[waves])[wave]++;
    }

    void imputed(String column, int wave) {
        imputed.computeIfAbsent(column, name -> new int[waves])[wave]++;
    }

    /** One attended wave, which is used unless there is a cause. */
    void attended(int wave, List<String> blankColumns, @Nullable Cause cause) {
        blankColumns.forEach(column -> blank(column, wave));
        if (cause == null) {
            used++;
        } else {
            unused.merge(cause, 1, Integer::sum);
        }
    }

    List<Flow.Blanks> blanks() {
        return most(blanks);
    }

    List<Flow.Blanks> imputed() {
        return most(imputed);
    }

    int unused(String policy) {
        return unused.entrySet().stream()
                .filter(cause -> cause.getKey().policy().equals(policy))
                .mapToInt(Map.Entry::getValue)
                .sum();
    }

    private List<Flow.Blanks> most(Map<String, int[]> counts) {
        return counts.entrySet().stream()
                .sorted(Comparator.<Map.Entry<String, int[]>>comparingInt(
                                column -> -IntStream.of(column.getValue()).sum())
                        .thenComparing(Map.Entry::getKey))
                .limit(Limits.LISTED)
                .map(column -> new Flow.Blanks(
                        label(column.getKey()),
                        IntStream.of(column.getValue()).boxed().toList()))
                .toList();
    }

    Flow.PersonWaves personWaves() {
        List<Flow.Unused> all = unused.entrySet().stream()
                .map(cause -> new Flow.Unused(cause.getKey().policy(), reason(cause.getKey()), cause.getValue()))
                .sorted(Comparator.comparingInt(Flow.Unused::personWaves)
                        .reversed()
                        .thenComparing(Flow.Unused::reason))
                .toList();
        List<Flow.Unused> listed =
                new ArrayList<>(all.stream().limit(Limits.LISTED).toList());
        all.stream()
                .skip(Limits.LISTED)
                .collect(Collectors.groupingBy(
                        Flow.Unused::code, TreeMap::new, Collectors.summingInt(Flow.Unused::personWaves)))
                .forEach((policy, count) -> listed.add(new Flow.Unused(policy, "other causes", count)));
        return new Flow.PersonWaves(
                used + all.stream().mapToInt(Flow.Unused::personWaves).sum(), used, listed);
    }

    /** The columns whose blanks cost most under a policy, in words. */
    String columns(String policy) {
        return Text.list(
                unused.entrySet().stream()
                        .filter(cause -> cause.getKey().policy().equals(policy))
                        .sorted(Map.Entry.<Cause, Integer>comparingByValue()
                                .reversed()
                                .thenComparing(cause -> cause.getKey().column()))
                        .map(cause -> label(cause.getKey().column()))
                        .toList(),
                "or");
    }

    private String reason(Cause cause) {
        return switch (cause.policy()) {
            case "missing_baseline" -> label(cause.column()) + " blank at wave 0";
            case "skipped_item" -> label(cause.column()) + " blank at this wave or an earlier one";
            default -> "after a missed wave";
        };
    }

    private String label(String column) {
        return Text.brief(roles.label(column));
    }
}
