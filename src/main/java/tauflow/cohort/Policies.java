package tauflow.cohort;

/** What to do where a real cohort breaks the model. */
public record Policies(
        Gap returnAfterMiss,
        Gap skippedItem,
        MissingBaseline missingBaseline,
        ExposedAtBaseline exposedAtBaseline,
        ExposureReverts exposureReverts,
        UnknownVitalStatus unknownVitalStatus,
        BlankExposure exposureBlankAtBaseline) {

    public Policies(
            Gap returnAfterMiss,
            Gap skippedItem,
            MissingBaseline missingBaseline,
            ExposedAtBaseline exposedAtBaseline,
            ExposureReverts exposureReverts,
            UnknownVitalStatus unknownVitalStatus) {
        this(
                returnAfterMiss,
                skippedItem,
                missingBaseline,
                exposedAtBaseline,
                exposureReverts,
                unknownVitalStatus,
                BlankExposure.MISSING);
    }

    /** Whether any kind of blank is imputed. */
    public boolean imputes() {
        return returnAfterMiss == Gap.IMPUTE || skippedItem == Gap.IMPUTE || missingBaseline == MissingBaseline.IMPUTE;
    }

    public enum BlankExposure {
        MISSING,
        UNEXPOSED
    }

    public enum Gap {
        DROPOUT,
        REFUSE,
        IMPUTE
    }

    public enum MissingBaseline {
        EXCLUDE,
        CATEGORY,
        REFUSE,
        IMPUTE
    }

    public enum ExposedAtBaseline {
        EXCLUDE,
        REFUSE,
        KEEP
    }

    public enum ExposureReverts {
        REFUSE,
        EVER,
        KEEP
    }

    public enum UnknownVitalStatus {
        UNKNOWN,
        ALIVE,
        DEAD,
        REFUSE
    }
}
