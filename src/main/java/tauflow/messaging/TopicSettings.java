package tauflow.messaging;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import tauflow.api.Internal;

/** What a topic's settings should be, and what is wrong with those that it has. */
@Internal
public final class TopicSettings {
    /** No record or batch that tauflow sends is larger. It is a little under Kafka's default limit. */
    static final int LARGEST_BATCH = 1_000_000;

    static final String MIN_IN_SYNC = "min.insync.replicas";

    static final String FLUSH = "flush.messages";

    /** With one replica, a power cut could keep the tombstone of an old table and lose the upload that replaced it. */
    static final List<Topic<?>> FLUSHED = List.of(Topic.ANALYSES, Topic.SOURCES, Topic.DATASETS);

    private static final long HOUR = 3_600_000;

    private static final long CENTURY = 100 * 365 * 24 * HOUR;
    private static final long SEGMENT = Topic.Retention.SEGMENT_AGE.toMillis();

    private final Topic<?> topic;
    private final Map<String, String> actual;
    private final SortedMap<String, String> wanted;
    private final List<Fault> faults = new ArrayList<>();

    private TopicSettings(Topic<?> topic, Map<String, String> actual, short replicas) {
        this.topic = topic;
        this.actual = actual;
        wanted = wanted(topic, Optional.of(replicas));
    }

    public static SortedMap<String, String> wanted(Topic<?> topic, Optional<Short> replication) {
        SortedMap<String, String> settings = new TreeMap<>(Map.of(
                "segment.ms", Long.toString(SEGMENT),
                "max.message.bytes", "1048588",
                "unclean.leader.election.enable", "false"));
        settings.putAll(
                topic.retention() == Topic.Retention.UNTIL_DELETED
                        ? Map.of(
                                "cleanup.policy", "compact",
                                "retention.ms", "-1",
                                "retention.bytes", "-1",
                                "min.compaction.lag.ms", "0",
                                "max.compaction.lag.ms", Long.toString(SEGMENT))
                        : Map.of(
                                "cleanup.policy",
                                "delete",
                                "retention.ms",
                                Long.toString(topic.retention().age().toMillis()),
                                "retention.bytes",
                                topic.retention() == Topic.Retention.RECENT ? "-1" : "1073741824",
                                "segment.bytes",
                                "134217728"));
        if (Topic.FOR_SUBSCRIBERS.contains(topic)) {
            settings.put("delete.retention.ms", Long.toString(CENTURY));
        } else if (topic.codec().equals(Codec.CHUNK) || topic.equals(Topic.DATASETS)) {
            // Every version leaves tombstones here, which the embedded broker would otherwise keep for good.
            settings.put("delete.retention.ms", Long.toString(24 * HOUR));
        }
        if (replication.equals(Optional.of((short) 1)) && FLUSHED.contains(topic)) {
            settings.put(FLUSH, "1");
        }
        if (replication.orElse((short) 1) >= 3) {
            settings.put(MIN_IN_SYNC, "2");
        }
        return settings;
    }

    static List<Fault> faults(Topic<?> topic, Map<String, String> actual, int replicas) {
        TopicSettings settings = new TopicSettings(topic, actual, (short) replicas);
        settings.checkRetention();
        settings.checkDurability(replicas);
        return settings.faults;
    }

    private void checkRetention() {
        String policy = actual.getOrDefault("cleanup.policy", "");
        String late = "deleted data stay on disk for longer than with the default settings";
        if (topic.retention() != Topic.Retention.UNTIL_DELETED) {
            note(policy.contains("compact"), true, "cleanup.policy", "records are lost, or outlive their analysis");
            check("retention.ms", age -> age < 0, true, "records outlive their analysis");
            check("retention.ms", age -> age > topic.retention().age().toMillis(), false, late);
            check(
                    "retention.ms",
                    age -> topic.retention() == Topic.Retention.RECENT
                            && age >= 0
                            && age < topic.retention().age().toMillis(),
                    false,
                    "a long version may not survive a restart");
        } else {
            note(!policy.contains("compact"), true, "cleanup.policy", "tauflow delete removes nothing");
            if (policy.contains("delete")) {
                check("retention.ms", age -> age >= 0, true, "analyses expire");
                check("retention.bytes", size -> size >= 0, true, "analyses expire");
            }
            check("max.compaction.lag.ms", lag -> lag > SEGMENT, false, late);
            check("min.compaction.lag.ms", lag -> lag > SEGMENT, false, late);
        }
        check("segment.ms", age -> age > SEGMENT, false, late);
        if (Topic.FOR_SUBSCRIBERS.contains(topic)) {
            check("delete.retention.ms", age -> age < CENTURY, false, "a subscriber that is away can miss a deletion");
        }
    }

    private void checkDurability(int replicas) {
        String lost = "a broker's failure can lose records that were acknowledged";
        check("max.message.bytes", size -> size < LARGEST_BATCH, true, "large records are refused");
        check(MIN_IN_SYNC, count -> count < 2 && replicas >= 3, false, lost);
        String unclean = "unclean.leader.election.enable";
        note(replicas > 1 && Boolean.parseBoolean(actual.get(unclean)), false, unclean, lost);
    }

    private void check(String setting, LongPredicate wrong, boolean harmful, String effect) {
        String value = actual.getOrDefault(setting, "");
        note(value.matches("-?\\d+") && wrong.test(Long.parseLong(value)), harmful, setting, effect);
    }

    private void note(boolean wrong, boolean harmful, String setting, String effect) {
        if (wrong && actual.containsKey(setting)) {
            faults.add(new Fault(
                    harmful, setting + "=" + actual.get(setting), effect, setting + "=" + wanted.get(setting)));
        }
    }

    /** One sentence on a topic's faults, with the command that mends them. */
    static String describe(String topic, List<Fault> faults) {
        return "the topic " + topic + " has "
                + faults.stream()
                        .map(fault -> fault.actual() + " (" + fault.effect() + ")")
                        .collect(Collectors.joining(", "))
                + ". Mend it with: kafka-configs.sh --alter --topic " + topic + " --add-config "
                + faults.stream().map(Fault::wanted).collect(Collectors.joining(","));
    }

    /** @param harmful whether it loses or keeps what it must not in ordinary use, so that tauflow will not start */
    record Fault(boolean harmful, String actual, String effect, String wanted) {
        String setting() {
            return wanted.substring(0, wanted.indexOf('='));
        }
    }
}
