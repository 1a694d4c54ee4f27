package tauflow.cohort.intake;

import java.util.EnumMap;
import java.util.Map;

/** Counts the people whom each rule touched. */
final class PolicyTally {
    enum Event {
        RETURNED_AFTER_MISS,
        SKIPPED_ITEM,
        MISSING_BASELINE,
        MISSING_AS_CATEGORY,
        BASELINE_IMPUTED,
        EXPOSED_AT_BASELINE,
        EXPOSURE_REVERTED,
        UNKNOWN_VITAL_STATUS,
        VALUES_WHILE_UNSEEN,
        SEEN_OUTRANKED_DEATH,
        EVENT_OUTRANKED_DEATH,
        EVENT_AFTER_GAP,
        DEATH_AFTER_GAP,
        EXPOSURE_BLANK_AT_BASELINE,
        DEATH_AFTER_FOLLOW_UP,
        NO_DEATH_TIME
    }

    private final Map<Event, Integer> counts = new EnumMap<>(Event.class);

    void add(Event event) {
        counts.merge(event, 1, Integer::sum);
    }

    void addIf(boolean happened, Event event) {
        if (happened) {
            add(event);
        }
    }

    int of(Event event) {
        return counts.getOrDefault(event, 0);
    }
}
