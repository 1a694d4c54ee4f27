package tauflow.bart;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.model.Binding;
import tauflow.model.Likelihood;
import tauflow.model.Link;
import tauflow.model.ModelDraw;
import tauflow.model.ResumableModel;
import tauflow.model.Rows;
import tauflow.model.Sampler;
import tauflow.model.Surface;
import tauflow.model.Training;

/**
 * A forest with random intercepts beside it. Its rows and bindings have two more predictors than the forest: the cluster,
 * and the place of the wave among the model's.
 *
 * <p>A draw's intercepts follow its trees, a byte each, so that those of 10,000 households stay small. The rounding is
 * under half a percent of the largest.
 */
@Internal
public final class ClusteredModel implements ResumableModel {
    private static final int TRAILER_BYTES = 3 * Double.BYTES;

    private final ResumableModel forest;
    private final SumOfForests sum;
    private final Training training;
    private final int clusters;
    private final int waves;

    /** @param forest a {@link TrendForest} or an {@link EffectForest} */
    public ClusteredModel(ResumableModel forest, Training training, int clusters, int waves) {
        this.forest = forest;
        this.training = training;
        this.clusters = clusters;
        this.waves = waves;
        sum = forest instanceof EffectForest effect ? effect.sum() : ((TrendForest) forest).sum();
    }

    /** What a forest lets another term use of it. */
    record SumOfForests(BartModel.Setup setup, Likelihood likelihood, Resumer resumer) {}

    @FunctionalInterface
    interface Resumer {
        Sampler resume(
                Training rows,
                @Nullable ModelDraw from,
                @Nullable RandomIntercepts intercepts,
                UniformRandomProvider random);
    }

    @Override
    public Sampler start(UniformRandomProvider random) {
        return resume(training, null, random);
    }

    @Override
    public Sampler resume(Training rows, @Nullable ModelDraw from, UniformRandomProvider random) {
        int own = rows.predictors() - 2;
        double[] cluster = rows.predictor(own);
        double[] wave = rows.predictor(own + 1);
        int[] groups = IntStream.range(0, cluster.length)
                .map(row -> (int) (cluster[row] + clusters * wave[row]))
                .toArray();
        RandomIntercepts intercepts =
                new RandomIntercepts(groups, clusters, waves, sum.setup().noiseSd(sum.likelihood()), random);
        if (from != null) {
            ByteBuffer trailer = trailer(from);
            double unit = trailer.getDouble();
            intercepts.restore(
                    IntStream.range(0, clusters * waves)
                            .mapToDouble(group -> unit * from.trees()[first(from) + group])
                            .toArray(),
                    new double[] {trailer.getDouble(), trailer.getDouble()});
        }
        Rows plain = new Rows(
                rows.response(),
                IntStream.range(0, own).mapToObj(rows::predictor).toArray(double[][]::new));
        Sampler sampler = sum.resumer().resume(plain, from == null ? null : ofForest(from), intercepts, random);
        return new Sampler() {
            @Override
            public void sweep() {
                sampler.sweep();
            }

            @Override
            public ModelDraw draw() {
                return packed(sampler.draw(), intercepts);
            }
        };
    }

    private static ModelDraw packed(ModelDraw draw, RandomIntercepts intercepts) {
        double[] totals = intercepts.totals();
        double unit = Arrays.stream(totals).map(Math::abs).max().orElseThrow() / Byte.MAX_VALUE;
        ByteBuffer bytes = ByteBuffer.allocate(draw.trees().length + totals.length + TRAILER_BYTES)
                .put(draw.trees());
        for (double total : totals) {
            bytes.put((byte) Math.rint(total / unit));
        }
        bytes.putDouble(unit);
        Arrays.stream(intercepts.sds()).forEach(bytes::putDouble);
        return new ModelDraw(bytes.array(), draw.coefficients(), draw.sigma());
    }

    /** The unit of the intercepts, and their sds. */
    private static ByteBuffer trailer(ModelDraw draw) {
        return ByteBuffer.wrap(draw.trees(), draw.trees().length - TRAILER_BYTES, TRAILER_BYTES);
    }

    private int first(ModelDraw draw) {
        return draw.trees().length - TRAILER_BYTES - clusters * waves;
    }

    private ModelDraw ofForest(ModelDraw draw) {
        return new ModelDraw(Arrays.copyOf(draw.trees(), first(draw)), draw.coefficients(), draw.sigma());
    }

    private static Binding ofForest(Binding binding) {
        int own = binding.feature().length - 2;
        return new Binding(
                Arrays.copyOf(binding.feature(), own),
                Arrays.copyOf(binding.origin(), own),
                Arrays.copyOf(binding.fixed(), own),
                binding.responseOrigin());
    }

    @Override
    public Surface surface(ModelDraw draw, Binding binding) {
        Surface function = forest.surface(ofForest(draw), ofForest(binding));
        int own = binding.feature().length - 2;
        int column = binding.feature()[own];
        int first = first(draw) + clusters * (int) binding.fixed()[own + 1];
        float unit = (float) (trailer(draw).getDouble() * sum.setup().scale().step());
        byte[] bytes = draw.trees();
        return (features, out) -> {
            function.evaluate(features, out);
            float[] cluster = features[column];
            for (int i = 0; i < out.length; i++) {
                out[i] += unit * bytes[first + (int) cluster[i]];
            }
        };
    }

    @Override
    public Surface difference(ModelDraw draw, Binding first, Binding second) {
        return forest.difference(ofForest(draw), ofForest(first), ofForest(second));
    }

    @Override
    public Link link() {
        return forest.link();
    }

    @Override
    public double[] usage(ModelDraw draw) {
        return forest.usage(ofForest(draw));
    }
}
