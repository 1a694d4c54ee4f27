package tauflow.causal;

import java.util.List;
import java.util.OptionalInt;
import tauflow.api.Internal;

/**
 * Everything that an analysis says apart from where its data are.
 *
 * @param onset k, for the lasting effect of first exposure at wave k; empty for the paper's estimand
 * @param sensitivityAnalysis whether to add the table and curves over the sensitivity parameters
 */
public record Specification(
        ModelOptions model,
        Sampling sampling,
        Sensitivity sensitivity,
        Overlap overlap,
        OptionalInt onset,
        List<Subgrouping> subgroups,
        boolean sensitivityAnalysis,
        Question question) {
    public Specification {
        subgroups = List.copyOf(subgroups);
    }

    /** With no regimes. */
    public Specification(
            ModelOptions model,
            Sampling sampling,
            Sensitivity sensitivity,
            Overlap overlap,
            OptionalInt onset,
            List<Subgrouping> subgroups,
            boolean sensitivityAnalysis) {
        this(model, sampling, sensitivity, overlap, onset, subgroups, sensitivityAnalysis, Question.PAPER);
    }

    public Specification with(Question other) {
        return new Specification(model, sampling, sensitivity, overlap, onset, subgroups, sensitivityAnalysis, other);
    }

    public Specification with(ModelOptions otherModel, Sampling otherSampling) {
        return new Specification(
                otherModel, otherSampling, sensitivity, overlap, onset, subgroups, sensitivityAnalysis, question);
    }

    /** The paper's estimand for everyone, with no overlap restriction. */
    public static Specification of(ModelOptions model, Sampling sampling, Sensitivity sensitivity) {
        return new Specification(model, sampling, sensitivity, Overlap.ALL, OptionalInt.empty(), List.of(), false);
    }

    public enum Overlap {
        ALL,
        RESTRICT
    }

    /**
     * A baseline column to report τ within.
     *
     * @param breaks ascending bounds that cut a number into bands, each belonging to the band above it; empty for
     *     one group a level
     */
    public record Subgrouping(String column, List<Double> breaks) {}

    @Internal
    public Specification with(Sensitivity other) {
        return new Specification(model, sampling, other, overlap, onset, subgroups, sensitivityAnalysis, question);
    }
}
