package tauflow.messaging;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import tauflow.api.Internal;

/** Works out from topics' settings how long an erased record can stay on a broker's disk. */
@Internal
public final class ErasureTime {
    public static final List<Topic<?>> PERSON_LEVEL =
            List.of(Topic.SOURCES, Topic.COHORTS, Topic.FORESTS, Topic.DEAD_LETTERS, Topic.DRAWS);

    /** Covers ingest's next sweep, and the broker's default intervals for its cleaner, expiry and file removal. */
    private static final Duration CHECKS = Duration.ofMinutes(10);

    /** Kafka writes "never" as -1 or as the largest number. */
    private static final long NEVER = Long.MAX_VALUE / 8;

    private ErasureTime() {}

    static Optional<Duration> of(Function<Topic<?>, Map<String, String>> settings) {
        List<Optional<Duration>> times = PERSON_LEVEL.stream()
                .map(topic -> of(topic, settings.apply(topic)))
                .toList();
        return times.contains(Optional.empty())
                ? Optional.empty()
                : times.stream()
                        .flatMap(Optional::stream)
                        .max(Duration::compareTo)
                        .map(CHECKS::plus);
    }

    private static Optional<Duration> of(Topic<?> topic, Map<String, String> settings) {
        if (topic.retention() == Topic.Retention.IN_FLIGHT) {
            return segmentAge(settings)
                    .flatMap(age -> time(settings, "retention.ms").map(age::plus));
        }
        // A segment takes writes for one age, and is rolled one age after the last of them.
        return segmentAge(settings)
                .flatMap(age -> time(settings, "max.compaction.lag.ms")
                        .map(lag -> age.plus(Collections.max(List.of(age, lag)))));
    }

    static Optional<Duration> segmentAge(Map<String, String> settings) {
        boolean compacted = settings.getOrDefault("cleanup.policy", "").contains("compact");
        return Stream.concat(
                        time(settings, "segment.ms").stream(),
                        time(settings, "max.compaction.lag.ms").filter(lag -> compacted).stream())
                .min(Duration::compareTo);
    }

    private static Optional<Duration> time(Map<String, String> settings, String name) {
        return Optional.ofNullable(settings.get(name))
                .filter(value -> value.matches("\\d{1,18}"))
                .map(Long::parseLong)
                .filter(millis -> millis < NEVER)
                .map(Duration::ofMillis);
    }
}
