package tauflow.compare.weighting;

/** An estimator cannot be computed on these rows. In a resample it is counted; on the cohort itself it is reported. */
final class NoEstimate extends RuntimeException {
    NoEstimate(String reason) {
        super(reason, null, false, false);
    }
}
