package tauflow.cohort.layout;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.StringJoiner;
import tauflow.api.Internal;
import tauflow.cohort.Limits;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** Gathers faults in the data, so that one run lists the first twenty and each remedy once. */
@Internal
public final class DataProblems {
    private static final int COUNTED = 10_000;

    private final Set<String> problems = new LinkedHashSet<>();
    private final Set<String> remedies = new LinkedHashSet<>();

    /** A fault that several steps come upon counts once. */
    public void add(String problem, String remedy) {
        if (problems.size() < COUNTED && problems.add(problem) && remedies.size() < Limits.LISTED) {
            remedies.add(remedy);
        }
    }

    public void refuseIfAny() {
        int count = problems.size();
        if (count == 0) {
            return;
        }
        StringJoiner message = new StringJoiner("\n");
        if (count > 1) {
            message.add(
                    "The data have " + (count == COUNTED ? "at least " : "") + Text.count(count, "problem", "problems")
                            + (count > Limits.LISTED ? ". The first " + Limits.LISTED + ":" : ":"));
        }
        problems.stream().limit(Limits.LISTED).forEach(problem -> message.add((count > 1 ? "  " : "") + problem));
        remedies.forEach(message::add);
        throw new DataException(message.toString());
    }
}
