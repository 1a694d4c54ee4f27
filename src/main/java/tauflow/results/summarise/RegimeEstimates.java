package tauflow.results.summarise;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.results.Draws;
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
    private final List<Outline.Arm> arms;
    private final String reference;
    private final Flow flow;
    private final Map<Draws.SeriesKey, List<double[]>> series;

    RegimeEstimates(Outline outline, Flow flow, Draws draws) {
        Outline.Regimes regimes = outline.regimes();
        arms = regimes == null ? List.of() : regimes.arms();
        reference = regimes == null ? "" : regimes.reference();
        this.flow = flow;
        series = draws.series();
        many = series.size() * flow.waves().size() > MOST_IN_FULL;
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
        Map<Integer, Map<String, Estimate>> byWave = new TreeMap<>();
        series.forEach((key, byDraw) -> {
            if (key.regime().equals(regime) && Objects.equals(key.reference(), against) && !key.support()) {
                for (int wave = 1; wave < byDraw.get(0).length; wave++) {
                    Estimate estimate = at(key, wave);
                    if (Double.isFinite(estimate.mean())) {
                        byWave.computeIfAbsent(wave, first -> new LinkedHashMap<>())
                                .put(
                                        key.measure().key(),
                                        many && wave < byDraw.get(0).length - 1 ? rounded(estimate) : estimate);
                    }
                }
            }
        });
        return byWave.entrySet().stream()
                .map(wave ->
                        new RegimeResults.Measures(wave.getKey(), Labels.wave(wave.getKey(), flow), wave.getValue()))
                .toList();
    }

    private List<RegimeResults.Support> support(Outline.Arm arm) {
        return IntStream.range(0, arm.followers().size())
                .filter(wave -> arm.followers().get(wave) >= 0)
                .mapToObj(wave -> new RegimeResults.Support(
                        wave,
                        arm.followers().get(wave),
                        at(new Draws.SeriesKey(arm.name(), null, Measure.CHANGED), wave)
                                .mean(),
                        at(new Draws.SeriesKey(arm.name(), null, Measure.UNSUPPORTED), wave)
                                .mean()))
                .toList();
    }

    private static Estimate rounded(Estimate full) {
        double[] parts = DoubleStream.of(full.mean(), full.sd(), full.median(), full.lower(), full.upper())
                .map(part -> Double.isFinite(part) ? new BigDecimal(part, FIGURES).doubleValue() : part)
                .toArray();
        return new Estimate(parts[0], parts[1], parts[2], parts[3], parts[4]);
    }

    private Estimate at(Draws.SeriesKey key, int wave) {
        return Draws.defined(series.getOrDefault(key, List.of()).stream()
                .mapToDouble(byWave -> byWave[wave])
                .toArray());
    }
}
