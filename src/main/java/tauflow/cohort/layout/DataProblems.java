package tauflow.cohort.layout;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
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

    /** Each with its remedy. */
    private final Map<String, String> problems = new LinkedHashMap<>();

    private final Set<String> remedies = new LinkedHashSet<>();

    /** A fault that several steps find counts once. One that lies in a row must start with {@code Table.place}. */
    public void add(String problem, String remedy) {
        if (problems.size() < COUNTED
                && problems.putIfAbsent(problem, remedy) == null
                && remedies.size() < Limits.LISTED) {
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
        problems.keySet().stream()
                .limit(Limits.LISTED)
                .forEach(problem -> message.add((count > 1 ? "  " : "") + problem));
        remedies.forEach(message::add);
        throw new DataException(message.toString(), new Gathered(problems));
    }

    /** Every fault behind a refusal, with its remedy. A refusal that was not gathered here is one fault with none. */
    public static Map<String, String> behind(DataException refusal) {
        return refusal.getCause() instanceof Gathered all
                ? all.problems
                : Map.of(String.valueOf(refusal.getMessage()), "");
    }

    private static final class Gathered extends RuntimeException {
        private final Map<String, String> problems;

        Gathered(Map<String, String> problems) {
            super(null, null, false, false);
            this.problems = problems;
        }
    }
}
