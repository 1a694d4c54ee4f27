package tauflow.results.summarise;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import tauflow.causal.Outline;
import tauflow.causal.WaveResult;
import tauflow.cohort.Flow;
import tauflow.results.Draws;
import tauflow.results.Findings;
import tauflow.summary.Estimate;

/** The paper's contrast at each wave, with a warning where it rests on nobody or goes against monotonicity. */
final class WaveEstimates {
    private WaveEstimates() {}

    static List<Findings.WaveEffect> of(
            Outline outline, Flow flow, Draws draws, SeriesEstimates series, List<String> warnings) {
        List<Findings.WaveEffect> waves = new ArrayList<>();
        for (Outline.Contrast contrast : outline.contrasts()) {
            int wave = contrast.wave();
            int index = waves.size();
            Function<ToDoubleFunction<WaveResult>, Estimate> estimate = quantity ->
                    draws.estimate(draw -> quantity.applyAsDouble(draw.waves().get(index)));
            waves.add(new Findings.WaveEffect(
                    wave,
                    Labels.wave(wave, flow),
                    contrast.exposed(),
                    contrast.unexposed(),
                    estimate.apply(WaveResult::effect),
                    estimate.apply(WaveResult::meanExposed),
                    estimate.apply(WaveResult::meanUnexposed),
                    estimate.apply(WaveResult::survivalExposed),
                    estimate.apply(WaveResult::survivalUnexposed),
                    estimate.apply(WaveResult::shareKept),
                    estimate.apply(WaveResult::residualSd),
                    series.firstBounds(wave)));
            // Regimes keep everyone, and either may save lives.
            if (outline.regimes() != null) {
                continue;
            }
            long empty = draws.all().stream()
                    .filter(draw -> Double.isNaN(draw.waves().get(index).effect()))
                    .count();
            if (empty > 0) {
                warnings.add("wave " + wave + " kept no pseudo-person in " + empty + " of "
                        + draws.all().size() + " draws, where it has weight 0; see overlap");
            }
            if (estimate.apply(result -> result.survivalExposed() - result.survivalUnexposed())
                            .lower()
                    > 0) {
                warnings.add(
                        "at wave " + wave
                                + " the exposed outlive the unexposed, against the assumption that exposure saves no life; survivor_difference has no effect there");
            }
        }
        return waves;
    }
}
