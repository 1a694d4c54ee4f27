package tauflow.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import tauflow.causal.Outline;
import tauflow.summary.Estimate;

/** The checks of the sampler and the models. What is only plotted has single precision, which halves its size. */
public record CheckResults(
        Convergence convergence,
        List<Overlap> overlap,
        List<NaturalCourse> naturalCourse,
        List<Residuals> residuals,
        List<ModelUsage> predictors,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Imputation> imputed) {

    public record Convergence(double pseudoNoiseShare, List<Trace> traces) {}

    /** One draw of τ in {@code every}. Chains count from 1. */
    public record Trace(int chain, int every, List<Float> tau) {}

    /** Each group's shares in equal bins of propensity; empty for a group too small to publish. */
    public record Overlap(int wave, double shareOutside, List<Float> exposed, List<Float> unexposed) {}

    /**
     * One quantity, as observed and as simulated.
     *
     * @param share whether the quantity lies between 0 and 1
     */
    public record NaturalCourse(
            Outline.Quantity quantity, String label, boolean share, boolean misfit, List<CoursePoint> waves) {}

    public record CoursePoint(int wave, int people, double observed, double standardError, Estimate simulated) {}

    public record Residuals(
            int wave,
            double tailShare,
            double tailShareExpected,
            List<Float> probabilities,
            List<Float> observed,
            List<Float> expected) {}

    public record ModelUsage(String model, int wave, int rows, List<Use> usage) {}

    /** One statistic of a column's observed values at a wave, and the same of its imputed ones. */
    public record Imputation(@JsonUnwrapped Outline.Imputed subject, Estimate imputed, double rhat) {}

    public record Use(String predictor, float share) {}
}
