package tauflow.messaging;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import tauflow.avro.CohortData;
import tauflow.avro.ColumnData;
import tauflow.avro.Draw;
import tauflow.avro.Effect;
import tauflow.avro.FittedModel;
import tauflow.avro.ModelDraws;
import tauflow.avro.WaveData;
import tauflow.avro.WaveEffect;
import tauflow.causal.DrawResult;
import tauflow.causal.WaveResult;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.model.ModelDraw;

/** Between the statistics' types and their Avro records. */
public final class Records {
    private Records() {}

    public static byte[] encode(Cohort cohort) {
        return Codec.COHORT.encode(new CohortData(
                cohort.baseline().stream().map(Records::column).toList(),
                cohort.waves().stream()
                        .map(wave -> new WaveData(
                                Arrays.stream(wave.status())
                                        .map(Records::letter)
                                        .collect(Collectors.joining()),
                                wave.confounders().stream().map(Records::column).toList(),
                                column(wave.exposure()),
                                column(wave.outcome())))
                        .toList(),
                pack(cohort.weights())));
    }

    public static Cohort cohort(byte[] bytes) {
        CohortData data = Codec.COHORT.decode(bytes);
        return new Cohort(
                data.getBaseline().stream().map(Records::column).toList(),
                data.getWaves().stream()
                        .map(wave -> new Wave(
                                wave.getStatus()
                                        .chars()
                                        .mapToObj(Records::status)
                                        .toArray(Status[]::new),
                                wave.getConfounders().stream()
                                        .map(Records::column)
                                        .toList(),
                                column(wave.getExposure()),
                                column(wave.getOutcome())))
                        .toList(),
                unpack(data.getWeights()));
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

    public static DrawResult result(Effect effect) {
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
                checks.isEmpty() ? Map.of() : checks);
    }

    private static ColumnData column(Column column) {
        return new ColumnData(column.name(), pack(column.values()), column.labels());
    }

    private static Column column(ColumnData data) {
        return new Column(data.getName(), unpack(data.getValues()), data.getLabels());
    }

    private static String letter(Status status) {
        return switch (status) {
            case SEEN -> "S";
            case ALIVE_UNSEEN -> "A";
            case DEAD -> "D";
            case UNKNOWN -> "U";
        };
    }

    private static Status status(int letter) {
        return switch (letter) {
            case 'S' -> Status.SEEN;
            case 'A' -> Status.ALIVE_UNSEEN;
            case 'D' -> Status.DEAD;
            case 'U' -> Status.UNKNOWN;
            default -> throw new IllegalArgumentException("a stored cohort has an unknown vital status");
        };
    }

    private static ByteBuffer pack(double[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
        bytes.asDoubleBuffer().put(values);
        return bytes;
    }

    private static double[] unpack(ByteBuffer bytes) {
        double[] values = new double[bytes.remaining() / Double.BYTES];
        bytes.asDoubleBuffer().get(values);
        return values;
    }

    private static List<Double> boxed(double[] values) {
        return values.length == 0 ? List.of() : Arrays.stream(values).boxed().toList();
    }

    private static double[] unboxed(List<Double> values) {
        double[] unboxed = new double[values.size()];
        Arrays.setAll(unboxed, values::get);
        return unboxed;
    }
}
