package tauflow.causal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Wave;
import tauflow.model.Surface;

/** The columns of a block of people: every variable at every wave. */
final class Layout {
    private final List<Field> baseline = new ArrayList<>();
    private final List<WaveFields> waves = new ArrayList<>();
    private final int lastSeen;
    private int width;

    Layout(Cohort cohort, int lastWave, boolean binaryOutcome) {
        for (Column column : cohort.baseline()) {
            baseline.add(add(column.name(), column, Canonical.levels(cohort, 0, column)));
        }
        for (int j = 0; j <= lastWave; j++) {
            Wave wave = cohort.wave(j);
            String suffix = ", wave " + j;
            List<Field> confounders = new ArrayList<>();
            for (Column column : wave.confounders()) {
                confounders.add(add(column.name() + suffix, column, Canonical.levels(cohort, j, column)));
            }
            Field exposure = addIndicator(wave.exposure().name() + suffix, wave.exposure());
            String outcome = wave.outcome().name() + suffix;
            waves.add(new WaveFields(
                    confounders,
                    exposure,
                    binaryOutcome
                            ? addIndicator(outcome, wave.outcome())
                            : add(outcome, wave.outcome(), new double[0])));
        }
        lastSeen = reserve();
    }

    /** Adds a field. Only while a plan is being made. */
    Field add(String label, Column column, double[] levels) {
        double[] known = Arrays.stream(column.values())
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        double median = levels.length > 0 || known.length == 0 ? 0 : known[known.length / 2];
        return place(new Field(label, column, levels, median, width));
    }

    /** Adds a bare column, and returns its index. */
    int reserve() {
        return width++;
    }

    private Field addIndicator(String label, Column column) {
        return place(new Field(label, column, new double[0], 0, width));
    }

    private Field place(Field field) {
        width += field.width();
        return field;
    }

    List<Field> baseline() {
        return baseline;
    }

    WaveFields wave(int wave) {
        return waves.get(wave);
    }

    /** The column with the last wave at which each person was seen. */
    int lastSeen() {
        return lastSeen;
    }

    float[][] newBlock() {
        return new float[width][Surface.BLOCK];
    }

    /** H: the baseline with every W, Z and Y of the waves from {@code first} to {@code last}. */
    List<Field> history(int first, int last) {
        List<Field> fields = new ArrayList<>(baseline);
        for (int j = Math.max(0, first); j <= last; j++) {
            fields.addAll(wave(j).all());
        }
        return fields;
    }

    record WaveFields(List<Field> confounders, Field exposure, Field outcome) {
        List<Field> all() {
            return Stream.concat(confounders.stream(), Stream.of(exposure, outcome))
                    .toList();
        }
    }
}
