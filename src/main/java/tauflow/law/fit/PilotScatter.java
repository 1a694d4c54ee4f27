package tauflow.law.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tauflow.law.Blanks;
import tauflow.model.EmpiricalScatter;
import tauflow.model.ModelDraw;
import tauflow.model.ResumableModel;
import tauflow.model.Sampler;
import tauflow.model.Scatter;
import tauflow.model.Training;
import tauflow.random.Key;

/** Estimates a model's empirical error distribution from a short chain, which is identical on every worker. */
final class PilotScatter {
    private static final int SWEEPS = 150;
    /** With fewer rows than this, the data cannot show a shape. */
    private static final int FEWEST_ROWS = 30;
    /** A pooled wave with fewer rows than this borrows those of the other waves. */
    private static final int ENOUGH_FOR_A_WAVE = 400;

    private PilotScatter() {}

    /** By wave; empty where too few rows are free of imputed values. */
    static Map<Integer, Scatter> of(
            ResumableModel model, TrainingRows rows, List<Slice> slices, Blanks blanks, Key key) {
        Training complete = rows.where(blanks::completeThrough);
        Map<Integer, Scatter> byWave = new HashMap<>();
        if (complete.response().length < FEWEST_ROWS) {
            return byWave;
        }
        Sampler pilot = model.resume(complete, null, key.stream());
        IntStream.range(0, SWEEPS).forEach(sweep -> pilot.sweep());
        ModelDraw draw = pilot.draw();
        List<Fitted> fits = new ArrayList<>();
        for (Slice slice : slices) {
            int[] people = rows.people(slice.wave(), blanks.completeThrough(slice.wave()));
            fits.add(new Fitted(
                    Arrays.stream(people)
                            .mapToDouble(slice.response().apply(blanks.start()))
                            .toArray(),
                    rows.predict(binding -> model.surface(draw, binding), slice, people)));
        }
        for (int k = 0; k < slices.size(); k++) {
            List<Fitted> used = fits.get(k).values().length < ENOUGH_FOR_A_WAVE ? fits : List.of(fits.get(k));
            double origin = slices.get(k).origin();
            byWave.put(
                    slices.get(k).wave(),
                    new EmpiricalScatter(
                            used.stream()
                                    .flatMapToDouble(fit -> Arrays.stream(fit.values()))
                                    .map(value -> value - origin)
                                    .toArray(),
                            used.stream()
                                    .flatMapToDouble(fit -> Arrays.stream(fit.means()))
                                    .map(mean -> mean - origin)
                                    .toArray()));
        }
        return byWave;
    }

    private record Fitted(double[] values, double[] means) {}
}
