package tauflow.messaging;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the settings nearest to the wanted ones that a cluster's policy accepts, as managed clusters limit or fix some. */
final class SettingsFallback {
    private static final List<String> LONGER_AGES = Stream.of(1, 4, 6, 24, 7 * 24)
            .map(hours -> Long.toString(Duration.ofHours(hours).toMillis()))
            .toList();

    /** What to try after the wanted value, before leaving the setting to the cluster. */
    private static final Map<String, List<String>> ALTERNATIVES = Map.of(
            "segment.ms", LONGER_AGES,
            "max.compaction.lag.ms", LONGER_AGES,
            // Confluent Cloud's limit, 30 days and 7 days.
            "delete.retention.ms", List.of("60566400000", "2592000000", "604800000"));

    private SettingsFallback() {}

    /**
     * Starts from the mandatory settings, and adds the others one at a time.
     *
     * @param fixed the operator's own settings, which are never replaced
     * @param accepts asks the cluster, and creates nothing
     */
    static Map<String, String> nearest(
            Map<String, String> wanted, Set<String> fixed, Predicate<Map<String, String>> accepts) {
        Map<String, String> accepted = new TreeMap<>(wanted);
        accepted.keySet().removeIf(name -> !fixed.contains(name) && !name.equals("cleanup.policy"));
        wanted.forEach((name, value) -> {
            if (!accepted.containsKey(name)) {
                Stream.concat(Stream.of(value), ALTERNATIVES.getOrDefault(name, List.of()).stream())
                        .filter(candidate -> accepts.test(with(accepted, name, candidate)))
                        .findFirst()
                        .ifPresent(found -> accepted.put(name, found));
            }
        });
        return accepted;
    }

    private static Map<String, String> with(Map<String, String> settings, String name, String value) {
        Map<String, String> more = new TreeMap<>(settings);
        more.put(name, value);
        return more;
    }
}
