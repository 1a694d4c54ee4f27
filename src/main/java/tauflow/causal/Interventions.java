package tauflow.causal;

import java.util.List;
import tauflow.api.Internal;

/**
 * What an analysis's regimes set, beyond one exposure after wave 0's measurements.
 *
 * @param exposures in causal order; empty where there is one
 * @param heldFixed the confounders that both of τ's regimes set alike, which makes it a controlled direct effect
 * @param confounders all those that any regime sets
 * @param beforeBaseline whether the exposure came before wave 0's measurements
 */
@Internal
public record Interventions(
        List<String> exposures,
        List<String> heldFixed,
        List<String> confounders,
        boolean beforeBaseline,
        List<RegimeFamily> families) {
    public static final Interventions ONE_EXPOSURE =
            new Interventions(List.of(), List.of(), List.of(), false, List.of());
}
