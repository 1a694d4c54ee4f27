package tauflow.results.summarise;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Measure;
import tauflow.causal.Question;
import tauflow.causal.Series;
import tauflow.results.Draws;
import tauflow.results.EffectBounds;
import tauflow.results.Findings;
import tauflow.summary.Estimate;

/** The draws' series, gathered once. */
final class SeriesEstimates {
    private final Draws draws;
    private final Map<Draws.SeriesKey, List<double[]>> series;

    SeriesEstimates(Draws draws) {
        this.draws = draws;
        series = draws.series();
    }

    Set<Draws.SeriesKey> keys() {
        return series.keySet();
    }

    /** Null where no draw has a value. */
    @Nullable
    Estimate at(String regime, @Nullable String reference, Measure measure, int wave) {
        Estimate estimate =
                Draws.defined(series.getOrDefault(new Draws.SeriesKey(regime, reference, measure), List.of()).stream()
                        .filter(byWave -> wave < byWave.length)
                        .mapToDouble(byWave -> byWave[wave])
                        .toArray());
        return Double.isFinite(estimate.mean()) ? estimate : null;
    }

    @Nullable
    EffectBounds bounds(String regime, @Nullable String reference, int wave) {
        Estimate low = at(regime, reference, Measure.BOUND_LOW, wave);
        Estimate high = at(regime, reference, Measure.BOUND_HIGH, wave);
        return low == null || high == null ? null : new EffectBounds(low, high);
    }

    /** Those of τ's own contrast, which comes first. */
    @Nullable
    EffectBounds firstBounds(int wave) {
        return keys().stream()
                .filter(key -> key.measure() == Measure.BOUND_LOW && key.reference() != null)
                .findFirst()
                .map(key -> bounds(key.regime(), key.reference(), wave))
                .orElse(null);
    }

    Findings.@Nullable OtherStrata otherStrata(boolean givenHistory, Estimate tau) {
        Estimate other = at(Series.TAU, null, Measure.OTHER_STRATA, 0);
        if (other == null) {
            return null;
        }
        Estimate difference = draws.estimate(draw -> draw.series().stream()
                .filter(one -> one.measure() == Measure.OTHER_STRATA)
                .mapToDouble(one -> one.last() - draw.tau())
                .findFirst()
                .orElse(Double.NaN));
        return new Findings.OtherStrata(
                givenHistory ? Question.Strata.OVERALL : Question.Strata.GIVEN_HISTORY,
                other,
                difference,
                Math.abs(difference.mean()) > tau.sd());
    }
}
