package tauflow.law.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.bart.LinearTerms;
import tauflow.bart.SplitPrior;
import tauflow.bart.TrendForest;
import tauflow.causal.Sampling;
import tauflow.cohort.Column;
import tauflow.kernel.BlockKernels;
import tauflow.law.block.Average;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Variable;
import tauflow.model.Binding;
import tauflow.model.Likelihood;
import tauflow.model.Sampler;
import tauflow.model.Surface;
import tauflow.random.Key;

/**
 * Each wave's propensity score for a 0/1 exposure, as a predictor that accompanies that exposure in every later model (after
 * Hahn, Murray and Carvalho 2020). An exposure's slope is then estimated from its residual given the propensity score,
 * so misspecification elsewhere is unlikely to be mistaken for an effect. The chance is the mean of a short probit
 * chain, run beforehand.
 */
final class Propensities {
    /** More rows than this would slow the plan, and hardly change the chances. */
    private static final int MOST_ROWS = 20_000;

    private static final int TREES = 20;
    private static final int BURN_IN = 120;
    /** Few draws are kept, because their trees are evaluated for every pseudo-person at every wave. */
    private static final int DRAWS = 4;

    private static final int THIN = 40;
    /** The propensity used at waves before the first exposure. */
    private static final double UNKNOWN = 0.5;

    private final BlockLayout layout;
    /** By the feature of its exposure, as are the recorders. */
    private final Map<Integer, Field> fields = new TreeMap<>();

    private final Map<Integer, Consumer<float[][]>> recorders = new HashMap<>();

    Propensities(BlockLayout layout) {
        this.layout = layout;
    }

    /** @param maker for the waves whose exposure is simulated */
    void fit(FactorMaker maker, Variable variable, IntFunction<Selection> who) {
        int people = maker.context().cohort().people();
        int stride = 1 + people * maker.waves().size() / MOST_ROWS;
        List<List<Field>> predictors = maker.predictors(layout.preceding(variable));
        List<Slice> slices = IntStream.range(0, predictors.size())
                .mapToObj(k -> {
                    int wave = maker.waves().get(k);
                    Selection sample = who.apply(wave).where(List.of(), values -> p -> p % stride == 0);
                    return Slice.of(wave, sample, predictors.get(k), variable.at(wave));
                })
                .toList();
        if (maker.responses(slices).distinct().count() < 2) {
            return;
        }
        TrainingRows rows = new TrainingRows(slices, maker.context().start(), people, null);
        Function<Binding, Surface> probit = pilot(rows, maker);
        for (Slice slice : slices) {
            int[] seen = maker.people(who.apply(slice.wave()));
            Field exposure = variable.at(slice.wave());
            String label = label(exposure.label());
            Column column = Column.numeric(label, chances(rows.predict(probit, slice, seen), seen, people));
            Field field = new Field(label, column, new double[0], 0, layout.reserve());
            Binding binding = rows.binding(slice, Map.of());
            fields.put(exposure.feature(), field);
            UnaryOperator<Surface> reading = rows.reading(slice, layout.entryWave());
            recorders.put(exposure.feature(), recorder(field.feature(), () -> reading.apply(probit.apply(binding))));
        }
    }

    private static Function<Binding, Surface> pilot(TrainingRows rows, FactorMaker maker) {
        LinearTerms terms = Family.flexibleTerms(rows, maker.exposures(), Likelihood.BINARY);
        TrendForest model = new TrendForest(rows, terms, Likelihood.BINARY, TREES, SplitPrior.UNIFORM);
        Sampling sampling = new Sampling(
                1,
                BURN_IN,
                DRAWS,
                THIN,
                1,
                maker.context().specification().sampling().seed());
        Sampler sampler = model.start(Key.of(sampling.seed()).and("propensity").and(rows.hash()).stream());
        Chain chain = new Chain(sampler::sweep, () -> List.of(sampler.draw()), sampling);
        return model.mean(
                Stream.generate(chain::next).limit(DRAWS).flatMap(List::stream).toList());
    }

    List<Field> fields() {
        return List.copyOf(fields.values());
    }

    /** Writes a block's propensities of an exposure into their column, if there is one. */
    void record(Field exposure, float[][] features) {
        Consumer<float[][]> recorder = recorders.get(exposure.feature());
        if (recorder != null) {
            recorder.accept(features);
        }
    }

    /** Every posterior draw has the same propensities, so threads take turns with surfaces that are flattened once. */
    private static Consumer<float[][]> recorder(int column, Supplier<Surface> maker) {
        Queue<Surface> idle = new ConcurrentLinkedQueue<>();
        return features -> {
            Surface index = Objects.requireNonNullElseGet(idle.poll(), maker);
            index.evaluate(features, features[column]);
            idle.add(index);
            BlockKernels.BEST.normalCdf(features[column], features[column]);
        };
    }

    /** Some waves' predictors, followed by the propensity of each exposure among them, and each average of those. */
    List<List<Field>> appendTo(List<List<Field>> byWave, int people) {
        List<List<Field>> extended =
                byWave.stream().<List<Field>>map(ArrayList::new).toList();
        for (int place = 0; !byWave.isEmpty() && place < byWave.get(0).size(); place++) {
            int at = place;
            if (byWave.stream().anyMatch(predictors -> !of(predictors.get(at)).isEmpty())) {
                extended.forEach(predictors -> predictors.add(beside(predictors.get(at), people)));
            }
        }
        return extended;
    }

    private Field beside(Field exposure, int people) {
        String label = label(exposure.label());
        List<Field> own = of(exposure);
        Average average = exposure.average();
        return own.isEmpty()
                ? Field.constant(label, UNKNOWN, new double[0], people)
                : average == null
                        ? own.get(0).labelled(label)
                        : new Average(own, Double.NaN, average.count(), UNKNOWN).asField(label, layout.reserve(label));
    }

    private List<Field> of(Field exposure) {
        return exposure.sources()
                .flatMap(source -> Stream.ofNullable(fields.get(source.feature())))
                .toList();
    }

    private static String label(String exposure) {
        return "propensity of " + exposure;
    }

    private static double[] chances(double[] index, int[] seen, int people) {
        float[] padded = new float[(seen.length / BlockKernels.LANES + 1) * BlockKernels.LANES];
        IntStream.range(0, seen.length).forEach(i -> padded[i] = (float) index[i]);
        BlockKernels.BEST.normalCdf(padded, padded);
        double[] byPerson = new double[people];
        Arrays.fill(byPerson, Double.NaN);
        IntStream.range(0, seen.length).forEach(i -> byPerson[seen[i]] = padded[i]);
        return byPerson;
    }
}
