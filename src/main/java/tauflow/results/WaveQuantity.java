package tauflow.results;

import java.util.List;
import java.util.function.ToDoubleFunction;
import tauflow.causal.WaveResult;

/** A quantity of one wave, under the name that results give it. */
record WaveQuantity(String name, ToDoubleFunction<WaveResult> value) {
    static final List<WaveQuantity> SUMMARISED = List.of(
            new WaveQuantity("effect", WaveResult::effect),
            new WaveQuantity("mean_exposed", WaveResult::meanExposed),
            new WaveQuantity("mean_unexposed", WaveResult::meanUnexposed),
            new WaveQuantity("survival_exposed", WaveResult::survivalExposed),
            new WaveQuantity("survival_unexposed", WaveResult::survivalUnexposed),
            new WaveQuantity("share_kept", WaveResult::shareKept),
            new WaveQuantity("residual_sd", WaveResult::residualSd));

    static final List<WaveQuantity> SENSITIVITY = List.of(
            new WaveQuantity("unmeasured_confounding", WaveResult::unmeasuredConfounding),
            new WaveQuantity("dropout_shift", WaveResult::dropoutShift),
            new WaveQuantity("survivor_difference", WaveResult::survivorDifference),
            new WaveQuantity("exposure_among_dead", WaveResult::exposureAmongDead));
}
