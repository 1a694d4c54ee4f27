package tauflow.results.summarise;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.Question;
import tauflow.causal.Series;
import tauflow.causal.WaveResult;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.results.Draws;
import tauflow.results.EffectBounds;
import tauflow.results.Findings;
import tauflow.results.Labels;
import tauflow.results.RegimeResults;
import tauflow.results.Sentences;
import tauflow.summary.Estimate;

/** Summarises the draws of each regime and contrast, wave by wave, and warns of those that rest on too little. */
final class DrawEstimates {
    /** Beyond this share of people at one wave, a regime's course is largely the models' extrapolation. */
    private static final double MOST_UNSUPPORTED = 0.1;

    /** With more estimates than this, full precision would make the summary too long for one record. */
    private static final int MOST_IN_FULL = 3000;

    private static final MathContext FIGURES = new MathContext(5);

    private final PlannedComparison comparison;
    private final Flow flow;
    private final Draws draws;
    private final int outcomes;
    private final Map<Draws.SeriesKey, List<double[]>> series;
    private final List<String> warnings;

    DrawEstimates(PlannedComparison comparison, Flow flow, Draws draws, int outcomes, List<String> warnings) {
        this.outcomes = outcomes;
        this.comparison = comparison;
        this.flow = flow;
        this.draws = draws;
        this.warnings = warnings;
        series = draws.series();
    }

    /** τ's contrast at one of the outline's waves. */
    Findings.WaveEffect wave(Outline.Contrast contrast) {
        int wave = contrast.wave();
        int index = comparison.waves().indexOf(wave);
        Function<ToDoubleFunction<WaveResult>, Estimate> estimate = quantity ->
                draws.estimate(draw -> quantity.applyAsDouble(draw.waves().get(index)));
        long empty = draws.all().stream()
                .filter(draw -> Double.isNaN(draw.waves().get(index).effect()))
                .count();
        if (comparison.averaged() && empty > 0) {
            warnings.add("wave " + wave + " kept no pseudo-person in " + empty + " of "
                    + draws.all().size() + " draws, where it has weight 0; see overlap");
        }
        if (comparison.firstExposure()
                && estimate.apply(result -> result.survivalExposed() - result.survivalUnexposed())
                                .lower()
                        > 0) {
            warnings.add(
                    "at wave " + wave
                            + " the exposed outlive the unexposed, against the assumption that exposure saves no life; survivor_difference has no effect there");
        }
        return new Findings.WaveEffect(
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
                bounds(comparison.compared().get(0), comparison.reference(), wave));
    }

    /** Of the regimes that the draws have series for. */
    List<RegimeResults.Course> courses() {
        List<RegimeResults.Course> courses = comparison.regimes().stream()
                .map(arm -> new RegimeResults.Course(
                        arm.name(), Labels.within(arm.words(), flow), measures(arm.name(), null), support(arm)))
                .filter(course -> !course.waves().isEmpty())
                .toList();
        for (RegimeResults.Course course : courses) {
            course.support().stream()
                    .filter(wave -> wave.unsupported() > MOST_UNSUPPORTED)
                    .max(Comparator.comparingDouble(RegimeResults.Support::unsupported))
                    .ifPresent(worst -> warnings.add(
                            "poor support: at wave " + worst.wave() + " the regime " + Text.quote(course.title())
                                    + " gives " + Sentences.percent(worst.unsupported())
                                    + " of people an exposure that people like them almost never have, so its course is extrapolated;"
                                    + " narrow the cohort with filters, or compare a regime nearer to what people do"));
        }
        return courses;
    }

    /** Of the contrasts that the draws have series for. */
    List<RegimeResults.Contrast> contrasts() {
        return comparison.compared().stream()
                .map(regime -> new RegimeResults.Contrast(
                        regime, comparison.reference(), measures(regime, comparison.reference())))
                .filter(contrast -> !contrast.waves().isEmpty())
                .toList();
    }

    /** Of τ's two sides. */
    @Nullable
    Estimate riskRatio(boolean binaryOutcome) {
        return comparison.averaged() && binaryOutcome
                ? draws.estimate(draw -> draw.meanExposed() / draw.meanUnexposed())
                : at(comparison.compared().get(0), comparison.reference(), Measure.RISK_RATIO, comparison.lastWave());
    }

    @Nullable
    EffectBounds bounds(String regime, @Nullable String reference, int wave) {
        Estimate low = at(regime, reference, Measure.BOUND_LOW, wave);
        Estimate high = at(regime, reference, Measure.BOUND_HIGH, wave);
        return low == null || high == null ? null : new EffectBounds(low, high);
    }

    Findings.@Nullable OtherStrata otherStrata(Estimate tau) {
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
                comparison.givenHistory() ? Question.Strata.OVERALL : Question.Strata.GIVEN_HISTORY,
                other,
                difference,
                Math.abs(difference.mean()) > tau.sd());
    }

    /** Null where no draw has a value. */
    private @Nullable Estimate at(String regime, @Nullable String reference, Measure measure, int wave) {
        Estimate estimate =
                Draws.defined(series.getOrDefault(new Draws.SeriesKey(regime, reference, measure), List.of()).stream()
                        .filter(byWave -> wave < byWave.length)
                        .mapToDouble(byWave -> byWave[wave])
                        .toArray());
        return Double.isFinite(estimate.mean()) ? estimate : null;
    }

    private List<RegimeResults.Measures> measures(String regime, @Nullable String reference) {
        List<Measure> measures = series.keySet().stream()
                .filter(key -> key.regime().equals(regime) && Objects.equals(key.reference(), reference))
                .map(Draws.SeriesKey::measure)
                .filter(RegimeResults::listed)
                .toList();
        int last = comparison.lastWave();
        List<RegimeResults.Measures> waves = new ArrayList<>();
        for (int wave = 0; wave <= last; wave++) {
            UnaryOperator<Estimate> kept = series.size() * last * outcomes > MOST_IN_FULL && wave < last
                    ? DrawEstimates::rounded
                    : full -> full;
            Map<String, Estimate> estimates = new LinkedHashMap<>();
            for (Measure measure : measures) {
                Optional.ofNullable(at(regime, reference, measure, wave))
                        .map(kept)
                        .ifPresent(estimate -> estimates.put(measure.key(), estimate));
            }
            if (!estimates.isEmpty()) {
                EffectBounds bounds = bounds(regime, reference, wave);
                waves.add(new RegimeResults.Measures(
                        wave,
                        Labels.wave(wave, flow),
                        estimates,
                        bounds == null ? null : new EffectBounds(kept.apply(bounds.low()), kept.apply(bounds.high()))));
            }
        }
        return waves;
    }

    private List<RegimeResults.Support> support(Outline.Arm arm) {
        return IntStream.range(0, arm.followers().size())
                .filter(wave -> arm.followers().get(wave) >= 0)
                .mapToObj(wave -> new RegimeResults.Support(
                        wave,
                        arm.followers().get(wave),
                        share(arm, Measure.CHANGED, wave),
                        share(arm, Measure.UNSUPPORTED, wave),
                        arm.clusters().isEmpty() ? null : arm.clusters().get(wave)))
                .toList();
    }

    private double share(Outline.Arm arm, Measure measure, int wave) {
        Estimate share = at(arm.name(), null, measure, wave);
        return share == null ? Double.NaN : share.mean();
    }

    private static Estimate rounded(Estimate full) {
        double[] parts = DoubleStream.of(full.mean(), full.sd(), full.median(), full.lower(), full.upper())
                .map(part -> Double.isFinite(part) ? new BigDecimal(part, FIGURES).doubleValue() : part)
                .toArray();
        return new Estimate(parts[0], parts[1], parts[2], parts[3], parts[4]);
    }
}
