package tauflow.law.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Wave;
import tauflow.model.Surface;

/** The variables of each wave in their causal order, and their columns in a block of people. */
@Internal
public final class BlockLayout {
    private final Cohort cohort;
    private final boolean pooled;
    private final List<Step> order;
    private final List<Field> baseline = new ArrayList<>();
    private final List<WaveFields> waves = new ArrayList<>();
    private final List<List<Field>> variables = new ArrayList<>();
    private final BitSet measured = new BitSet();
    private final Map<String, Integer> averages = new HashMap<>();
    private final int lastSeen;
    private int width;

    /** @param pooled whether one model serves many waves, so that a variable must have the same levels at all */
    public BlockLayout(Cohort cohort, int lastWave, boolean binaryOutcome, boolean pooled) {
        this.cohort = cohort;
        this.pooled = pooled;
        order = Step.inOrder(cohort.protocol().order());
        for (Column column : cohort.baseline()) {
            baseline.add(add(column.name(), column, Canonical.levels(cohort, 0, column)));
        }
        IntStream.rangeClosed(0, lastWave).forEach(j -> waves.add(addWave(j, binaryOutcome)));
        for (int j = 0; j <= lastWave; j++) {
            variables.add(before(j, order.size()));
            for (Step step : steps(j)) {
                boolean read = step == Step.EXPOSURE
                        ? j == 0 || !cohort.protocol().singleAssignment()
                        : step != Step.OUTCOME || j > 0 || !event();
                wave(j).of(step).stream()
                        .filter(field -> read && field.column().measured())
                        .forEach(field -> measured.set(field.feature()));
            }
        }
        lastSeen = reserve();
    }

    private WaveFields addWave(int j, boolean binaryOutcome) {
        Wave wave = cohort.wave(j);
        String suffix = ", wave " + j;
        List<Field> confounders = IntStream.range(0, wave.confounders().size())
                .mapToObj(k -> add(
                        wave.confounders().get(k).name() + suffix,
                        wave.confounders().get(k),
                        levels(j, any -> any.confounders().get(k))))
                .toList();
        // A regime may set a level that nobody has at this wave.
        double[] exposures = wave.exposure().categorical()
                ? DoubleStream.concat(
                                Arrays.stream(levels(j, Wave::exposure)),
                                IntStream.range(0, wave.exposure().labels().size())
                                        .asDoubleStream())
                        .distinct()
                        .toArray()
                : new double[0];
        Field exposure = place(new Field(wave.exposure().name() + suffix, wave.exposure(), exposures, 0, width));
        String outcome = wave.outcome().name() + suffix;
        return new WaveFields(
                confounders,
                exposure,
                binaryOutcome
                        ? place(new Field(outcome, wave.outcome(), new double[0], 0, width))
                        : add(outcome, wave.outcome(), new double[0]));
    }

    private double[] levels(int wave, Function<Wave, Column> variable) {
        return pooled
                ? Canonical.levels(cohort.waves().stream().map(variable).toList())
                : Canonical.levels(cohort, wave, variable.apply(cohort.wave(wave)));
    }

    /** Adds a field. Only while an analysis is being planned. */
    public Field add(String label, Column column, double[] levels) {
        double[] known = Arrays.stream(column.values())
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        double median = levels.length > 0 || known.length == 0 ? 0 : known[known.length / 2];
        return place(new Field(label, column, levels, median, width));
    }

    /** Adds a bare column, and returns its index. */
    public int reserve() {
        return width++;
    }

    /** The column in which models are shown an average. Its name is the same at every wave, and so is its column. */
    public int reserve(String average) {
        return averages.computeIfAbsent(average, absent -> reserve());
    }

    private Field place(Field field) {
        width += field.width();
        return field;
    }

    public float[][] newBlock() {
        return new float[width][Surface.BLOCK];
    }

    public List<Field> baseline() {
        return baseline;
    }

    public WaveFields wave(int wave) {
        return waves.get(wave);
    }

    public int lastWave() {
        return waves.size() - 1;
    }

    /** The column with the last wave at which each person was seen. */
    public int lastSeen() {
        return lastSeen;
    }

    /** Whether the outcome is a first event. Only people who are free of it go on, so it predicts nothing. */
    public boolean event() {
        return cohort.protocol().event();
    }

    /** A wave's steps. Everyone lives and responds at wave 0, and what follows the last outcome cannot matter. */
    public List<Step> steps(int wave) {
        return order.stream()
                .filter(step -> wave > 0 || (step != Step.SURVIVAL && step != Step.RESPONSE))
                .filter(step -> wave < lastWave() || !precedes(Step.OUTCOME, step))
                .toList();
    }

    public boolean precedes(Step first, Step second) {
        return order.indexOf(first) < order.indexOf(second);
    }

    /** Whether a wave's variable has values that are read. One that has none has no model, and predicts nothing. */
    public boolean measured(Field field) {
        return !field.constant() && measured.get(field.feature());
    }

    /** A wave's variables in order, measured or not, so that each has the same place at every wave. */
    public List<Field> variables(int wave) {
        return variables.get(wave);
    }

    /** Those of them that come before a step. */
    public List<Field> before(int wave, Step step) {
        return before(wave, order.indexOf(step));
    }

    private List<Field> before(int wave, int steps) {
        return order.stream()
                .limit(steps)
                .filter(step -> step != Step.OUTCOME || !event())
                .flatMap(step -> wave(wave).of(step).stream())
                .toList();
    }

    /** One variable's measurements up to a wave, the latest first. */
    public List<Field> latest(int wave, IntFunction<Field> variable) {
        return IntStream.iterate(wave, j -> j >= 0, j -> j - 1)
                .mapToObj(variable)
                .filter(this::measured)
                .toList();
    }

    /** A baseline column, or a confounder's or the outcome's latest measurement before a wave's exposure. */
    public Optional<Field> knownBeforeExposure(int wave, String column) {
        return Stream.concat(
                        baseline.stream(),
                        IntStream.iterate(wave, j -> j >= 0, j -> j - 1)
                                .boxed()
                                .flatMap(j -> (j == wave ? before(j, Step.EXPOSURE) : variables(j)).stream())
                                .filter(this::measured))
                .filter(field -> field.column().name().equals(column))
                .findFirst();
    }

    /** The outcome's first measurement from a wave on; the last wave if there is none. */
    public int nextOutcome(int wave) {
        return IntStream.range(wave, lastWave())
                .filter(j -> measured(wave(j).outcome()))
                .findFirst()
                .orElse(lastWave());
    }

    public record WaveFields(List<Field> confounders, Field exposure, Field outcome) {
        public List<Field> of(Step step) {
            return switch (step) {
                case SURVIVAL, RESPONSE -> List.of();
                case CONFOUNDERS -> confounders;
                case EXPOSURE -> List.of(exposure);
                case OUTCOME -> List.of(outcome);
            };
        }
    }
}
