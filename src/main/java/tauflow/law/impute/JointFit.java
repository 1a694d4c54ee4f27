package tauflow.law.impute;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.causal.Sampling;
import tauflow.cohort.Canonical;
import tauflow.law.Blanks;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Lazy;
import tauflow.law.block.Values;
import tauflow.law.fit.Chain;
import tauflow.law.fit.Fit;
import tauflow.law.fit.Regression;
import tauflow.model.ModelDraw;
import tauflow.model.Sampler;
import tauflow.random.Fingerprint;
import tauflow.random.Key;

/**
 * The models that blanks touch, sampled in one chain with the blanks (Xu, Daniels and Winterstein 2016). A draw has a
 * part for each model, and last a part with what is kept of the imputed values.
 */
final class JointFit implements Fit {
    /** Raise this with any change to what the chain draws, so that stored models are fitted anew. */
    private static final int VERSION = 1;

    /** Trees mix far more slowly than blanks do, and taking up changed rows costs a few sweeps. */
    private static final int SWEEPS_AN_UPDATE = 4;

    private final List<Regression> regressions;
    private final List<BlankUpdate> updates;
    private final Blanks blanks;
    private final BlockLayout layout;
    private final Sampling sampling;
    private final Function<Values, double[]> kept;
    private final Lazy<String> dataHash;

    JointFit(
            List<BlankUpdate> updates,
            Blanks blanks,
            BlockLayout layout,
            Sampling sampling,
            Function<Values, double[]> kept) {
        this.updates = updates;
        this.blanks = blanks;
        this.layout = layout;
        this.sampling = sampling;
        this.kept = kept;
        regressions = updates.stream()
                .flatMap(BlankUpdate::touches)
                .distinct()
                .sorted(Comparator.comparingInt(Regression::index))
                .toList();
        dataHash = new Lazy<>(this::hashData);
    }

    List<Regression> regressions() {
        return regressions;
    }

    @Override
    public String identity(int chain) {
        Fingerprint identity = new Fingerprint().add("joint " + VERSION).add(dataHash.get());
        regressions.forEach(regression -> identity.add(regression.identity(chain)));
        return identity.add(chain + " of " + sampling.drawsIn(chain)).hex();
    }

    /** The models' own hashes do not say which values are blank, or whose rows are the same person's. */
    private String hashData() {
        Fingerprint hash = new Fingerprint();
        Stream.concat(
                        layout.baseline().stream(),
                        IntStream.rangeClosed(0, layout.lastWave())
                                .boxed()
                                .flatMap(j -> layout.variables(j).stream())
                                .filter(layout::measured))
                .forEach(field -> hash.add(Canonical.ranks(field.column().values(), field.levels())));
        updates.forEach(update -> hash.add(
                Arrays.stream(update.variable().people()).asDoubleStream().toArray()));
        return hash.add(kept.apply(blanks.start())).hex();
    }

    @Override
    public Chain start(int chain) {
        State state = new State(
                Key.of(sampling.seed()).and("blanks").and(dataHash.get()).and(chain));
        return new Chain(state::sweep, state::draw, sampling);
    }

    @Override
    public int parts() {
        return regressions.size() + 1;
    }

    @Override
    public int models() {
        return regressions.size();
    }

    @Override
    public int rows() {
        return regressions.stream().mapToInt(Regression::rows).sum();
    }

    private final class State {
        private final Map<Integer, double[]> filled = new HashMap<>();
        private final Values values =
                field -> filled.getOrDefault(field.feature(), field.column().values());
        private final float[][] block = layout.newBlock();
        private final Sampler[] samplers = new Sampler[regressions.size()];
        private final UniformRandomProvider random;
        private int sweeps;

        State(Key key) {
            random = key.stream();
            blanks.variables()
                    .forEach(variable -> filled.put(
                            variable.field().feature(),
                            blanks.start().of(variable.field()).clone()));
            Arrays.setAll(samplers, k -> regressions.get(k).resume(values, null, random));
        }

        void sweep() {
            if (sweeps++ == SWEEPS_AN_UPDATE) {
                sweeps = 1;
                updateBlanks();
            }
            for (Sampler sampler : samplers) {
                sampler.sweep();
            }
        }

        private void updateBlanks() {
            IdentityHashMap<Regression, ModelDraw> draws = new IdentityHashMap<>();
            IntStream.range(0, samplers.length).forEach(k -> draws.put(regressions.get(k), samplers[k].draw()));
            Likelihoods likelihoods =
                    new Likelihoods(values, block, regression -> Objects.requireNonNull(draws.get(regression)));
            updates.forEach(update -> update.run(values, likelihoods, random));
            Arrays.setAll(samplers, k -> regressions.get(k).resume(values, draws.get(regressions.get(k)), random));
        }

        List<ModelDraw> draw() {
            return Stream.concat(
                            Arrays.stream(samplers).map(Sampler::draw),
                            Stream.of(new ModelDraw(new byte[0], kept.apply(values), 0)))
                    .toList();
        }
    }
}
