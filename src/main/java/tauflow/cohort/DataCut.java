package tauflow.cohort;

import tauflow.api.Internal;

/** When the data were cut: the setting {@code waves.as_of}. */
@Internal
public sealed interface DataCut {
    /** One date or time for everyone, on the scale of the time columns. */
    record At(Cell time) implements DataCut {}

    /** Each person's own. */
    record InColumn(String name) implements DataCut {}

    /** Counted back from the day on which the data are read; 0 for that day itself. */
    record DaysAgo(int days) implements DataCut {}
}
