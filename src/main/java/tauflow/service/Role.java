package tauflow.service;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import tauflow.messaging.Topic;
import tauflow.service.board.Registry;

/** What a process can be. Any number of processes may share a role; they share nothing but topics. */
public enum Role {
    INGEST,
    FIT,
    SIMULATE,
    AGGREGATE,
    DASHBOARD;

    /** The four that make an analysis run. */
    public static final Set<Role> PIPELINE = Set.of(INGEST, FIT, SIMULATE, AGGREGATE);

    /** Its name on the command line, and that of its Micronaut environment and consumer group. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The topics that it reads or writes. */
    public List<Topic<?>> topics() {
        // Ingest has no use for draws but to create the topic, so that no other role needs that right.
        return this == INGEST ? Topic.ALL : union(reads(), writes());
    }

    public List<Topic<?>> reads() {
        return union(
                Registry.TOPICS,
                switch (this) {
                    case INGEST -> erasable();
                    case FIT -> List.of(Topic.FIT_TASKS, Topic.COHORTS, Topic.FORESTS);
                    case SIMULATE -> List.of(Topic.DRAWS, Topic.COHORTS, Topic.FORESTS);
                    case AGGREGATE ->
                        List.of(Topic.EFFECTS, Topic.SERIES, Topic.RECENT_EFFECTS, Topic.RECENT_SERIES, Topic.RESULTS);
                    case DASHBOARD -> List.of(Topic.RESULTS);
                });
    }

    public List<Topic<?>> writes() {
        List<Topic<?>> faults = List.of(Topic.NOTICES, Topic.DEAD_LETTERS);
        return switch (this) {
            case INGEST -> union(faults, erasable());
            case FIT -> union(faults, List.of(Topic.DRAWS, Topic.FORESTS));
            case SIMULATE ->
                union(faults, List.of(Topic.EFFECTS, Topic.SERIES, Topic.RECENT_EFFECTS, Topic.RECENT_SERIES));
            case AGGREGATE -> union(faults, List.of(Topic.SUMMARIES, Topic.RESULTS));
            case DASHBOARD -> List.of();
        };
    }

    /** Ingest carries out deletions. */
    private static List<Topic<?>> erasable() {
        return Topic.ALL.stream()
                .filter(topic -> topic.retention() == Topic.Retention.UNTIL_DELETED)
                .toList();
    }

    private static List<Topic<?>> union(List<Topic<?>> first, List<Topic<?>> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }
}
