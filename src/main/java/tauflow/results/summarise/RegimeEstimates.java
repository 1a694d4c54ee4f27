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
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.results.Draws;
import tauflow.results.EffectBounds;
import tauflow.results.RegimeResults;
import tauflow.results.Sentences;
import tauflow.summary.Estimate;

/** Summarises each regime's series and each contrast's, wave by wave. */
final class RegimeEstimates {
    /** Beyond this share of people at one wave, a regime's course is largely the models' extrapolation. */
    private static final double MOST_UNSUPPORTED = 0.1;

    /** With more estimates than this, full precision would make the summary too long for one record. */
    private static final int MOST_IN_FULL = 3000;

    private static final MathContext FIGURES = new MathContext(5);

    private final boolean many;
    private final int lastWave;
    private final List<Outline.Arm> arms;
    private final String reference;
    private final Flow flow;
    private final SeriesEstimates series;

    RegimeEstimates(Outline outline, Flow flow, SeriesEstimates series) {
        Outline.Regimes regimes = outline.regimes();
        arms = regimes == null ? List.of() : regimes.arms();
        reference = regimes == null ? "" : regimes.reference();
        this.flow = flow;
        this.series = series;
        lastWave = outline.contrasts().get(outline.contrasts().size() - 1).wave();
        many = series.keys().size() * lastWave > MOST_IN_FULL;
    }

    List<RegimeResults.Course> courses(List<String> warnings) {
        List<RegimeResults.Course> courses = arms.stream()
                .map(arm -> new RegimeResults.Course(
                        arm.name(), Labels.within(arm.words(), flow), waves(arm.name(), null), support(arm)))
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

    List<RegimeResults.Contrast> contrasts() {
        return arms.stream()
                .filter(arm -> !arm.name().equals(reference))
                .map(arm -> new RegimeResults.Contrast(arm.name(), reference, waves(arm.name(), reference)))
                .toList();
    }

    private List<RegimeResults.Measures> waves(String regime, @Nullable String against) {
        List<Measure> measures = series.keys().stream()
                .filter(key -> key.regime().equals(regime) && Objects.equals(key.reference(), against))
                .map(Draws.SeriesKey::measure)
                .filter(RegimeResults::listed)
                .toList();
        List<RegimeResults.Measures> waves = new ArrayList<>();
        for (int wave = 1; wave <= lastWave; wave++) {
            UnaryOperator<Estimate> kept = many && wave < lastWave ? RegimeEstimates::rounded : full -> full;
            Map<String, Estimate> estimates = new LinkedHashMap<>();
            for (Measure measure : measures) {
                Optional.ofNullable(series.at(regime, against, measure, wave))
                        .map(kept)
                        .ifPresent(estimate -> estimates.put(measure.key(), estimate));
            }
            EffectBounds bounds = series.bounds(regime, against, wave);
            if (!estimates.isEmpty()) {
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
                        share(arm, Measure.UNSUPPORTED, wave)))
                .toList();
    }

    private static Estimate rounded(Estimate full) {
        double[] parts = DoubleStream.of(full.mean(), full.sd(), full.median(), full.lower(), full.upper())
                .map(part -> Double.isFinite(part) ? new BigDecimal(part, FIGURES).doubleValue() : part)
                .toArray();
        return new Estimate(parts[0], parts[1], parts[2], parts[3], parts[4]);
    }

    private double share(Outline.Arm arm, Measure measure, int wave) {
        Estimate share = series.at(arm.name(), null, measure, wave);
        return share == null ? Double.NaN : share.mean();
    }
}
