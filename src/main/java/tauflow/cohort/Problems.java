package tauflow.cohort;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import tauflow.error.DataException;

/** Gathers faults in the data, so that one run lists the first twenty and each remedy once. */
final class Problems {
    private static final int LISTED = 20;

    private final List<String> listed = new ArrayList<>();
    private final Set<String> remedies = new LinkedHashSet<>();
    private int count;

    void add(String problem, String remedy) {
        if (listed.contains(problem)) {
            return;
        }
        if (count++ < LISTED) {
            listed.add(problem);
        }
        if (!remedy.isEmpty() && remedies.size() < LISTED) {
            remedies.add(remedy);
        }
    }

    int count() {
        return count;
    }

    void refuseIfAny() {
        if (count == 0) {
            return;
        }
        StringJoiner message = new StringJoiner("\n");
        if (count > 1) {
            message.add("The data have " + Text.count(count, "problem", "problems")
                    + (count > LISTED ? ". The first " + LISTED + ":" : ":"));
        }
        listed.forEach(problem -> message.add((count > 1 ? "  " : "") + problem));
        remedies.forEach(message::add);
        throw new DataException(message.toString());
    }
}
