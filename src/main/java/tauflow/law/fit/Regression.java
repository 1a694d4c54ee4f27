package tauflow.law.fit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.bart.ClusteredModel;
import tauflow.causal.Outline;
import tauflow.causal.PlannedModel;
import tauflow.causal.Sampling;
import tauflow.law.Chance;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Lazy;
import tauflow.law.block.Step;
import tauflow.law.block.Values;
import tauflow.law.block.Variable;
import tauflow.model.Binding;
import tauflow.model.ErrorLaw;
import tauflow.model.Likelihood;
import tauflow.model.Link;
import tauflow.model.ModelDraw;
import tauflow.model.ResumableModel;
import tauflow.model.Sampler;
import tauflow.model.Scatter;
import tauflow.model.Surface;
import tauflow.random.Fingerprint;
import tauflow.random.Key;
import tauflow.summary.Samples;

/** A model to be fitted: its rows, predictors and response. The costly parts are made when first needed. */
@Internal
public final class Regression implements Factor, Fit {
    /** Raise this with any change to what a sampler draws, so that stored models are fitted anew. */
    public static final int SAMPLER_VERSION = 2;

    private final int index;
    private final Task task;
    private final int size;
    private final Sampling sampling;
    private final BlockLayout layout;
    private final @Nullable Field cluster;
    private final int clusters;
    private final Map<Integer, UnaryOperator<Surface>> readings = new ConcurrentHashMap<>();
    private final Lazy<TrainingRows> rows;
    private final Lazy<ResumableModel> model;
    private final Lazy<Map<Integer, Scatter>> scatter;
    private final Map<Map.Entry<Integer, KnownExposures>, Binding> bindings = new ConcurrentHashMap<>();

    /** @param index its place in a posterior draw */
    Regression(int index, Task task, int size, FactorMaker.Context context) {
        this.index = index;
        this.task = task;
        this.size = size;
        sampling = context.specification().sampling();
        layout = context.layout();
        cluster = context.cluster(task).orElse(null);
        clusters = cluster == null ? 0 : context.cohort().clustersWith(person -> true);
        rows = new Lazy<>(() -> new TrainingRows(
                task.slices(), context.start(), context.cohort().people(), cluster));
        model = new Lazy<>(() -> {
            ResumableModel plain = task.family().prepare().apply(rows.get(), key().and("pilot"));
            return clusters == 0
                    ? plain
                    : new ClusteredModel(
                            plain,
                            rows.get().with(context.start()),
                            clusters,
                            task.slices().size());
        });
        scatter = new Lazy<>(() -> context.empirical() && !likelihood().binary()
                ? PilotScatter.of(model.get(), rows.get(), task.slices(), context.blanks(), key().and("scatter"))
                : Map.of());
    }

    @Override
    public String identity(int chain) {
        Likelihood likelihood = task.family().likelihood();
        return new Fingerprint()
                .add(rows.get().hash())
                .add(task.role() + " " + task.family().name().apply(rows.get()) + " " + likelihood.binary()
                        + (likelihood.mixture() ? " mixture" : "")
                        + (clusters == 0
                                ? ""
                                : " in " + clusters + " clusters at "
                                        + task.slices().size() + " waves"))
                .add(new double[] {
                    SAMPLER_VERSION,
                    likelihood.degreesOfFreedom(),
                    sampling.burnIn(),
                    sampling.thin(),
                    sampling.drawsIn(chain),
                    chain
                })
                .add(Long.toString(sampling.seed()))
                .hex();
    }

    @Override
    public Chain start(int chain) {
        Sampler sampler = model.get().start(key().and(chain).stream());
        return new Chain(sampler::sweep, () -> List.of(sampler.draw()), sampling);
    }

    @Override
    public int parts() {
        return 1;
    }

    @Override
    public int rows() {
        return size;
    }

    /** Its place in the table of models. */
    public int index() {
        return index;
    }

    /** Each person's cluster, if it has intercepts for them. */
    public Optional<Field> cluster() {
        return Optional.ofNullable(cluster);
    }

    public List<Slice> slices() {
        return task.slices();
    }

    public Likelihood likelihood() {
        return task.family().likelihood();
    }

    public Link link() {
        return model.get().link();
    }

    /** A chain on the rows that some imputed values give; it goes on from a draw, if there is one. */
    public Sampler resume(Values values, @Nullable ModelDraw from, UniformRandomProvider random) {
        return model.get().resume(rows.get().with(values), from, random);
    }

    public Surface surface(ModelDraw draw, int wave, KnownExposures known) {
        return reading(wave).apply(model.get().surface(draw, binding(wave, known)));
    }

    private UnaryOperator<Surface> reading(int wave) {
        return readings.computeIfAbsent(wave, absent -> rows.get().reading(task.at(wave), layout.entryWave()));
    }

    private Key key() {
        return Key.of(sampling.seed()).and(task.role()).and(rows.get().hash());
    }

    Outline.Fit outline() {
        Slice first = task.slices().get(0);
        return new Outline.Fit(
                task.label(),
                first.wave(),
                rows(),
                first.predictors().stream().map(Field::label).toList());
    }

    @Override
    public Chance chance(List<ModelDraw> draws, int wave, KnownExposures known) {
        return Chance.of(surface(draws.get(index), wave, known), link());
    }

    @Override
    public Law.Mean mean(List<ModelDraw> draws, int wave, KnownExposures known) {
        ModelDraw draw = draws.get(index);
        ErrorLaw errors = ErrorLaw.of(likelihood(), draw);
        return new Law.Mean(
                surface(draw, wave, known),
                draw.sigma(),
                likelihood(),
                errors,
                scatter.get().getOrDefault(wave, errors::add));
    }

    @Override
    public Surface difference(List<ModelDraw> draws, int wave, KnownExposures first, KnownExposures second) {
        return reading(wave)
                .apply(model.get().difference(draws.get(index), binding(wave, first), binding(wave, second)));
    }

    /** How much a draw leans on each of the task's predictors. A category counts by its average level. */
    double[] usage(List<ModelDraw> draws) {
        double[] byPredictor = model.get().usage(draws.get(index));
        double[] byField = new double[task.slices().get(0).predictors().size()];
        int[] indicators = new int[byField.length];
        for (int predictor = 0; predictor < byPredictor.length; predictor++) {
            byField[rows.get().placeOf(predictor)] += byPredictor[predictor];
            indicators[rows.get().placeOf(predictor)]++;
        }
        Arrays.setAll(byField, field -> byField[field] / Math.max(1, indicators[field]));
        return Samples.shares(byField);
    }

    private Binding binding(int wave, KnownExposures known) {
        return bindings.computeIfAbsent(Map.entry(wave, known), absent -> {
            Map<Integer, Double> byFeature = new HashMap<>();
            for (Variable exposure : layout.of(Step.EXPOSURE)) {
                for (int j = 0; j <= wave; j++) {
                    Field field = exposure.at(j);
                    for (int k = 0; k < field.width() && !Double.isNaN(known.at(exposure, j)); k++) {
                        byFeature.put(field.feature() + k, (double) field.encode(known.at(exposure, j), k));
                    }
                }
            }
            return rows.get().binding(task.at(wave), byFeature);
        });
    }

    /**
     * What to predict, from what, and in whom.
     *
     * @param role the model's place in the law, free of the user's names, since it seeds the random stream
     */
    record Task(PlannedModel.Variable variable, String role, String label, List<Slice> slices, Family family) {
        boolean pooled() {
            return role.endsWith("@pooled");
        }

        Slice at(int wave) {
            return slices.stream()
                    .filter(slice -> slice.wave() == wave)
                    .findFirst()
                    .orElseThrow();
        }
    }
}
