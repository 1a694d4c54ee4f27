package tauflow.bart;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.Sampler;

/** Gibbs sampling of a sum of {@link SlopedForest}s. A draw has their trees, and their coefficients, the last one's first. */
final class SlopedSumSampler implements Sampler {
    private final List<SlopedForestSampler> functions;
    private final List<CollapsedMoves> moves;
    private final @Nullable RandomIntercepts intercepts;
    private final Noise noise;
    private final double[] residuals;
    private final double step;

    /** @param collapsed see {@link LinearTerms#collapsed} */
    SlopedSumSampler(
            BartModel.Setup setup,
            List<SlopedForest> summed,
            Likelihood likelihood,
            boolean collapsed,
            @Nullable RandomIntercepts intercepts,
            UniformRandomProvider random) {
        this.intercepts = intercepts;

        int rows = setup.target().length;
        step = setup.scale().step();
        if (likelihood.binary()) {
            noise = new LatentNoise(setup, random);
            residuals = new double[rows];
            noise.update(residuals);
        } else {
            noise = Noise.continuous(likelihood, setup.variancePrior(), rows, random);
            residuals = setup.target().clone();
        }
        functions = summed.stream()
                .map(function -> new SlopedForestSampler(function, noise, random))
                .toList();
        moves = collapsed && noise instanceof LatentNoise latent && CollapsedMoves.rare(setup.target())
                ? IntStream.range(0, summed.size())
                        .mapToObj(k -> new CollapsedMoves(
                                setup, summed.get(k), functions.get(k).slopes(), latent, random))
                        .toList()
                : List.of();
        if (intercepts != null) {
            intercepts.join(
                    residuals,
                    summed,
                    functions.stream().map(SlopedForestSampler::slopes).toList());
        }
    }

    /** Before the first sweep, takes up an earlier draw, of which these are the functions. */
    void restore(ModelDraw draw, List<SlopedForest.Draw> parts) {
        IntStream.range(0, parts.size()).forEach(k -> functions.get(k).restore(parts.get(k), residuals));
        noise.restore(draw, step, residuals);
    }

    @Override
    public void sweep() {
        if (intercepts != null) {
            intercepts.sweep(residuals, noise);
        }
        functions.forEach(function -> function.sweep(residuals));
        moves.forEach(move -> move.run(residuals));
        noise.update(residuals);
    }

    @Override
    public ModelDraw draw() {
        List<SlopedForest.Draw> parts = IntStream.range(0, functions.size())
                .mapToObj(k -> functions.get(functions.size() - 1 - k).draw())
                .toList();
        return noise.draw(
                Forest.join(parts.stream().map(SlopedForest.Draw::forest).toList()),
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.coefficients()))
                        .toArray(),
                step);
    }
}
