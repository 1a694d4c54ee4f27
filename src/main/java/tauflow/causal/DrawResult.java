package tauflow.causal;

import java.util.List;
import java.util.Map;
import tauflow.api.Internal;

/**
 * What one posterior draw says. Chains and draws count from 0.
 *
 * @param waves those with a contrast
 * @param subgroups τ in each of {@link Outline#subgroups}
 * @param scenarios τ in each of {@link Outline#scenarios}
 * @param checks the model checks, by the names in {@link Checks}; empty for most draws
 * @param series each regime's measures, and then each contrast's; the paper's question has only bounds and the like, if any. With regimes, τ, the
 *     two means and {@code waves} are those of the first contrast, and τ is its value at the last wave.
 * @param otherOutcomes the same of each of {@link Outline#otherOutcomes}
 */
public record DrawResult(
        int chain,
        int draw,
        double tau,
        double meanExposed,
        double meanUnexposed,
        List<WaveResult> waves,
        double[] subgroups,
        double[] scenarios,
        Map<String, double[]> checks,
        List<Series> series,
        @Internal List<DrawResult> otherOutcomes) {

    public DrawResult(
            int chain,
            int draw,
            double tau,
            double meanExposed,
            double meanUnexposed,
            List<WaveResult> waves,
            double[] subgroups,
            double[] scenarios,
            Map<String, double[]> checks,
            List<Series> series) {
        this(chain, draw, tau, meanExposed, meanUnexposed, waves, subgroups, scenarios, checks, series, List.of());
    }

    @Internal
    public DrawResult with(List<DrawResult> others) {
        return new DrawResult(
                chain, draw, tau, meanExposed, meanUnexposed, waves, subgroups, scenarios, checks, series, others);
    }

    public DrawResult(
            int chain,
            int draw,
            double tau,
            double meanExposed,
            double meanUnexposed,
            List<WaveResult> waves,
            double[] subgroups,
            double[] scenarios,
            Map<String, double[]> checks) {
        this(chain, draw, tau, meanExposed, meanUnexposed, waves, subgroups, scenarios, checks, List.of());
    }

    DrawResult numbered(int place) {
        return new DrawResult(
                chain,
                place,
                tau,
                meanExposed,
                meanUnexposed,
                waves,
                subgroups,
                scenarios,
                checks,
                series,
                otherOutcomes.stream().map(other -> other.numbered(place)).toList());
    }
}
