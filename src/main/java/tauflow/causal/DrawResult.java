package tauflow.causal;

import java.util.List;
import java.util.Map;

/**
 * What one posterior draw says. Chains and draws count from 0.
 *
 * @param waves those with a contrast
 * @param subgroups τ in each of {@link Outline#subgroups}
 * @param scenarios τ in each of {@link Outline#scenarios}
 * @param checks the model checks, by the names in {@link Checks}; empty for most draws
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
        Map<String, double[]> checks) {}
