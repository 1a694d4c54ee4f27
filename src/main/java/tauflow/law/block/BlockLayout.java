package tauflow.law.block;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Template;
import tauflow.cohort.Wave;
import tauflow.model.Surface;

/** The variables of each wave in their causal order, and their columns in a block of people. */
@Internal
public final class BlockLayout {
    private final Cohort cohort;
    private final boolean pooled;
    private final List<Step> order;
    private final List<Field> baseline = new ArrayList<>();
    private final Map<Step, List<Variable>> byStep = new EnumMap<>(Step.class);
    private final List<List<Field>> predictors = new ArrayList<>();
    private final BitSet measured = new BitSet();
    private final Map<String, Integer> averages = new HashMap<>();
    private final int lastWave;
    private final int lastSeen;
    private final List<Field> tested;
    private final @Nullable Field cluster;
    private int width;

    /**
     * Lays out a cohort up to a wave.
     *
     * @param binaryOutcome by place, whether an outcome is 0 or 1 on a link's scale
     * @param pooled whether one model serves many waves, so that a variable must have the same levels at all
     */
    public BlockLayout(Cohort cohort, int lastWave, IntPredicate binaryOutcome, boolean pooled) {
        this.cohort = cohort;
        this.lastWave = lastWave;
        this.pooled = pooled;
        order = Step.inOrder(cohort.protocol());
        for (Column column : cohort.baseline()) {
            baseline.add(add(column.name(), column, Canonical.levels(cohort, 0, column)));
        }
        for (Step step : Step.values()) {
            byStep.put(
                    step,
                    IntStream.range(0, step.of(cohort.wave(0)).size())
                            .mapToObj(place -> new Variable(
                                    step,
                                    place,
                                    step == Step.OUTCOME
                                            ? binaryOutcome.test(place)
                                            : step == Step.EXPOSURE && binaryExposure(place),
                                    new ArrayList<>()))
                            .toList());
        }
        if (event() && of(Step.OUTCOME).size() != 1) {
            throw new IllegalArgumentException("an event ends follow-up, so it must be the only outcome");
        }
        for (int j = 0; j <= lastWave; j++) {
            for (Variable variable :
                    byStep.values().stream().flatMap(List::stream).toList()) {
                Field field = addField(variable, j);
                variable.byWave().add(field);
                measured.set(
                        field.feature(),
                        read(variable.step(), j) && field.column().measured());
            }
            predictors.add(before(j, order.size()));
        }
        lastSeen = reserve();
        tested = cohort.tested().stream()
                .map(column -> add(column.name(), column, Canonical.levels(cohort, 0, column)))
                .toList();
        Column clusters = Column.numeric(
                "cluster", Arrays.stream(cohort.clusters()).asDoubleStream().toArray());
        cluster = cohort.clustered() ? place(new Field(clusters.name(), clusters, new double[0], 0, width)) : null;
    }

    /** Each person's cluster, as its number. */
    public Optional<Field> cluster() {
        return Optional.ofNullable(cluster);
    }

    /** What pseudo-people take from their wave-0 row, and no forest sees. */
    public List<Field> carried() {
        return Stream.concat(tested.stream(), cluster().stream()).toList();
    }

    /** The wave at which each person joined, where they joined at different ones. */
    public Optional<Field> entryWave() {
        return baseline.stream()
                .filter(field -> cohort.lateEntry() && field.column().name().equals(Cohort.ENTRY_WAVE))
                .findFirst();
    }

    private boolean binaryExposure(int place) {
        return !cohort.wave(0).exposures().get(place).categorical()
                && !cohort.exposureIsAmount(wave -> wave.exposures().get(place));
    }

    /** A single assignment is read only at wave 0, and an event only after it. */
    private boolean read(Step step, int wave) {
        return steps(wave).contains(step)
                && (step == Step.EXPOSURE
                        ? wave == 0 || !cohort.protocol().singleAssignment()
                        : step != Step.OUTCOME || wave > 0 || !event());
    }

    private Field addField(Variable variable, int wave) {
        Function<Wave, Column> columns = any -> variable.step().of(any).get(variable.place());
        Column column = columns.apply(cohort.wave(wave));
        String label = column.name() + ", wave " + wave;
        if (variable.step() != Step.EXPOSURE && !variable.binary()) {
            return add(label, column, variable.step() == Step.OUTCOME ? new double[0] : levels(wave, columns));
        }
        // A regime may set a level that nobody has at this wave.
        double[] levels = column.categorical()
                ? DoubleStream.concat(
                                Arrays.stream(levels(wave, columns)),
                                IntStream.range(0, column.labels().size()).asDoubleStream())
                        .distinct()
                        .toArray()
                : new double[0];
        return place(new Field(label, column, levels, 0, width));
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

    /** A step's variables, in causal order. */
    public List<Variable> of(Step step) {
        return requireNonNull(byStep.get(step));
    }

    /** A step's only variable, for what is not derived for several. */
    public Variable sole(Step step) {
        if (of(step).size() != 1) {
            throw new IllegalStateException("this needs one exposure and one outcome");
        }
        return of(step).get(0);
    }

    /** A step's variables at one wave. */
    public List<Field> at(int wave, Step step) {
        return of(step).stream().map(variable -> variable.at(wave)).toList();
    }

    /** How many of a wave's variables come before this one. */
    public int preceding(Variable variable) {
        return before(0, variable.step()).size() + variable.place();
    }

    public int lastWave() {
        return lastWave;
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
        return predictors.get(wave);
    }

    /** Those of them that come before a step. */
    public List<Field> before(int wave, Step step) {
        return before(wave, order.indexOf(step));
    }

    private List<Field> before(int wave, int steps) {
        return order.stream()
                .limit(steps)
                .filter(step -> step != Step.OUTCOME || !event())
                .flatMap(step -> at(wave, step).stream())
                .toList();
    }

    /** One variable's measurements up to a wave, the latest first. */
    public List<Field> latest(int wave, IntFunction<Field> variable) {
        return IntStream.iterate(wave, j -> j >= 0, j -> j - 1)
                .mapToObj(variable)
                .filter(this::measured)
                .toList();
    }

    /** A baseline column, or a variable's latest measurement before another at a wave. */
    public Optional<Field> knownBefore(Variable variable, int wave, String column) {
        Stream<Field> latestFirst = IntStream.iterate(wave, j -> j >= 0, j -> j - 1)
                .boxed()
                .flatMap(j -> variables(j).stream().limit(j == wave ? preceding(variable) : Long.MAX_VALUE))
                .filter(this::measured);
        return Stream.concat(Stream.concat(baseline.stream(), tested.stream()), latestFirst)
                .filter(field -> Template.names(column, field.column().name()))
                .findFirst();
    }

    /** Whether a word names a column of the cohort. */
    public boolean has(String column) {
        return Stream.concat(baseline.stream(), variables(0).stream())
                .anyMatch(field -> Template.names(column, field.column().name()));
    }
}
