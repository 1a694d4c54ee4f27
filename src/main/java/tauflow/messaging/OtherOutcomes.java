package tauflow.messaging;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import tauflow.avro.MeasureSeries;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.Series;
import tauflow.causal.WaveResult;

/**
 * Carries a draw's other outcomes on the series topic, whose schema cannot change. Each of their numbers is a series whose
 * measure is marked with the outcome's place, as in {@code outcome_2/tau}; subscribers pass over measures that they do not know.
 */
final class OtherOutcomes {

    private static final String TAU = "tau";
    private static final String WAVE = "wave";
    private static final String SUBGROUPS = "subgroups";
    private static final String SCENARIOS = "scenarios";
    private static final String CHECK = "check/";

    private OtherOutcomes() {}

    /** All of a draw's series, τ's outcome's first. */
    static List<MeasureSeries> write(DrawResult draw) {
        List<MeasureSeries> all = new ArrayList<>();
        draw.series().forEach(series -> all.add(record("", series)));
        for (int k = 0; k < draw.otherOutcomes().size(); k++) {
            DrawResult other = draw.otherOutcomes().get(k);
            String mark = "outcome_" + (k + 2) + "/";
            BiConsumer<String, double[]> add =
                    (name, values) -> all.add(new MeasureSeries(Series.TAU, null, mark + name, Records.boxed(values)));
            add.accept(TAU, new double[] {other.tau(), other.meanExposed(), other.meanUnexposed()});
            other.waves()
                    .forEach(w -> add.accept(WAVE, new double[] {
                        w.wave(),
                        w.effect(),
                        w.meanExposed(),
                        w.meanUnexposed(),
                        w.survivalExposed(),
                        w.survivalUnexposed(),
                        w.shareKept(),
                        w.residualSd(),
                        w.unmeasuredConfounding(),
                        w.dropoutShift(),
                        w.survivorDifference(),
                        w.exposureAmongDead()
                    }));
            add.accept(SUBGROUPS, other.subgroups());
            add.accept(SCENARIOS, other.scenarios());
            other.checks().forEach((name, values) -> add.accept(CHECK + name, values));
            other.series().forEach(series -> all.add(record(mark, series)));
        }
        return all;
    }

    /** The series of τ's outcome. */
    static List<Series> own(List<MeasureSeries> all) {
        return all.stream()
                .filter(one -> !marked(one))
                .map(one -> series(one, one.getMeasure()))
                .toList();
    }

    static List<DrawResult> read(int chain, int draw, List<MeasureSeries> all) {
        return all.stream()
                .filter(OtherOutcomes::marked)
                .collect(Collectors.groupingBy(
                        one -> one.getMeasure().substring(0, one.getMeasure().indexOf('/')),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(own -> result(chain, draw, own))
                .toList();
    }

    private static boolean marked(MeasureSeries series) {
        return series.getMeasure().indexOf('/') >= 0;
    }

    private static DrawResult result(int chain, int draw, List<MeasureSeries> records) {
        Map<String, double[]> named = new HashMap<>();
        Map<String, double[]> checks = new HashMap<>();
        List<WaveResult> waves = new ArrayList<>();
        List<Series> series = new ArrayList<>();
        for (MeasureSeries one : records) {
            String name = one.getMeasure().substring(one.getMeasure().indexOf('/') + 1);
            double[] v = Records.unboxed(one.getByWave());
            if (name.equals(WAVE)) {
                waves.add(
                        new WaveResult((int) v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9], v[10], v[11]));
            } else if (name.startsWith(CHECK)) {
                checks.put(name.substring(CHECK.length()), v);
            } else if (List.of(TAU, SUBGROUPS, SCENARIOS).contains(name)) {
                named.put(name, v);
            } else {
                series.add(series(one, name));
            }
        }
        double[] tau = requireNonNull(named.get(TAU));
        return new DrawResult(
                chain,
                draw,
                tau[0],
                tau[1],
                tau[2],
                waves,
                requireNonNull(named.get(SUBGROUPS)),
                requireNonNull(named.get(SCENARIOS)),
                checks,
                series);
    }

    private static MeasureSeries record(String mark, Series series) {
        return new MeasureSeries(
                series.regime(), series.reference(), mark + series.measure().key(), Records.boxed(series.byWave()));
    }

    /** Thousands of draws repeat a few names. */
    private static Series series(MeasureSeries one, String measure) {
        return new Series(
                one.getRegime().intern(),
                one.getReference() == null ? null : one.getReference().intern(),
                Measure.valueOf(measure.toUpperCase(Locale.ROOT)),
                Records.unboxed(one.getByWave()));
    }
}
