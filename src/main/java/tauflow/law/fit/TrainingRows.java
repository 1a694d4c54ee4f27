package tauflow.law.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Canonical;
import tauflow.law.block.Average;
import tauflow.law.block.Field;
import tauflow.law.block.Values;
import tauflow.model.Binding;
import tauflow.model.Predictions;
import tauflow.model.Rows;
import tauflow.model.Surface;
import tauflow.model.Training;
import tauflow.random.Fingerprint;

/**
 * One model's training rows. Their order and their categories' codes come from those rows alone, so nothing else in
 * the cohort can change the model or its random stream.
 */
final class TrainingRows implements Training {
    private final List<Slice> slices;
    private final Values start;
    private final int people;
    private final List<Predictor> predictors = new ArrayList<>();
    private final int[] sliceOfRow;
    private final int[] personOfRow;
    private final double[] response;
    private final String hash;
    private final @Nullable Field cluster;

    /** @param cluster if there is one, the rows and bindings that this makes end as {@link tauflow.bart.ClusteredModel} needs */
    TrainingRows(List<Slice> slices, Values start, int people, @Nullable Field cluster) {
        this.cluster = cluster;
        this.slices = slices;
        this.start = start;
        this.people = people;
        int[][] bySlice = select(start);
        sliceOfRow = IntStream.range(0, slices.size())
                .flatMap(s -> Arrays.stream(bySlice[s]).map(p -> s))
                .toArray();
        personOfRow = Arrays.stream(bySlice).flatMapToInt(Arrays::stream).toArray();
        List<Field> fields = slices.get(0).predictors();
        List<double[]> categories = new ArrayList<>();
        List<double[]> numbers = new ArrayList<>(List.of(responses()));
        for (int place = 0; place < fields.size(); place++) {
            (fields.get(place).discrete() ? categories : numbers).add(values(place));
        }
        for (int place = 0; place < fields.size(); place++) {
            double[] values = values(place);
            if (fields.get(place).discrete()) {
                double[] levels = Canonical.levels(values, categories, numbers);
                for (int k = levels.length > 2 ? 0 : 1; k < levels.length; k++) {
                    predictors.add(new Predictor(place, levels[k]));
                }
            } else if (Arrays.stream(values).anyMatch(value -> value != values[0])) {
                predictors.add(new Predictor(place, Double.NaN));
            }
        }
        List<double[]> keys = new ArrayList<>();
        IntStream.range(0, predictors.size()).forEach(k -> keys.add(predictor(k)));
        keys.add(numbers.get(0));
        if (cluster != null) {
            keys.add(Arrays.stream(personOfRow)
                    .mapToDouble(person -> cluster.column().values()[person])
                    .toArray());
            keys.add(Arrays.stream(sliceOfRow).asDoubleStream().toArray());
        }
        int[] order = Canonical.rowOrder(keys);
        reorder(sliceOfRow, order);
        reorder(personOfRow, order);
        response = responses();
        Fingerprint fingerprint = new Fingerprint().add(keys.size() + " by " + order.length);
        keys.forEach(column -> fingerprint.add(reordered(column, order)));
        hash = fingerprint.hex();
    }

    private static double[] reordered(double[] values, int[] order) {
        double[] reordered = new double[values.length];
        for (int row = 0; row < values.length; row++) {
            reordered[row] = values[order[row]];
        }
        return reordered;
    }

    private static void reorder(int[] values, int[] order) {
        int[] before = values.clone();
        Arrays.setAll(values, row -> before[order[row]]);
    }

    private double[] values(int place) {
        double[][] columns = slices.stream()
                .map(slice -> slice.predictors().get(place).in(start))
                .toArray(double[][]::new);
        double[] values = new double[personOfRow.length];
        for (int row = 0; row < values.length; row++) {
            values[row] = columns[sliceOfRow[row]][personOfRow[row]] + 0.0;
        }
        return values;
    }

    private double[] responses() {
        IntToDoubleFunction[] columns =
                slices.stream().map(slice -> slice.response().apply(start)).toArray(IntToDoubleFunction[]::new);
        double[] stacked = new double[personOfRow.length];
        Arrays.setAll(stacked, row -> columns[sliceOfRow[row]].applyAsDouble(personOfRow[row]) + 0.0);
        return stacked;
    }

    private int[][] select(Values values) {
        return slices.stream()
                .map(slice -> IntStream.range(0, people)
                        .filter(slice.who().test().apply(values))
                        .toArray())
                .toArray(int[][]::new);
    }

    /** The rows that other imputed values give, with the same predictors. */
    Training with(Values values) {
        return of(select(values), values);
    }

    /** The rows that pass a test, of their wave and person. */
    Training where(IntFunction<IntPredicate> test) {
        return of(
                slices.stream()
                        .map(slice -> people(slice.wave(), test.apply(slice.wave())))
                        .toArray(int[][]::new),
                start);
    }

    /** Those of a wave's rows who pass a test, in the rows' order. */
    int[] people(int wave, IntPredicate test) {
        return IntStream.range(0, response.length)
                .filter(row -> slices.get(sliceOfRow[row]).wave() == wave)
                .map(row -> personOfRow[row])
                .filter(test)
                .toArray();
    }

    /** A fitted function for some people at one wave, in the response's own units. */
    double[] predict(Function<Binding, Surface> function, Slice slice, int[] some) {
        Binding inBlocks = binding(slice, Map.of());
        Binding direct =
                new Binding(IntStream.range(0, width()).toArray(), inBlocks.origin(), inBlocks.fixed(), slice.origin());
        int[][] bySlice = slices.stream()
                .map(own -> own.wave() == slice.wave() ? some : new int[0])
                .toArray(int[][]::new);
        return Arrays.stream(Predictions.of(function.apply(direct), of(bySlice, start), direct.origin()))
                .map(value -> value + slice.origin())
                .toArray();
    }

    private Training of(int[][] bySlice, Values values) {
        int rows = Arrays.stream(bySlice).mapToInt(some -> some.length).sum();
        double[] responses = new double[rows];
        double[][] columns = new double[width()][rows];
        int first = 0;
        for (int s = 0; s < bySlice.length; s++) {
            int[] some = bySlice[s];
            IntToDoubleFunction ofPerson = slices.get(s).response().apply(values);
            for (int i = 0; i < some.length; i++) {
                responses[first + i] = ofPerson.applyAsDouble(some[i]);
            }
            for (int i = 0; cluster != null && i < some.length; i++) {
                columns[predictors.size()][first + i] = cluster.column().values()[some[i]];
                columns[predictors.size() + 1][first + i] = s;
            }
            for (int k = 0; k < predictors.size() && some.length > 0; k++) {
                Predictor predictor = predictors.get(k);
                double[] column =
                        slices.get(s).predictors().get(predictor.place()).in(values);
                for (int i = 0; i < some.length; i++) {
                    columns[k][first + i] = predictor.of(column[some[i]]);
                }
            }
            first += some.length;
        }
        return new Rows(responses, columns);
    }

    private int width() {
        return predictors.size() + (cluster == null ? 0 : 2);
    }

    /** What lets a surface read a block at one wave: it shows the averages, and holds the wave of entry within its rows' range. */
    UnaryOperator<Surface> reading(Slice slice, Optional<Field> entryWave) {
        Field held = entryWave.filter(field -> !field.discrete()).orElse(null);
        UnaryOperator<Surface> showing = Average.shownTo(slice.predictors());
        if (held == null) {
            return showing;
        }
        int[] fitted = people(slice.wave(), person -> true);
        DoubleSummaryStatistics range = Arrays.stream(fitted.length > 0 ? fitted : personOfRow)
                .mapToDouble(person -> held.column().values()[person])
                .summaryStatistics();
        return surface -> new HeldInRange(showing.apply(surface), held, range);
    }

    String hash() {
        return hash;
    }

    @Override
    public double[] response() {
        return response;
    }

    @Override
    public int predictors() {
        return predictors.size();
    }

    @Override
    public double[] predictor(int index) {
        Predictor predictor = predictors.get(index);
        double[] values = values(predictor.place());
        for (int row = 0; row < values.length; row++) {
            values[row] = predictor.of(values[row]);
        }
        return values;
    }

    /** The place, among a slice's fields, of the one that a predictor stands for. */
    int placeOf(int predictor) {
        return predictors.get(predictor).place();
    }

    /** The predictors that stand for some fields, or for averages of them. */
    List<Integer> predictorsOf(List<Field> fields) {
        Set<Integer> features = fields.stream().map(Field::feature).collect(Collectors.toSet());
        return predictorsWhere(field -> field.sources().anyMatch(source -> features.contains(source.feature())));
    }

    /** The predictors that are a field itself, at the model's last wave. */
    List<Integer> latestPredictorsOf(Field field) {
        List<Field> last = slices.get(slices.size() - 1).predictors();
        return IntStream.range(0, predictors.size())
                .filter(k -> last.get(placeOf(k)).feature() == field.feature())
                .boxed()
                .toList();
    }

    List<Integer> averages() {
        return predictorsWhere(field -> field.average() != null);
    }

    /** The predictors that are neither indicators nor the wave's number. */
    List<Integer> numbers() {
        return predictorsWhere(field -> !field.discrete() && !field.constant());
    }

    /** The predictor that is the wave's number, where the rows are of several waves. */
    OptionalInt wave() {
        return predictorsWhere(PredictorHistory::isWave).stream()
                .mapToInt(k -> k)
                .findFirst();
    }

    /** Those whose field passes a test at any wave. */
    private List<Integer> predictorsWhere(Predicate<Field> test) {
        return IntStream.range(0, predictors.size())
                .filter(k -> slices.stream()
                        .anyMatch(slice -> test.test(slice.predictors().get(placeOf(k)))))
                .boxed()
                .toList();
    }

    /** @param known by feature, the value that everyone has where there is one */
    Binding binding(Slice slice, Map<Integer, Double> known) {
        int size = predictors.size();
        Binding binding = new Binding(new int[width()], new double[width()], new double[width()], slice.origin());
        if (cluster != null) {
            binding.feature()[size] = cluster.feature();
            binding.fixed()[size] = Double.NaN;
            binding.fixed()[size + 1] =
                    slices.stream().map(Slice::wave).toList().indexOf(slice.wave());
        }
        for (int k = 0; k < size; k++) {
            Predictor predictor = predictors.get(k);
            Field field = slice.predictors().get(predictor.place());
            if (field.constant()) {
                binding.fixed()[k] = predictor.of(field.column().values()[0]);
            } else {
                binding.feature()[k] = field.discrete() ? field.featureOf(predictor.level()) : field.feature();
                binding.origin()[k] = field.origin();
                binding.fixed()[k] = known.getOrDefault(binding.feature()[k], Double.NaN);
            }
        }
        return binding;
    }

    /** A number, whose level is NaN, or the indicator of one level of a category. */
    private record Predictor(int place, double level) {
        double of(double value) {
            return Double.isNaN(level) ? value : value == level ? 1 : 0;
        }
    }
}
