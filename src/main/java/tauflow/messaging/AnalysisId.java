package tauflow.messaging;

/**
 * An analysis. A name that is deleted and used again is a new generation, so no old record can be taken for a new one.
 */
public record AnalysisId(String name, int generation) {
    /** What the keys of all its records start with. */
    public String prefix() {
        return name + "/" + generation + "/";
    }

    /** The hash that picks its partition, so that one consumer gets all its records. */
    public int place() {
        return name.hashCode();
    }

    public VersionId version(int version) {
        return new VersionId(this, version);
    }
}
