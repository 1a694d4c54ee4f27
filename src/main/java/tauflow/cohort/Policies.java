package tauflow.cohort;

/** What to do where a real cohort breaks the model. */
public record Policies(
        Gap returnAfterMiss,
        Gap skippedItem,
        MissingBaseline missingBaseline,
        ExposedAtBaseline exposedAtBaseline,
        ExposureReverts exposureReverts,
        UnknownVitalStatus unknownVitalStatus) {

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
        REFUSE
    }

    public enum ExposureReverts {
        REFUSE,
        EVER
    }

    public enum UnknownVitalStatus {
        UNKNOWN,
        ALIVE,
        DEAD,
        REFUSE
    }
}
