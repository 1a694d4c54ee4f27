package tauflow.compare.study;

import java.util.List;
import java.util.Optional;
import tauflow.compare.Interval;

/** Keeps finished replicates, so that a study can resume. Several threads use it at once. */
public interface Journal {
    Journal NONE = new Journal() {
        @Override
        public Optional<List<Interval>> find(String trial, int replicate) {
            return Optional.empty();
        }

        @Override
        public void keep(String trial, int replicate, List<Interval> intervals) {}
    };

    Optional<List<Interval>> find(String trial, int replicate);

    void keep(String trial, int replicate, List<Interval> intervals);
}
