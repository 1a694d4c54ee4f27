package tauflow.cli.output;

import static java.util.Objects.requireNonNullElse;

import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.results.AnalysisSummary;
import tauflow.results.State;

/** Turns a version that did not complete into the matching exception. */
@Internal
public final class Outcomes {
    private Outcomes() {}

    public static void requireComplete(AnalysisSummary summary) {
        if (summary.state() == State.COMPLETE) {
            return;
        }
        String what = summary.name() + " version " + summary.version();
        if (summary.state() != State.FAILED) {
            throw new IllegalStateException(what + " was " + summary.state().label() + " before it finished");
        }
        AnalysisSummary.Status status = summary.status();
        String message = what + " failed: " + Text.safe(requireNonNullElse(status.error(), "no cause was recorded"));
        throw requireNonNullElse(status.badData(), false)
                ? new DataException(message)
                : new IllegalStateException(message);
    }
}
