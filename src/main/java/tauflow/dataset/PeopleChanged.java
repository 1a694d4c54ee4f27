package tauflow.dataset;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import tauflow.api.Internal;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.ExactTimes;
import tauflow.cohort.Wave;

/**
 * Counts the people in whom two cohorts of an analysis differ. Cohorts hold no ids, so it gives the fewest that could explain the
 * difference. It remembers the last few by their hashes, so that a changed row costs no reading of a stored cohort.
 */
@Internal
public final class PeopleChanged {
    /** The last version's, the one that may have just taken its place, and the newest. */
    private static final int REMEMBERED = 3;

    private final Map<String, long[]> known = new LinkedHashMap<>(REMEMBERED, 1, true);

    /** Takes in a cohort, unless it is known. */
    public synchronized void remember(String hash, Supplier<Cohort> cohort) {
        known.computeIfAbsent(hash, absent -> digests(cohort.get()));
        if (known.size() > REMEMBERED) {
            known.remove(known.keySet().iterator().next());
        }
    }

    public synchronized int between(String hash, Supplier<Cohort> one, String otherHash, Supplier<Cohort> other) {
        remember(hash, one);
        remember(otherHash, other);
        long[] first = requireNonNull(known.get(hash));
        long[] second = requireNonNull(known.get(otherHash));
        int common = 0;
        for (int i = 0, j = 0; i < first.length && j < second.length; ) {
            int order = Long.compare(first[i], second[j]);
            common += order == 0 ? 1 : 0;
            i += order <= 0 ? 1 : 0;
            j += order >= 0 ? 1 : 0;
        }
        return Math.max(first.length, second.length) - common;
    }

    /** Of each person's values, sorted. Levels go in by name, as one person can shift their numbers. */
    private static long[] digests(Cohort cohort) {
        long[] digests = new long[cohort.people()];
        cohort.baseline().forEach(column -> add(digests, column));
        cohort.tested().forEach(column -> add(digests, column));
        for (Wave wave : cohort.waves()) {
            add(digests, person -> wave.status()[person].name().hashCode());
            wave.confounders().forEach(column -> add(digests, column));
            wave.exposures().forEach(column -> add(digests, column));
            wave.outcomes().forEach(column -> add(digests, column));
        }
        add(digests, person -> Double.doubleToLongBits(cohort.weights()[person]));
        for (ExactTimes.Ends ends :
                List.of(cohort.times().death(), cohort.times().event())) {
            add(
                    digests,
                    person -> person < ends.time().length && ends.happened()[person]
                            ? Double.doubleToLongBits(ends.time()[person])
                            : 0);
        }
        add(digests, person -> person < cohort.lastDue().length ? cohort.lastDue()[person] : cohort.lastWave());
        Arrays.sort(digests);
        return digests;
    }

    private static void add(long[] digests, Column column) {
        add(digests, person -> {
            double value = column.values()[person];
            return column.categorical() && !Double.isNaN(value)
                    ? column.label(value).hashCode()
                    : Double.doubleToLongBits(value);
        });
    }

    private static void add(long[] digests, IntToLongFunction value) {
        Arrays.setAll(digests, person -> {
            long mixed = (digests[person] + value.applyAsLong(person) + 1) * 0x9E3779B97F4A7C15L;
            return mixed ^ (mixed >>> 29);
        });
    }
}
