package tauflow.service;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import tauflow.messaging.Topic;
import tauflow.service.board.Board;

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
        List<Topic<?>> own = switch (this) {
            case INGEST -> Topic.ALL;
            case FIT -> List.of(Topic.FIT_TASKS, Topic.COHORTS, Topic.FORESTS, Topic.DRAWS, Topic.DEAD_LETTERS);
            case SIMULATE -> List.of(Topic.DRAWS, Topic.COHORTS, Topic.FORESTS, Topic.EFFECTS, Topic.DEAD_LETTERS);
            case AGGREGATE -> List.of(Topic.EFFECTS, Topic.RESULTS, Topic.DEAD_LETTERS);
            case DASHBOARD -> List.of(Topic.RESULTS);
        };
        return Stream.concat(Board.TOPICS.stream(), own.stream()).distinct().toList();
    }
}
