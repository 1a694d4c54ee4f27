package tauflow.cohort.layout;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** Gathers faults in the data, so that one run lists the first twenty and each remedy once. */
@Internal
public final class DataProblems {
    private static final int LISTED = 20;

    private final List<String> listed = new ArrayList<>();
    private final Set<String> remedies = new LinkedHashSet<>();
    private int count;

    public void add(String problem, String remedy) {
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

    public int count() {
        return count;
    }

    public void refuseIfAny() {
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
