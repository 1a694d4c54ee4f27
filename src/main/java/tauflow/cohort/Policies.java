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

    public enum BlankExposure {
        MISSING,
        UNEXPOSED
    }

    public enum Gap {
        DROPOUT,
        REFUSE
    }

    public enum MissingBaseline {
        EXCLUDE,
        CATEGORY,
        REFUSE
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
