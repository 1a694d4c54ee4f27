package tauflow.messaging;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import tauflow.avro.Draw;
import tauflow.avro.DrawSeries;
import tauflow.avro.Effect;
import tauflow.avro.FittedModel;
import tauflow.avro.MeasureSeries;
import tauflow.avro.ModelDraws;
import tauflow.avro.WaveEffect;
import tauflow.causal.DrawResult;
import tauflow.causal.WaveResult;
import tauflow.cohort.Cohort;
import tauflow.model.ModelDraw;

/** Between the statistics' types and their Avro records. */
public final class Records {
    private Records() {}

    public static byte[] encode(Cohort cohort) {
        return CohortRecords.encode(cohort);
    }

    public static Cohort cohort(byte[] bytes) {
        return CohortRecords.decode(bytes);
    }

    public static byte[] encode(List<ModelDraw> draws) {
        return Codec.MODELS.encode(new ModelDraws(draws.stream()
                .map(draw -> new FittedModel(ByteBuffer.wrap(draw.trees()), boxed(draw.coefficients()), draw.sigma()))
                .toList()));
    }

    public static List<ModelDraw> models(byte[] bytes) {
        return Codec.MODELS.decode(bytes).getDraws().stream()
                .map(model -> new ModelDraw(
                        Codec.bytes(model.getTrees()), unboxed(model.getCoefficients()), model.getSigma()))
                .toList();
    }

    public static Effect effect(Draw draw, DrawResult result) {
        Map<String, List<Double>> checks = new TreeMap<>();
        result.checks().forEach((name, values) -> checks.put(name, boxed(values)));
        return new Effect(
                draw.getName(),
                draw.getGeneration(),
                draw.getVersion(),
                result.chain(),
                result.draw(),
                draw.getModelsFitted(),
                result.tau(),
                result.meanExposed(),
                result.meanUnexposed(),
                result.waves().stream()
                        .map(w -> new WaveEffect(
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
                                w.exposureAmongDead()))
                        .toList(),
                boxed(result.subgroups()),
                boxed(result.scenarios()),
                checks);
    }

    /** A draw's series in as many records as they need, and at least one. */
    public static List<DrawSeries> series(Draw draw, DrawResult result) {
        List<List<MeasureSeries>> parts = new ArrayList<>();
        parts.add(new ArrayList<>());
        int room = BlobStore.CHUNK_BYTES;
        for (MeasureSeries series : OtherOutcomes.write(result)) {
            // Three bytes a character cover UTF-8, and 64 the measure and the lengths.
            int size = 64
                    + 3 * (series.getRegime() + series.getReference()).length()
                    + Double.BYTES * series.getByWave().size();
            if (size > room) {
                parts.add(new ArrayList<>());
                room = BlobStore.CHUNK_BYTES;
            }
            room -= size;
            parts.get(parts.size() - 1).add(series);
        }
        return IntStream.range(0, parts.size())
                .mapToObj(part -> new DrawSeries(
                        draw.getName(),
                        draw.getGeneration(),
                        draw.getVersion(),
                        result.chain(),
                        result.draw(),
                        part,
                        parts.size(),
                        parts.get(part)))
                .toList();
    }

    public static DrawResult result(Effect effect) {
        return result(effect, List.of());
    }

    /**
     * A draw's result, from its records.
     *
     * @param series the parts of the same draw, in order
     */
    public static DrawResult result(Effect effect, List<DrawSeries> series) {
        List<MeasureSeries> all =
                series.stream().flatMap(part -> part.getSeries().stream()).toList();
        Map<String, double[]> checks = new HashMap<>();
        effect.getChecks().forEach((name, values) -> checks.put(name, unboxed(values)));
        return new DrawResult(
                effect.getChain(),
                effect.getDraw(),
                effect.getTau(),
                effect.getMeanExposed(),
                effect.getMeanUnexposed(),
                effect.getWaves().stream()
                        .map(w -> new WaveResult(
                                w.getWave(),
                                w.getEffect(),
                                w.getMeanExposed(),
                                w.getMeanUnexposed(),
                                w.getSurvivalExposed(),
                                w.getSurvivalUnexposed(),
                                w.getShareKept(),
                                w.getResidualSd(),
                                w.getUnmeasuredConfounding(),
                                w.getDropoutShift(),
                                w.getSurvivorDifference(),
                                w.getExposureAmongDead()))
                        .toList(),
                unboxed(effect.getSubgroups()),
                unboxed(effect.getScenarios()),
                checks.isEmpty() ? Map.of() : checks,
                OtherOutcomes.own(all),
                OtherOutcomes.read(effect.getChain(), effect.getDraw(), all));
    }

    static List<Double> boxed(double[] values) {
        return values.length == 0 ? List.of() : Arrays.stream(values).boxed().toList();
    }

    static double[] unboxed(List<Double> values) {
        double[] unboxed = new double[values.size()];
        Arrays.setAll(unboxed, values::get);
        return unboxed;
    }
}
